package portfolio

import (
	"context"
	"slices"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
)

// scripted raises the bound by one in each of the given rounds.
type scripted struct {
	Label
	in     *Incumbent
	gains  []int
	rounds int
}

func (s *scripted) Plan(int64) []int64      { return []int64{10, 10} }
func (s *scripted) Run(int, *effort.Budget) {}

func (s *scripted) Synchronize(context.Context) {
	s.rounds++
	if slices.Contains(s.gains, s.rounds) {
		s.in.Raise(s.in.Bound + 1)
	}
}

// path returns an incumbent with singletons on the path 0-1-2, in which 0 and 2 cannot be together.
func path() *Incumbent {
	g := brute.Build(graph.Square(3), 0, func(u, v int) float64 { return float64(8 * ((u + v) % 2)) })
	g, _ = g.WithLinks(nil, []graph.Pair{{0, 2}})
	p := brute.Plain(g).Problem()
	return NewIncumbent(p, p.Evaluate(p.Finest()))
}

func TestAStageEndsWithItsWorkOrItsPatience(t *testing.T) {
	for _, c := range []struct {
		stage  Stage
		gains  []int
		rounds int
	}{
		{Stage{Work: 70}, nil, 7},
		{Stage{Work: 70, RoundWork: 25}, nil, 2},
		{Stage{Work: 5}, nil, 1},
		{Stage{Work: 15, Optional: true}, nil, 2},
		{Stage{Patience: 30}, nil, 4},
		{Stage{Patience: 30}, []int{2}, 6},
		{Stage{Patience: 30, ValueOnly: true}, []int{2}, 4},
		{Stage{Patience: 30}, []int{3, 6}, 13}, // it waits as long as the last gain took
	} {
		var scheduler Scheduler
		s := &scripted{Label: Label{Name: "script"}, in: path(), gains: c.gains}
		c.stage.Subsolvers = []Subsolver{nil, s}
		scheduler.Run(t.Context(), s.in, c.stage)
		stat := scheduler.Stats()[0]
		if s.rounds != c.rounds || stat.Rounds != c.rounds || stat.Bounds != len(c.gains) {
			t.Errorf("%+v: %d rounds, and %+v", c, s.rounds, stat)
		}
	}
}

// leftovers asks for just the work that is left.
type leftovers struct{ scripted }

func (l *leftovers) Plan(left int64) []int64 { return []int64{left} }

func TestAStageEndsThoughItsLastTaskIsLessThanAUnitForEachCore(t *testing.T) {
	s := &leftovers{scripted{in: path()}}
	new(Scheduler).Run(t.Context(), s.in, Stage{Subsolvers: []Subsolver{s}, Work: 8, Rounds: 100})
	if s.rounds != 4 {
		t.Errorf("it had %d rounds", s.rounds)
	}
}

func TestWhichStagesHaveAFirstRound(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for name, c := range map[string]struct {
		ctx    context.Context
		stage  Stage
		off    bool
		rounds int
	}{
		"ended":               {ctx: ended},
		"ended but essential": {ctx: ended, stage: Stage{Essential: true}, rounds: 1},
		"optional and short":  {ctx: t.Context(), stage: Stage{Work: 5, Optional: true}},
		"switched off":        {ctx: t.Context(), off: true},
	} {
		scheduler := Scheduler{Off: map[string]bool{"script": c.off}}
		s := &scripted{Label: Label{Name: "script"}, in: path()}
		c.stage.Subsolvers = []Subsolver{s}
		scheduler.Run(c.ctx, s.in, c.stage)
		if s.rounds != c.rounds {
			t.Errorf("%s: %d rounds", name, s.rounds)
		}
	}
}

func TestTheIncumbentTrustsNoSubsolver(t *testing.T) {
	in := path()
	in.Submit(in.Problem.Evaluate([]int32{0, 0, 0}))
	if in.Score.Value != 16 {
		t.Errorf("took a clustering that breaks a link, of value %v", in.Score.Value)
	}
	in.Elsewhere = 1.5
	in.Raise(1.5)
	if in.Bound != 0 {
		t.Errorf("the error of another component became the bound %v", in.Bound)
	}
	in.Raise(2)
	if in.Bound != 8 {
		t.Errorf("2 was rounded up to %v", in.Bound)
	}
}

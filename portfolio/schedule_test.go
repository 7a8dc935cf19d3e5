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
	if s.rounds++; slices.Contains(s.gains, s.rounds) {
		s.in.Raise(s.in.Bound + 1)
	}
}

// path returns an incumbent with singletons on the path 0-1-2, in which 0 and 2 cannot be together.
func path() *Incumbent {
	g, _ := brute.Build(graph.Square(3), 0, func(u, v int) float64 { return float64(8 * ((u + v) % 2)) }).WithLinks(nil, []graph.Pair{{0, 2}})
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
		{Stage{Patience: 30}, nil, 4},
		{Stage{Patience: 30}, []int{2}, 6},
		{Stage{Patience: 30}, []int{3, 6}, 13}, // it waits as long as the last gain took
	} {
		var scheduler Scheduler
		s := &scripted{Label: Label{Name: "script"}, in: path(), gains: c.gains}
		c.stage.Subsolvers = []Subsolver{s}
		scheduler.Run(t.Context(), s.in, 2, c.stage)
		if stat := scheduler.Stats.Table()[0]; s.rounds != c.rounds || stat.Rounds != c.rounds || stat.Bounds != len(c.gains) {
			t.Errorf("%+v: %d rounds, and %+v", c, s.rounds, stat)
		}
	}
}

func TestTheIncumbentTrustsNoSubsolver(t *testing.T) {
	in := path()
	if in.Submit(in.Evaluate([]int32{0, 0, 0})); in.Value != 16 {
		t.Errorf("took a clustering that breaks a link, of value %v", in.Value)
	}
	in.Resume(0, 1.5)
	if in.Raise(1.5); in.Proven != 0 {
		t.Errorf("the floor became the proof %v", in.Proven)
	}
	if in.Raise(2); in.Proven != 8 {
		t.Errorf("2 was rounded up to %v", in.Proven)
	}
}

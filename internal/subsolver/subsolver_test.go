package subsolver

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/parallel"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
)

// newTestWorkspace starts from singletons, as far as the rules allow.
func newTestWorkspace(in brute.Instance, seed int) *Workspace {
	p := in.Problem()
	settings := Settings{Seed: uint64(seed), Workers: 1, Memory: func() float64 { return 1e9 }}
	w := NewWorkspace(p, p.Evaluate(p.Finest()), settings)
	w.Work = 1e8
	return w
}

func run(ctx context.Context, w *Workspace, work int64, subsolvers ...portfolio.Subsolver) {
	new(portfolio.Scheduler).Run(ctx, w.Incumbent, portfolio.Stage{Subsolvers: subsolvers, Work: work})
}

// The guarantee has to hold where the bound does not show it, so this has no search or bound before it.
func TestTheFactorThreeRepairsABadStart(t *testing.T) {
	repaired := 0
	for seed, rng := range brute.Seeded(brute.Count(300)) {
		in := brute.Plain(brute.Unit(rng, graph.Square(12)))
		w := newTestWorkspace(in, seed)
		start, optimum := w.value(), in.Optimum()
		secured := false
		run(t.Context(), w, 0, w.FactorThree(func() { secured = true }))
		if !secured || w.value() > 3*optimum {
			t.Fatalf("seed %d: %v for the optimum %v, secured %v", seed, w.value(), optimum, secured)
		}
		if start > 3*optimum {
			repaired++
		}
	}
	if repaired == 0 {
		t.Error("no start was bad enough")
	}
}

// A component's share of a time limit can end before a worker has loaded a clustering.
func TestAPeakSearchGoesOnAfterARoundThatWasCutShort(t *testing.T) {
	in := brute.Plain(brute.Unit(rand.New(rand.NewPCG(1, 1)), graph.Square(12)))
	w := newTestWorkspace(in, 0)
	search := w.WorstError().Search()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cut := portfolio.Once(portfolio.Label{}, 0, func(*effort.Budget) func() {
		cancel()
		return nil
	})
	run(ctx, w, 0, cut, search)
	run(t.Context(), w, w.Work, search)
	if w.value() != in.Optimum() {
		t.Errorf("got %v, want %v", w.value(), in.Optimum())
	}
}

func TestBacktrackingNeverPassesTheOptimum(t *testing.T) {
	raised, lowered := 0, 0
	for seed, rng := range brute.Seeded(brute.Count(300)) {
		in := brute.Constrained(rng, brute.Any(rng, 4+rng.IntN(6)), objective.Spec{})
		w := newTestWorkspace(in, seed)
		start := w.value()
		run(t.Context(), w, 0, w.Backtracking())
		bound := w.Incumbent.Bound
		if !brute.AtMost(bound, in.Optimum()) || !in.Allows(w.best().Labels) {
			t.Fatalf("seed %d: the bound is %v and the optimum %v, with %v", seed, bound, in.Optimum(), w.best().Labels)
		}
		if bound > 0 {
			raised++
		}
		if w.value() < start {
			lowered++
		}
	}
	if min(raised, lowered) < brute.Count(300)/10 {
		t.Errorf("it raised %d bounds, and lowered %d values", raised, lowered)
	}
}

// A timed call has a searcher for each thread. This is for the race detector, whatever cores the machine has.
func TestManySearchersShareNothingThatTheyWrite(t *testing.T) {
	const workers = 6
	g := brute.Planted(4, 15, 400)
	many := func(in brute.Instance) *Workspace {
		w := newTestWorkspace(in, 0)
		w.Settings.Timed = true
		w.Settings.Workers = workers
		w.Work = 2e6
		return w
	}
	lower := func(w *Workspace, stage portfolio.Stage) {
		start := w.value()
		stage.Rounds = 30
		scheduler := portfolio.Scheduler{Team: parallel.NewTeam(workers)}
		scheduler.Run(t.Context(), w.Incumbent, stage)
		if w.value() >= start {
			t.Errorf("the value stayed at %v", start)
		}
	}
	w := many(brute.Plain(g))
	peak := w.WorstError()
	offerHint := func() bool {
		peak.hint = [][]int32{{0, 1}}
		return false
	}
	lower(w, portfolio.Stage{Subsolvers: []portfolio.Subsolver{peak.BranchAndBound(), peak.Search()}, Done: offerHint})
	w = many(brute.Total(g))
	defer w.CloseTree()
	lower(w, portfolio.Stage{Subsolvers: w.Proof(w.NewRotation())})
}

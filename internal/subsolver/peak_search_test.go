package subsolver

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/portfolio"
)

// A component's slice of a time limit can end before a worker has loaded a clustering.
func TestAPeakSearchGoesOnAfterARoundThatWasCutShort(t *testing.T) {
	in := brute.Plain(brute.Unit(rand.New(rand.NewPCG(1, 1)), graph.Square(12)))
	p := in.Problem()
	w := NewWorkspace(portfolio.NewIncumbent(p, p.Evaluate(p.Finest())), Settings{})
	w.Effort = 1e8
	search, scheduler := w.PeakSearch(w.WorstError()), new(portfolio.Scheduler)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cut := &portfolio.Once{Work: []int64{0}, Task: func(int, *effort.Budget) { cancel() }}
	scheduler.Run(ctx, w.Incumbent, 1, portfolio.Stage{Subsolvers: []portfolio.Subsolver{cut, search}})
	scheduler.Run(t.Context(), w.Incumbent, 1, portfolio.Stage{Subsolvers: []portfolio.Subsolver{search}, Work: w.Effort})
	if w.Value != in.Optimum() {
		t.Errorf("got %v, want %v", w.Value, in.Optimum())
	}
}

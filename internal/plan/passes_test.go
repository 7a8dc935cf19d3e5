package plan

import (
	"context"
	"sync"
	"testing"
	"time"

	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/subsolver"
	"github.com/localcc/localcc/portfolio"
)

func TestComponentsSideBySideStayWithinTheMemoryLimit(t *testing.T) {
	p := brute.Total(brute.Planted(200, 6, 0)).Problem()
	for _, limit := range []float64{1e6, 2.5e8, 1e12} {
		settings := subsolver.Settings{Workers: 16, Memory: func() float64 { return limit }}
		c := NewCall(p, nil, settings, func(portfolio.Label, float64, float64) {})
		var mutex sync.Mutex
		var held, most float64
		hold := func(bytes float64) {
			mutex.Lock()
			defer mutex.Unlock()
			held += bytes
			most = max(most, held)
		}
		cs := c.split(c.startFrom(t.Context(), p.Finest()))
		step := func(s *solver, _ context.Context) {
			hold(s.w.Settings.Memory())
			time.Sleep(100 * time.Microsecond) // so that the turns overlap
			hold(-s.w.Settings.Memory())
		}
		cs.passIndependently(t.Context(), step)
		cs.pass(t.Context(), cs.all, pass{step: step})
		if most == 0 || !brute.AtMost(most, limit) {
			t.Errorf("with a limit of %g, the components had %g at once", limit, most)
		}
	}
}

// tied stands in for a constraint, such as a number of clusters, under which components are not independent.
type tied struct{ problem.MaxSize }

func (tied) Decomposable() bool { return false }

func TestComponentsThatAConstraintTiesAreSolvedAsOne(t *testing.T) {
	in := brute.Total(brute.Planted(5, 6, 0))
	for constraint, want := range map[problem.Constraint]int{problem.MaxSize(4): 5, tied{4}: 1} {
		p, err := problem.New(in.Graph, in.Objective, constraint)
		if err != nil {
			t.Fatal(err)
		}
		c := NewCall(p, nil, subsolver.Settings{}, func(portfolio.Label, float64, float64) {})
		if cs := c.split(c.startFrom(t.Context(), p.Finest())); len(cs.all) != want {
			t.Errorf("%T has %d components", constraint, len(cs.all))
		}
	}
}

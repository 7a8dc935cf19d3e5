package engine

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/subsolver"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
	"github.com/localcc/localcc/presolve"
)

// component is a presolve.Component, and what its plans pass on to the next.
type component struct {
	*presolve.Component
	record
}

// components hands out turns to the components of a problem. A turn is a step of
// a plan that is made for it, so only the components being worked on take memory.
type components struct {
	*presolve.Decomposition
	run          *run
	all          []*component
	base         []int32 // named labels with a low total error
	startsAtBase bool
	settings     subsolver.Settings
	// The largest component keeps its plan, as making that takes passes over most of the graph.
	largest *component
	kept    *plan

	mutex sync.Mutex // guards stats
	stats portfolio.Stats
}

func newComponents(r *run, whole *plan) *components {
	d := presolve.Split(r.Problem, whole.Best)
	cs := &components{
		Decomposition: d, run: r, base: slices.Clone(d.Labels), settings: whole.Settings, stats: whole.scheduler.Stats,
	}
	if cs.startsAtBase = slices.Equal(whole.Base.Labels, whole.Best.Labels); !cs.startsAtBase {
		cs.base = d.Named(whole.Base.Labels)
	}
	for _, c := range d.Components {
		cs.all = append(cs.all, &component{Component: c, record: record{leastTotalAt: math.NaN()}})
		if cs.largest == nil || c.Size > cs.largest.Size {
			cs.largest = cs.all[len(cs.all)-1]
		}
	}
	if cs.largest != nil && len(cs.largest.Vertices) == r.N() {
		cs.kept = whole
		whole.scheduler.Stats = nil
	}
	return cs
}

func (cs *components) open(c *component) bool { return cs.Open(c.Component) }

func (cs *components) improvable(c *component) bool { return c.Feasible && cs.open(c) }

func (cs *components) enumerable(c *component) bool {
	return cs.open(c) && enumerationWork(len(c.Vertices)) > 0
}

// matching lists the components that pass a test, those that matter most first.
func (cs *components) matching(test func(*component) bool) (list []*component) {
	for _, c := range cs.all {
		if test(c) {
			list = append(list, c)
		}
	}
	slices.SortFunc(list, func(a, b *component) int {
		if cs.Objective.Kind == objective.Minimax { // those that tie take turns to lead, as a proof for any will do
			return cmp.Or(cmp.Compare(b.Value, a.Value), cmp.Compare(a.turns, b.turns), cmp.Compare(b.Size, a.Size))
		}
		return cmp.Compare(b.Size, a.Size)
	})
	return list
}

// turn is what a component gets for one step.
type turn struct {
	floor       float64
	effort      int64
	endless     bool
	workers     int
	memoryShare float64
}

// take runs a step on a component, and splices its clusters back.
func (cs *components) take(ctx context.Context, c *component, step func(*plan, context.Context), t turn) {
	if effort.Ended(ctx) {
		return
	}
	p := cs.planFor(c)
	p.record, p.Infeasible = &c.record, c.Infeasible
	p.Effort, p.endless, p.Workers = t.effort, t.endless, t.workers
	p.Memory = func() float64 { return t.memoryShare * cs.settings.Memory() }
	p.Resume(c.Bound, t.floor)
	p.Notify = func(by portfolio.Label) {
		status := presolve.Status{Value: p.Value, Bound: p.Proven, Feasible: p.Feasible(), Infeasible: p.Infeasible}
		status.Optimal = status.Feasible && p.Meets(status.Value, status.Bound)
		cs.Update(c.Component, status, func(value, bound float64) { cs.run.report(by, value, min(bound, value)) })
	}
	step(p, ctx)
	c.turns++
	problem.Part{Vertices: c.Vertices}.Splice(cs.Labels, p.Best.Labels)
	p.Notify(portfolio.Label{Name: "components", Phase: "start"}) // splitting a cluster may have gained

	cs.mutex.Lock()
	defer cs.mutex.Unlock()
	cs.stats.Add(p.scheduler.Stats)
	p.scheduler.Stats = nil
}

func (cs *components) planFor(c *component) *plan {
	if c == cs.largest && cs.kept != nil {
		return cs.kept
	}
	part := cs.Drop(c.Vertices)
	p := newPlan(portfolio.NewIncumbent(part.Problem, part.Evaluate(part.Labels(cs.Labels))), cs.settings, cs.run.budgets)
	p.Seed += uint64(c.turns) * param.SeedStride
	if c.turns > 0 || !cs.startsAtBase {
		p.Base = part.Evaluate(part.Labels(cs.base))
	}
	if c == cs.largest {
		cs.kept = p
	}
	return p
}

package plan

import (
	"cmp"
	"context"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/presolve"
)

// component is a presolve.Component with what its turns have done.
type component struct {
	*presolve.Component
	history history
}

// components gives turns to the components of a problem. A solver is made for each turn, so only the components that
// are being worked on take memory.
type components struct {
	call          *Call
	decomposition *presolve.Decomposition
	all           []*component
	// wholeBound was proven before the split. The components' own bounds start from nothing, unless one is the whole.
	wholeBound float64
	// wholeInfeasible is set if the caps were refuted before the split.
	wholeInfeasible bool
	// base has a low total error, and is named as the decomposition's labels are. If startsAtBase, it is their start.
	base         []int32
	startsAtBase bool
	// The largest component keeps its solver, as making that takes passes over most of the graph.
	largest *component
	kept    *solver
}

// hasTimeToSplit has to be asked first, as a split cannot be interrupted.
func (c *Call) hasTimeToSplit(ctx context.Context) bool {
	return effort.TimeLeft(ctx) > float64(2*RecountTime(c.problem))
}

// split starts from the solver of the whole. If the graph is one component, it takes that solver over, and the
// caller must not use it again.
func (c *Call) split(whole *solver) *components {
	d := presolve.Split(c.problem, whole.incumbent.Best)
	cs := &components{call: c, decomposition: d, wholeBound: whole.incumbent.Bound}
	cs.wholeInfeasible = whole.incumbent.Infeasible
	cs.startsAtBase = slices.Equal(whole.w.Base.Labels, whole.incumbent.Best.Labels)
	if cs.startsAtBase {
		cs.base = slices.Clone(d.Labels)
	} else {
		cs.base = d.Named(whole.w.Base.Labels)
	}
	for _, part := range d.Components {
		added := &component{Component: part, history: newHistory()}
		cs.all = append(cs.all, added)
		if cs.largest == nil || added.Size > cs.largest.Size {
			cs.largest = added
		}
	}
	if cs.largest != nil && len(cs.largest.Vertices) == c.problem.N() {
		cs.kept = whole
		cs.largest.history = *whole.history
		d.Update(cs.largest.Component, statusOf(whole.incumbent), func(_, _ float64) {}) // it has been reported
	}
	return cs
}

// open reports whether work on a component could still improve the whole.
func (cs *components) open(c *component) bool { return cs.decomposition.Open(c.Component) }

// improvable reports whether a component is open, and within its caps.
func (cs *components) improvable(c *component) bool { return c.Status.Feasible && cs.open(c) }

func (cs *components) exceeds(c *component, size int64) bool {
	return cs.call.settings.Exceeds(c.Size, size)
}

// list returns the components that pass a test, sorted.
func (cs *components) list(test func(*component) bool) (chosen []*component) {
	for _, c := range cs.all {
		if test(c) {
			chosen = append(chosen, c)
		}
	}
	return cs.sorted(chosen)
}

// sorted puts the components that matter most first: the worst under minimax, and otherwise the largest.
func (cs *components) sorted(chosen []*component) []*component {
	isMinimax := cs.call.problem.Objective.Kind == objective.Minimax
	slices.SortFunc(chosen, func(a, b *component) int {
		larger := cmp.Compare(b.Size, a.Size)
		if !isMinimax {
			return larger
		}
		// Components that tie take turns to go first, as a proof for any of them will do.
		worse := cmp.Compare(b.Status.Value, a.Status.Value)
		return cmp.Or(worse, cmp.Compare(a.history.turns, b.history.turns), larger)
	})
	return chosen
}

// turn is what a component gets for one step.
type turn struct {
	step step
	work int64
	// elsewhere is the worst error that is low enough for now, because other components are no lower, or -Inf.
	elsewhere     float64
	untilDeadline bool
	workers       int
	// memory returns the limit in bytes.
	memory func() float64
}

// splitLabel is for what a component gains when a cluster that spanned several is split.
var splitLabel = portfolio.Label{Name: "components", Phase: "start"}

// take gives a component a turn, and splices its clusters back. Different components may take turns at the same time.
func (cs *components) take(ctx context.Context, c *component, t turn) {
	if effort.Ended(ctx) {
		return
	}
	s := cs.solverFor(c)
	s.history = &c.history
	s.untilDeadline = t.untilDeadline
	s.w.Work = t.work
	s.w.Settings.Workers = t.workers
	s.w.Settings.Memory = t.memory
	in := s.incumbent
	in.Bound = c.Status.Bound
	in.Infeasible = c.Status.Infeasible
	in.Elsewhere = t.elsewhere
	in.Notify = func(by portfolio.Label) { cs.update(c, in, by) }
	t.step(s, ctx)
	c.history.turns++
	problem.Part{Vertices: c.Vertices}.Splice(cs.decomposition.Labels, in.Best.Labels)
	cs.update(c, in, splitLabel)
}

// seedStride keeps the seeds of a component's later turns away from those that users try.
const seedStride = 1 << 32

func (cs *components) solverFor(c *component) *solver {
	if c == cs.largest && cs.kept != nil {
		return cs.kept
	}
	part := cs.call.problem.Drop(c.Vertices)
	s := cs.call.newSolver(part.Problem, part.Evaluate(part.Labels(cs.decomposition.Labels)))
	s.w.Settings.Seed += uint64(c.history.turns) * seedStride
	if c.history.turns > 0 || !cs.startsAtBase {
		s.w.Base = part.Evaluate(part.Labels(cs.base))
	}
	if c == cs.largest {
		cs.kept = s
	}
	return s
}

func statusOf(in *portfolio.Incumbent) presolve.Status {
	return presolve.Status{
		Value:      in.Score.Value,
		Bound:      in.Bound,
		Feasible:   in.Feasible(),
		Infeasible: in.Infeasible,
		Optimal:    in.Feasible() && in.Problem.Meets(in.Score.Value, in.Bound),
	}
}

// update records a component's status, and reports if that changes the whole's.
func (cs *components) update(c *component, in *portfolio.Incumbent, by portfolio.Label) {
	cs.decomposition.Update(c.Component, statusOf(in), func(value, bound float64) {
		cs.call.report(by, value, max(bound, cs.wholeBound))
	})
}

// status is that of the whole. Call it between passes.
func (cs *components) status() presolve.Status {
	whole := cs.decomposition.Status()
	whole.Bound = max(whole.Bound, cs.wholeBound)
	whole.Infeasible = whole.Infeasible || cs.wholeInfeasible
	return whole
}

func (cs *components) outcome() Outcome {
	p, whole := cs.call.problem, cs.status()
	found := NewOutcome(p, cs.decomposition.Labels, whole.Bound)
	found.Optimal = whole.Optimal
	found.Infeasible = whole.Infeasible
	if whole.Feasible && whole.Bound >= whole.Value { // the recount adds the same errors in another order
		found.Bound = max(found.Bound, found.Value)
	}
	unsecured := func(c *component) bool {
		return !c.history.withinFactor && c.Status.Value > search.SimilarFactor*whole.Bound
	}
	if Factor(p) == search.SimilarFactor && p.Labelled() && !slices.ContainsFunc(cs.all, unsecured) {
		found.Guarantee = search.SimilarFactor
	}
	return found
}

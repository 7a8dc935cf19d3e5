package lpform

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/memory"
	"github.com/localcc/localcc/internal/base/parallel"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// Options control Solve.
type Options struct {
	// Tol is the relative gap between value and bound to reach; 0 asks for the
	// exact optimum, from CLP whatever it costs.
	Tol float64
	// Workers is the number of goroutines, at least 1. It does not affect the result.
	Workers int
	// MemoryLimit is in bytes; 0 means half of the machine's memory.
	MemoryLimit int64
	// Enough, if not nil, is told of each improvement and can end the solve.
	Enough func(value, lowerBound float64) bool
}

// Solver names what produced a Result.
type Solver int

// The solvers.
const (
	FirstOrder Solver = iota
	CLP
)

// Result is a fractional clustering, and a bound that holds for all of them.
type Result struct {
	Metric            *graph.Metric
	Errors            []float64
	Value, LowerBound float64
	Solver            Solver
	// Converged is false if the solve was stopped before it reached Tol.
	Converged bool
}

// exactGap is what counts as no gap: CLP's tolerances, summed over a vertex's pairs.
const exactGap = 1e-7

// Bytes estimates the peak memory of Solve from the worst case, in which the
// metric joins every pair of a component. Two metrics are held.
func Bytes(p *problem.Problem) float64 {
	components := p.Graph.Components(nil)
	bytes := componentBytes(0, p.Graph.Pairs())
	for c := range int32(components.Len()) {
		bytes += componentBytes(len(components.Members(c)), 0)
	}
	for set := range apartSets(p, components) {
		bytes += componentBytes(0, len(set)*(len(set)-1)/2)
	}
	return bytes
}

// componentBytes is Bytes for a connected graph without constraints.
func componentBytes(vertices, pairs int) float64 {
	const perPair, perVertex = 200, 300
	return perPair*float64(pairs) + float64(vertices)*(perVertex+2*graph.BytesPerNear*float64(vertices))
}

// solver holds what the first-order phase and CLP's finish share.
type solver struct {
	opts    Options
	m       *model
	closure *closure
	best    Result
	// spareBytes is the memory that the model may take.
	spareBytes float64
	// closureWork estimates the work of the last closure, in the units of pdhg.work.
	closureWork int64
	// enough is set once Options.Enough has ended the solve.
	enough bool
}

// Solve minimises the objective over the fractional clusterings that keep must-link
// pairs at distance 0, and pairs that a quota forbids at 1. Larger quotas are left out.
// When ctx ends, it returns the best metric and bound that it has.
func Solve(ctx context.Context, p *problem.Problem, opts Options) (*Result, error) {
	bytes := Bytes(p)
	limit := memory.Limit(opts.MemoryLimit).Resolve()
	what := fmt.Sprintf("the LP on %d vertices", p.N())
	if err := limit.Check(bytes, what, `cluster with method="auto", which needs no LP`); err != nil {
		return nil, err
	}
	m := newModel(p)
	s := &solver{
		opts:       opts,
		m:          m,
		closure:    newClosure(m, parallel.NewTeam(max(1, opts.Workers))),
		best:       Result{Value: math.Inf(1), LowerBound: p.Least()},
		spareBytes: float64(limit) - bytes,
	}
	s.startAt(context.WithoutCancel(ctx), 1) // singletons: a metric to return at any time
	if s.gap() > 0 {
		s.firstOrder(ctx)
		err := s.finish(ctx)
		if err != nil {
			return nil, err
		}
	}
	s.best.LowerBound = min(s.best.LowerBound, s.best.Value)
	s.best.Converged = s.gap() <= s.reachableGap()
	return &s.best, nil
}

func (s *solver) gap() float64 { return problem.Gap(s.best.Value, s.best.LowerBound) }

// curved reports whether CLP sees the objective only through tangents.
func (s *solver) curved() bool { return s.m.o.Kind == objective.Norm || s.m.o.Kind == objective.Convex }

// reachableGap is Tol, or the finest gap that CLP can certify if that is larger.
func (s *solver) reachableGap() float64 {
	if s.curved() {
		return max(s.opts.Tol, 10*exactGap)
	}
	return max(s.opts.Tol, exactGap)
}

func (s *solver) stopped(ctx context.Context) bool {
	return s.enough || ctx.Err() != nil || s.m.bytes() > s.spareBytes
}

// startAt gives every positive pair the same length, and offers the metric of that point.
func (s *solver) startAt(ctx context.Context, length float64) {
	for e := s.m.fixed; e < s.m.permanent; e++ {
		s.m.s[e] = length
	}
	s.measure(ctx, noRows)
}

// One closure may find a row for every pair, which can be far more than fits in memory.
const (
	// mostRowEntries limits the entries of all the rows that one closure finds.
	mostRowEntries = 2e7
	// leastRowEntries are allowed at each vertex even so, to make headway.
	leastRowEntries = 16
)

// measure runs a closure. It adds the rows that the model's point violates, and
// offers the point's metric as the best one. It returns the number of new rows.
func (s *solver) measure(ctx context.Context, wanted separation) (added int) {
	const bytesPerEntry = 150
	c, n := s.closure, s.m.g.N()
	entries := int(min(mostRowEntries, (s.spareBytes-s.m.bytes())/bytesPerEntry))
	c.mostFound = max(leastRowEntries, entries/(n+1))
	c.run(ctx, 1, wanted)
	if ctx.Err() != nil {
		return 0
	}
	added = s.m.addRows(c.found)
	s.closureWork = c.work()
	// Stretching the metric moves the pairs that must be apart to distance 1.
	if nearest := slices.Min(append(c.nearestForbidden, 1)); nearest < 1 {
		if nearest < exactGap {
			return added
		}
		c.run(ctx, 1/nearest, noRows)
		if ctx.Err() != nil {
			return added
		}
	}
	s.offerMetric()
	return added
}

// offerMetric keeps the closure's metric if it is the best so far, and hands the closure the old one's memory.
func (s *solver) offerMetric() {
	c := s.closure
	if value := s.m.o.Value(c.errs); value < s.best.Value {
		if s.best.Metric == nil {
			s.best.Metric = &graph.Metric{Near: make([][]graph.Near, len(c.errs))}
		}
		s.best.Value = value
		s.best.Errors = slices.Clone(c.errs)
		s.best.Metric, c.metric = c.metric, s.best.Metric
		s.report()
	}
}

// certify offers the bound that the model's multipliers give for a norm.
func (s *solver) certify() {
	p := slices.Clone(s.m.p)
	factor := s.m.o.Normalize(p)
	s.offerBound(s.m.dualBound(p, factor))
}

// offerBound keeps a bound if it is the best so far. One that has overflowed proves nothing.
func (s *solver) offerBound(bound float64) {
	if bound > s.best.LowerBound && !math.IsInf(bound, 0) {
		s.best.LowerBound = bound
		s.report()
	}
}

func (s *solver) report() {
	if !s.enough && s.opts.Enough != nil {
		s.enough = s.opts.Enough(s.best.Value, min(s.best.LowerBound, s.best.Value))
	}
}

// level is the weighted error below which a vertex is unlikely to matter.
func (s *solver) level() float64 {
	return s.m.o.Threshold(s.best.Errors) * (1 - s.gap())
}

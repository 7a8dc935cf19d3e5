package lpform

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/memory"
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

type solver struct {
	Options
	m       *model
	closure *closure
	best    Result
	// spare is the memory left for rows.
	spare       float64
	closureWork int64
	done        bool
}

// Solve minimises the objective over the fractional clusterings that keep must-link
// pairs at distance 0, and pairs that a quota forbids at 1. Larger quotas are left out.
// When ctx ends, it returns the best metric and bound that it has.
func Solve(ctx context.Context, p *problem.Problem, opts Options) (*Result, error) {
	bytes, limit := Bytes(p), memory.Limit(opts.MemoryLimit).Resolve()
	err := limit.Check(bytes, fmt.Sprintf("the LP on %d vertices", p.N()), `cluster with method="auto", which needs no LP`)
	if err != nil {
		return nil, err
	}
	m := newModel(p)
	s := &solver{Options: opts, m: m, closure: newClosure(m, opts.Workers), spare: float64(limit) - bytes}
	s.best = Result{Value: math.Inf(1), LowerBound: p.Least()}
	s.startAt(context.WithoutCancel(ctx), 1, noRows) // singletons: a metric to return at any time
	if s.gap() > 0 {
		s.firstOrder(ctx)
		if err := s.finish(ctx); err != nil {
			return nil, err
		}
	}
	s.best.LowerBound = min(s.best.LowerBound, s.best.Value)
	s.best.Converged = s.gap() <= s.reachable(opts.Tol)
	return &s.best, nil
}

var noRows = separation{level: math.Inf(1), violation: math.Inf(1)}

func (s *solver) gap() float64 {
	if s.best.Value <= s.best.LowerBound {
		return 0
	}
	return (s.best.Value - s.best.LowerBound) / max(math.Abs(s.best.Value), math.Abs(s.best.LowerBound))
}

// curved reports whether CLP sees the objective only through tangents.
func (s *solver) curved() bool { return s.m.o.Kind == objective.Norm || s.m.o.Kind == objective.Convex }

// reachable is tol, or the finest gap that CLP can certify if that is larger.
func (s *solver) reachable(tol float64) float64 {
	if s.curved() {
		return max(tol, 10*exactGap)
	}
	return max(tol, exactGap)
}

func (s *solver) stopped(ctx context.Context) bool {
	return s.done || ctx.Err() != nil || s.m.bytes() > s.spare
}

// startAt gives every positive pair the same length.
func (s *solver) startAt(ctx context.Context, length float64, look separation) {
	for e := s.m.fixed; e < s.m.permanent; e++ {
		s.m.s[e] = length
	}
	s.measure(ctx, look)
}

// measure offers the metric of the model's point as the best one, and adds the
// rows that the point violates. It returns how many those are.
func (s *solver) measure(ctx context.Context, look separation) int {
	// One round may find a row for every pair, which can be far more than fits.
	const bytesPerEntry = 150
	c := s.closure
	c.mostFound = max(LeastRowEntries, int(min(MostRowEntries, (s.spare-s.m.bytes())/bytesPerEntry))/(len(c.errs)+1))
	if !c.run(ctx, 1, look) {
		return 0
	}
	added := s.m.addRows(c.found)
	s.closureWork = 1000
	for _, near := range c.metric.Near {
		s.closureWork += int64(len(near)) * int64(60+s.m.permanent/len(c.errs))
	}
	// Stretching the metric moves cannot-link pairs fully apart.
	if parted := slices.Min(append(c.parted, 1)); parted < 1 && (parted < exactGap || !c.run(ctx, 1/parted, noRows)) {
		return added
	}
	if value := s.m.o.Value(c.errs); value < s.best.Value {
		if s.best.Metric == nil {
			s.best.Metric = &graph.Metric{Near: make([][]graph.Near, len(c.errs))}
		}
		s.best.Value, s.best.Errors = value, slices.Clone(c.errs)
		s.best.Metric, c.metric = c.metric, s.best.Metric
		s.report()
	}
	return added
}

// certify offers the bound that the model's multipliers give for a norm.
func (s *solver) certify() {
	p := slices.Clone(s.m.p)
	factor := s.m.o.Normalize(p)
	s.raise(s.m.packing(p, factor))
}

func (s *solver) raise(bound float64) {
	if bound > s.best.LowerBound && !math.IsInf(bound, 0) {
		s.best.LowerBound = bound
		s.report()
	}
}

func (s *solver) report() {
	s.done = s.done || s.Enough != nil && s.Enough(s.best.Value, min(s.best.LowerBound, s.best.Value))
}

// level is the weighted error below which a vertex is unlikely to matter.
func (s *solver) level() float64 {
	return s.m.o.Threshold(s.best.Errors) * (1 - s.gap())
}

func (s *solver) firstOrder(ctx context.Context) {
	m, o, target := s.m, s.m.o, s.Tol
	if target < HandoverGap {
		target = HandoverGap
	}
	limit := FirstOrderIterations
	if o.Kind == objective.Convex { // the l2 norm stands in, to find a first set of rows
		o, limit = objective.New(objective.Spec{Kind: objective.Norm, P: 2}, o.Weights), StandInIterations
	}
	s.startAt(ctx, 0.5, noRows)
	m.p, _ = o.Tangent(s.best.Errors)
	f := newPDHG(m, o, s.Workers)
	for iterations := 0; s.gap() > target && iterations < limit && !s.stopped(ctx); {
		least := min(ShortestEpoch+iterations/ShortestEpochGrowth, max(ShortestEpoch, int(EpochWorkPerClosure*s.closureWork/f.work())))
		k := f.epoch(ctx, least, least+iterations/LongestEpochGrowth)
		iterations += k
		if o == m.o {
			s.certify()
		}
		m.dropRows(IdleSlack)
		s.measure(ctx, separation{s.level(), min(s.gap(), LargestGap) / GapDivisor})
		if o == m.o {
			f.balance((o.Value(s.closure.errs) - m.value()) / (s.best.Value - s.best.LowerBound))
		}
	}
}

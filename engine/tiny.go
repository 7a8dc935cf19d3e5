package engine

import (
	"context"
	"math"
	"slices"

	"github.com/localcc/localcc/exact"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/internal/parallel"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/subsolver"
)

// tinyParts are the components that are solved exactly, one by one.
type tinyParts struct {
	whole *subsolver.Workspace
	// labels cover the whole graph; each cluster is numbered by one of its members.
	labels []int32
	// value is the optimum over the solved components.
	value               float64
	infeasible, changed bool
	// core lists the vertices of the other components.
	core []int32

	lowered   [][]int32 // components whose total may have been given up for their worst error
	allowance int64
	solvers   []*exact.Enumeration
}

// largestTiny is the size up to which trying all partitions usually ends at once.
const largestTiny = 14

func solveTiny(ctx context.Context, whole *subsolver.Workspace) *tinyParts {
	g, o := whole.Graph, whole.Objective
	t := &tinyParts{whole: whole, labels: make([]int32, g.N()), solvers: make([]*exact.Enumeration, whole.Workers)}
	parts, start := g.Components(nil), whole.Best
	if !o.Separable() {
		parts = graph.NewPartition(make([]int32, g.N()))
	}
	// Clusters that span components are split, which raises no error.
	t.labels = graph.Overlay(parts, start.Labels)
	t.allowance = 1e5 + 2e7/int64(parts.Len()+1)
	if !o.Separable() {
		t.value = whole.Bound
	}
	solved, values := make([]bool, parts.Len()), make([]float64, parts.Len())
	// Under minimax a component need only get down to the value so far, so they go in batches.
	for lo, batch := 0, 16; lo < parts.Len() && ctx.Err() == nil; lo, batch = lo+batch, 2*batch {
		hi, floor := min(lo+batch, parts.Len()), math.Inf(-1)
		if o.Kind == objective.Minimax {
			floor = t.value
		}
		parallel.Blocks(whole.Workers, hi-lo, 256, func(worker, from, to int) {
			for c := lo + from; c < lo+to && ctx.Err() == nil; c++ {
				members := parts.Members(int32(c))
				if settled(o, members, start.Errors, floor) {
					values[c], solved[c] = math.NaN(), true
				} else if len(members) <= largestTiny {
					values[c], solved[c] = t.solve(ctx, worker, members, floor)
				}
			}
		})
		for c := lo; c < hi; c++ {
			t.record(parts.Members(int32(c)), values[c], solved[c])
		}
	}
	for v, c := range parts.Of {
		if !solved[c] {
			t.core = append(t.core, int32(v))
		}
	}
	return t
}

// settled reports whether a component's errors are as low as they need to be.
// Only a tiny one is sure to have a good total too, unless that is 0.
func settled(o *objective.Objective, members []int32, errs []float64, floor float64) bool {
	return !slices.ContainsFunc(members, func(v int32) bool {
		lowEnough := len(members) <= largestTiny && o.Weights[v]*errs[v] <= floor && (o.Caps == nil || errs[v] <= o.Caps[v])
		return errs[v] > 0 && !lowEnough
	})
}

func (t *tinyParts) solve(ctx context.Context, worker int, members []int32, floor float64) (float64, bool) {
	if t.solvers[worker] == nil {
		t.solvers[worker] = &exact.Enumeration{}
	}
	work := t.allowance
	if t.whole.Objective.Kind == objective.Convex { // its calls are counted dearly, and it has the one part
		work *= 10
	}
	part := t.whole.Drop(members)
	labels := part.Labels(t.labels)
	defer part.Splice(t.labels, labels)
	return t.solvers[worker].Solve(part.Problem, labels, floor, effort.New(ctx, work))
}

// record takes in a component's optimum, which is NaN if it was settled already.
func (t *tinyParts) record(members []int32, value float64, solved bool) {
	t.changed = t.changed || len(members) <= largestTiny
	switch o := t.whole.Objective; {
	case !solved || math.IsNaN(value):
	case math.IsInf(value, 1):
		t.infeasible = true
	case !o.Separable():
		t.value = value
	default:
		if t.value = o.Join(t.value, value); o.Kind == objective.Minimax {
			t.lowered = append(t.lowered, members)
		}
	}
}

// relax gives the components that were solved for their worst error the smallest
// total that the final value allows.
func (t *tinyParts) relax(ctx context.Context, value float64) {
	parallel.Blocks(t.whole.Workers, len(t.lowered), 256, func(worker, lo, hi int) {
		for i := lo; i < hi && ctx.Err() == nil; i++ {
			t.solve(ctx, worker, t.lowered[i], value)
		}
	})
}

package brute

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// Instance is a problem as a user states it. Its answers come from the
// definitions, and never from package problem.
type Instance struct {
	Graph     *graph.Graph
	Objective *objective.Objective
	// Groups may be nil, and MaxSize 0.
	Groups  []int32
	MaxSize int
}

// Plain returns minimax on g, within its links.
func Plain(g *graph.Graph) Instance {
	return Instance{Graph: g, Objective: objective.New(objective.Spec{}, slices.Repeat([]float64{1}, g.N()))}
}

// Constrained returns an instance with any vertex weights and constraints.
func Constrained(rng *rand.Rand, g *graph.Graph, spec objective.Spec) Instance {
	in := Instance{Graph: g, Objective: objective.New(spec, Weights(rng, g.N()))}
	in.Groups, in.MaxSize = Limits(rng, g)
	return in
}

// Limits draws groups and a largest size, each a third of the time, that g's links do not contradict.
func Limits(rng *rand.Rand, g *graph.Graph) (groups []int32, maxSize int) {
	if rng.IntN(3) == 0 {
		count := Pick(rng, 2, 3, 1+g.N()/2)
		for range g.N() {
			groups = append(groups, int32(rng.IntN(count+1)-1))
		}
	}
	if rng.IntN(3) == 0 {
		maxSize = 1 + rng.IntN(1+g.N()/2)
	}
	finest := graph.Singletons(g.N())
	if g.Links().Enforce(finest); !(Instance{Graph: g, Groups: groups, MaxSize: maxSize}).Allows(finest) {
		return nil, 0
	}
	return groups, maxSize
}

// Problem is the instance as the solvers take it.
func (in Instance) Problem() *problem.Problem {
	var constraints []problem.Constraint
	if in.Groups != nil {
		constraints = append(constraints, problem.Groups(in.Groups))
	}
	if in.MaxSize > 0 {
		constraints = append(constraints, problem.MaxSize(in.MaxSize))
	}
	p, err := problem.New(in.Graph, in.Objective, constraints...)
	if err != nil {
		panic(err)
	}
	return p
}

// Allows reports whether labels keep the constraints.
func (in Instance) Allows(labels []int32) bool {
	for v := 0; v < len(labels) && (in.Groups != nil || in.MaxSize > 0); v++ {
		if !in.fits(int32(v), func(u int32) bool { return labels[u] == labels[v] }) {
			return false
		}
	}
	return Linked(in.Graph, labels)
}

// fits reports whether the groups and the largest size allow v with the earlier members of its cluster.
func (in Instance) fits(v int32, holds func(u int32) bool) bool {
	size := 1
	for u := range v {
		if holds(u) {
			if size++; in.Groups != nil && in.Groups[u] >= 0 && in.Groups[u] == in.Groups[v] {
				return false
			}
		}
	}
	return in.MaxSize == 0 || size <= in.MaxSize
}

// Optimum is the least value within the constraints and the caps, or +Inf.
// It tries all partitions of up to 10 vertices, and BySubsets past that.
func (in Instance) Optimum() float64 {
	if in.Graph.N() > 10 {
		return in.BySubsets()
	}
	g, o := in.Graph, in.Objective
	n, best := g.N(), math.Inf(1)
	labels, errs, weight := make([]int32, n), make([]float64, n*(n+1)), make([]float64, n*n)
	for i := range weight {
		weight[i] = g.Weight(int32(i/n), int32(i%n))
	}
	var place func(v int, clusters int32)
	place = func(v int, clusters int32) {
		before := errs[v*n:][:n]
		if v == n {
			if in.Allows(labels) && o.Over(before) == nil {
				best = min(best, o.Value(before))
			}
			return
		}
		after := errs[(v+1)*n:][:n]
		for labels[v] = 0; labels[v] <= clusters; labels[v]++ {
			copy(after, before)
			for u, w := range weight[v*n:][:v] {
				if (w > 0) != (labels[u] == labels[v]) {
					after[u] += math.Abs(w)
					after[v] += math.Abs(w)
				}
			}
			place(v+1, max(clusters, labels[v]+1))
		}
	}
	for v := range int32(n) {
		errs[v] = g.Fixed(v)
	}
	place(0, 0)
	return best
}

// Clusterings yields every clustering that the constraints allow, in one slice that it rewrites.
func (in Instance) Clusterings(yield func(labels []int32) bool) {
	labels := make([]int32, in.Graph.N())
	var place func(v int, clusters int32) bool
	place = func(v int, clusters int32) bool {
		if v == len(labels) {
			return !in.Allows(labels) || yield(labels)
		}
		for labels[v] = 0; labels[v] <= clusters; labels[v]++ {
			if !place(v+1, max(clusters, labels[v]+1)) {
				return false
			}
		}
		return true
	}
	place(0, 0)
}

// Holds reports whether every clustering that the constraints allow parts or joins at least so many of the pairs, as they are listed.
func (in Instance) Holds(apart, together []graph.Pair, least int) bool {
	for labels := range in.Clusterings {
		count := 0
		for i, pair := range slices.Concat(apart, together) {
			if (labels[pair[0]] != labels[pair[1]]) == (i < len(apart)) {
				count++
			}
		}
		if count < least {
			return false
		}
	}
	return true
}

// Total returns the total on g, within its links.
func Total(g *graph.Graph) Instance {
	return Instance{Graph: g, Objective: objective.New(objective.Spec{Kind: objective.Total}, slices.Repeat([]float64{0.5}, g.N()))}
}

// Value is the objective at labels.
func (in Instance) Value(labels []int32) float64 { return in.Objective.Value(Errors(in.Graph, labels)) }

// Labels returns a random clustering of n vertices.
func Labels(rng *rand.Rand, n int) []int32 {
	labels, k := make([]int32, n), 1+rng.IntN(max(1, n))
	for v := range labels {
		labels[v] = int32(rng.IntN(k))
	}
	return labels
}

// Decision returns an instance whose caps are near the edge of feasibility.
func Decision(rng *rand.Rand, unit bool) (in Instance, feasible bool) {
	n := 2 + rng.IntN(8)
	g := Any(rng, n)
	if unit {
		g = Unit(rng, graph.Square(n))
	} else if rng.IntN(3) == 0 {
		g = Wide(rng, n)
	}
	const justBelow = 1 - 1e-9
	in = Constrained(rng, g, objective.Spec{})
	level := in.Optimum() * Pick(rng, 1, 1, justBelow, justBelow, 0.8, 0.5)
	for _, weight := range in.Objective.Weights {
		limit := math.Inf(1)
		if weight > 0 {
			limit = level / weight
		}
		if grain := g.Grain(); grain > 0 {
			limit = grain * math.Floor(limit/grain*(1+1e-12))
		}
		in.Objective.Caps = append(in.Objective.Caps, limit)
	}
	return in, !math.IsInf(in.Optimum(), 1)
}

// Plenty returns a budget that no test uses up.
func Plenty() *effort.Budget { return effort.New(context.Background(), 1e11) }

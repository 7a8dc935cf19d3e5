// Package enumeration solves a few vertices exactly, for any objective.
package enumeration

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/objective"
)

// MaxEnumerated is the most vertices that Enumeration takes.
const MaxEnumerated = 32

// Enumeration solves a few vertices exactly, for any objective. It places them one
// at a time; the errors among those placed can only grow, so they bound the value.
// Ties go to the smaller total error. It can be reused, by one goroutine.
type Enumeration struct {
	o      *objective.Objective
	floor  float64
	budget *effort.Budget
	n      int

	order        []int32
	weight       [MaxEnumerated][MaxEnumerated]float64
	must         [MaxEnumerated]uint32 // sets of earlier positions
	quotas       [MaxEnumerated][]quotaMask
	errs         [MaxEnumerated + 1][MaxEnumerated]float64
	members      [MaxEnumerated]uint32
	at, best     [MaxEnumerated]int
	value, total float64
}

// Solve rewrites labels, which the rules allow, with an optimal clustering. Values
// up to floor count as equal. It returns the optimum, which is +Inf if the caps
// cannot be met, and false if the budget ran out first.
func (x *Enumeration) Solve(p *problem.Problem, labels []int32, floor float64, budget *effort.Budget) (float64, bool) {
	g := p.Graph
	x.n, x.floor, x.budget, x.order, x.o = p.N(), floor, budget, graph.Singletons(p.N()), p.Objective
	if x.o.Kind != objective.Convex { // which sees errors by position
		slices.SortStableFunc(x.order, func(u, v int32) int { return cmp.Compare(g.Positive(v), g.Positive(u)) })
		x.o = x.o.Restrict(x.order, nil)
	}
	x.loadRules(p.Rules)
	for i, v := range x.order {
		x.best[i], x.errs[0][i], x.errs[x.n][i] = i, g.Fixed(v), g.Fixed(v)
		for j, u := range x.order[:i] {
			w := g.Weight(u, v)
			if x.weight[i][j] = w; (w > 0) != (labels[u] == labels[v]) {
				x.errs[x.n][i] += math.Abs(w)
				x.errs[x.n][j] += math.Abs(w)
			}
			if labels[u] == labels[v] {
				x.best[i] = x.best[j]
			}
		}
	}
	x.value, x.total = x.measure(x.n)
	done := x.place(0, 0)
	x.o, x.budget = nil, nil // a solver that is kept for reuse must not keep the problem
	for i, v := range x.order {
		labels[v] = int32(x.best[i])
	}
	return x.value, done
}

// quotaMask is a quota's members, as a set of positions.
type quotaMask struct {
	members uint32
	most    int
}

func (x *Enumeration) loadRules(rules *problem.Rules) {
	var bit [MaxEnumerated]uint32
	for i, v := range x.order {
		bit[v] = 1 << i
	}
	set := func(vertices []int32) (set uint32) {
		for _, v := range vertices {
			set |= bit[v]
		}
		return set
	}
	for i, v := range x.order {
		x.must[i], x.quotas[i] = set(rules.Block(v))&(bit[v]-1), x.quotas[i][:0]
		for _, q := range rules.QuotasOf(v) {
			quota := rules.Quotas()[q]
			x.quotas[i] = append(x.quotas[i], quotaMask{set(quota.Members), int(quota.Most)})
		}
	}
}

// allows reports whether the vertex at a position may join earlier ones.
func (x *Enumeration) allows(i int, mates uint32) bool {
	for _, quota := range x.quotas[i] {
		if bits.OnesCount32(quota.members&mates) >= quota.most {
			return false
		}
	}
	return x.must[i]&^mates == 0
}

// measure returns the value and total of the errors after placing so many vertices.
func (x *Enumeration) measure(placed int) (value, total float64) {
	errs := x.errs[placed][:x.n]
	for i, e := range errs[:placed] {
		if total += e; x.o.Caps != nil && !objective.Within(e, x.o.Caps[i]) {
			return math.Inf(1), math.Inf(1)
		}
	}
	x.budget.Spend(x.n * [...]int{objective.Minimax: 3, objective.Total: 2, objective.Norm: 30, objective.TopK: 30, objective.Convex: 1000}[x.o.Kind])
	return max(x.floor, x.o.Value(errs)), total
}

func (x *Enumeration) place(i, clusters int) (done bool) {
	if x.budget.Out() {
		return false
	}
	for c := 0; c <= clusters && i < x.n; c++ {
		mates := x.members[c]
		if !x.allows(i, mates) {
			continue
		}
		errs := x.errs[i+1][:x.n]
		copy(errs, x.errs[i][:])
		for j, w := range x.weight[i][:i] {
			if (w > 0) != (mates>>j&1 == 1) {
				errs[i] += math.Abs(w)
				errs[j] += math.Abs(w)
			}
		}
		x.budget.Spend(4*i + 20)
		value, total := x.measure(i + 1)
		if value > x.value || value == x.value && total >= x.total {
			continue
		}
		if x.at[i] = c; i+1 == x.n {
			x.value, x.total, x.best = value, total, x.at
			continue
		}
		x.members[c] |= 1 << i
		done := x.place(i+1, max(clusters, c+1))
		if x.members[c] = mates; !done {
			return false
		}
	}
	return true
}

package bound

import (
	"cmp"
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/objective"
)

// MaxExhaustive is the most vertices that Exhaustive takes.
const MaxExhaustive = 32

// Exhaustive solves a few vertices exactly, for any objective. It places them one
// at a time; the errors among those placed can only grow, so they bound the value.
// Ties go to the smaller total error. It can be reused, by one goroutine.
type Exhaustive struct {
	o      objective.Objective
	floor  float64
	budget *effort.Budget
	n      int

	order        []int32
	weight       [MaxExhaustive][MaxExhaustive]float64
	must, cannot [MaxExhaustive]uint32 // sets of earlier positions
	errs         [MaxExhaustive + 1][MaxExhaustive]float64
	members      [MaxExhaustive]uint32
	at, best     [MaxExhaustive]int
	value, total float64
}

// Solve rewrites the labels of vertices, which must be whole components (all of g,
// unless o is separable), with an optimal clustering. Each cluster is numbered by
// one of its members. Values up to floor count as equal. It returns the optimum,
// which is +Inf if the caps cannot be met, and false if the budget ran out first.
func (x *Exhaustive) Solve(g *graph.Graph, o *objective.Objective, vertices, labels []int32, floor float64, budget *effort.Budget) (float64, bool) {
	x.n, x.floor, x.budget = len(vertices), floor, budget
	x.order = append(x.order[:0], vertices...)
	if o.Kind != objective.Convex { // which sees errors by position
		slices.SortStableFunc(x.order, func(u, v int32) int { return cmp.Compare(g.Positive(v), g.Positive(u)) })
	}
	x.o = *o.Restrict(x.order)
	links := g.Links()
	clear(x.errs[x.n][:])
	for i, v := range x.order {
		x.must[i], x.cannot[i], x.best[i] = 0, 0, i
		for j, u := range x.order[:i] {
			w := g.Weight(u, v)
			if x.weight[i][j] = w; (w > 0) != (labels[u] == labels[v]) {
				x.errs[x.n][i] += math.Abs(w)
				x.errs[x.n][j] += math.Abs(w)
			}
			if labels[u] == labels[v] {
				x.best[i] = x.best[j]
			}
			if links != nil && links.Groups.Of[u] == links.Groups.Of[v] {
				x.must[i] |= 1 << j
			}
			if slices.Contains(links.Apart(v), u) || slices.Contains(links.Apart(u), v) {
				x.cannot[i] |= 1 << j
			}
		}
	}
	x.value, x.total = x.measure(x.n)
	clear(x.errs[0][:])
	done := x.place(0, 0)
	var leaders [MaxExhaustive]int32
	for i, v := range x.order {
		leaders[x.best[i]] = v
	}
	for i, v := range x.order {
		labels[v] = leaders[x.best[i]]
	}
	return x.value, done
}

// measure returns the value and total of the errors after placing so many vertices.
func (x *Exhaustive) measure(placed int) (value, total float64) {
	errs := x.errs[placed][:x.n]
	for i, e := range errs[:placed] {
		if total += e; x.o.Caps != nil && !objective.Within(e, x.o.Caps[i]) {
			return math.Inf(1), math.Inf(1)
		}
	}
	x.budget.Spend(x.n * [...]int{objective.Minimax: 3, objective.Total: 2, objective.Norm: 30, objective.TopK: 30, objective.Convex: 1000}[x.o.Kind])
	return max(x.floor, x.o.Value(errs)), total
}

func (x *Exhaustive) place(i, clusters int) (done bool) {
	if x.budget.Out() {
		return false
	}
	for c := 0; c <= clusters && i < x.n; c++ {
		mates := x.members[c]
		if x.must[i]&^mates != 0 || x.cannot[i]&mates != 0 {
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

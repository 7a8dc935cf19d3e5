package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/portfolio/param"
)

// nodeLP is a dual simplex method for the LP at a node. Only the few tight rows
// are in the basis, and a node is re-solved in tens of microseconds; CLP's
// overhead for one call is many times that. Nothing depends on its accuracy, as
// a node is cut off only by certify.
type nodeLP struct {
	rows
	basis
	factors    []float64
	terms      []term
	candidates []candidate
}

// candidate is a variable, or with cluster -1 a tight row, that can enter the basis.
type candidate struct {
	column
	ratio, rate float64
}

const (
	feasibleWithin = 1e-9
	smallestPivot  = 1e-7
	// negligible is what is left where terms cancel; dropping it keeps the inverse sparse.
	negligible = 1e-12
)

func flushed(x float64) float64 {
	if math.Abs(x) <= negligible {
		return 0
	}
	return x
}

type term struct {
	at    int
	value float64
}

// perturbation is a tiny cost that breaks the ties of a 0/1 matrix.
func perturbation(col column) float64 {
	return param.CostPerturbation * (1 + float64((uint32(col.vertex)*2654435761+uint32(col.cluster)*40503)>>22)/1024)
}

func (s *nodeLP) markBasic(basic bool) {
	for _, col := range s.basic[1:] {
		s.clusters[col.cluster].basic[col.vertex] = basic
	}
}

// start prices the variables under the basis, and puts each at its better bound.
func (s *nodeLP) start() {
	s.combine(s.tight, s.price)
	for j, c := range s.clusters {
		for _, u := range c.columns {
			if c.cost[u] = c.alpha[u] + perturbation(column{int32(j), u}); c.basic[u] {
				continue
			}
			if c.status[u] == in || c.status[u] == free && c.cost[u] < 0 {
				s.set(c, u, 1)
			} else {
				s.set(c, u, 0)
			}
		}
	}
}

// solveBasic moves the basic variables so that the tight rows hold with equality.
func (s *nodeLP) solveBasic() {
	s.terms = s.terms[:0]
	for i, r := range s.tight {
		if excess := s.excess(r); math.Abs(excess) > negligible {
			s.terms = append(s.terms, term{i, -excess})
		}
	}
	for b, col := range s.basic {
		step := s.dot(b)
		if b == 0 {
			s.t += step
		} else if math.Abs(step) > negligible {
			c := s.clusters[col.cluster]
			s.set(c, col.vertex, c.x[col.vertex]+step)
		}
	}
	s.work += len(s.basic) * (60 + 3*len(s.terms))
}

// dot is line b of the inverse times the sparse vector s.terms.
func (s *nodeLP) dot(b int) (sum float64) {
	line := s.line(b)
	for _, term := range s.terms {
		sum += line[term.at] * term.value
	}
	return sum
}

// paused reports whether a solve has to stop, to be taken up again from its basis.
func (s *nodeLP) paused(budget *effort.Budget) bool {
	return budget.Cancelled() || int64(s.work) > budget.Left()+param.NodeOverdraft
}

// solve reports whether the node can have a solution. If so, the point is the
// LP's optimum, unless the method stalled or paused.
func (s *nodeLP) solve(budget *effort.Budget) bool {
	s.start()
	for range param.NodePivots + param.NodePivotsPerMember*len(s.clusters[0].members) {
		if s.solveBasic(); math.Abs(s.t) > 1e12 || math.IsNaN(s.t) {
			s.restart()
			return true
		}
		if s.paused(budget) {
			return true
		}
		if s.t > 0 && s.certifyBasis() > 0 {
			return false
		}
		if pivoted, infeasible := s.pivot(); !pivoted {
			return !infeasible
		}
	}
	s.solveBasic()
	return true
}

// restart recovers from a basis that rounding error has ruined.
func (s *nodeLP) restart() {
	s.markBasic(false)
	s.reset()
	s.t = floor
	for _, c := range s.clusters {
		clear(c.x)
		clear(c.link)
		clear(c.load)
		c.size = [2]float64{}
	}
	s.start()
}

// leaving returns the basic variable furthest out of its bounds, and by how much.
func (s *nodeLP) leaving() (position int, beyond float64) {
	for b, col := range s.basic[1:] {
		c, lower, upper := s.clusters[col.cluster], 0.0, 1.0
		switch c.status[col.vertex] {
		case in:
			lower = 1
		case out:
			upper = 0
		default:
		}
		if x := c.x[col.vertex]; x-upper > math.Abs(beyond) {
			position, beyond = b+1, x-upper
		} else if lower-x > math.Abs(beyond) {
			position, beyond = b+1, x-lower
		}
	}
	return position, beyond
}

// pivot makes the most violated row or bound tight.
func (s *nodeLP) pivot() (pivoted, infeasible bool) {
	k := len(s.tight)
	s.reserve(k, k)
	violated, score := s.worst(feasibleWithin)
	leave, beyond := s.leaving()
	if score > math.Abs(beyond) { // the row goes in as line k of the inverse
		leave, beyond = k, s.excess(violated)
		line := s.line(k)[:k]
		clear(line)
		for b, col := range s.basic {
			if a := s.coefficient(violated, col); a != 0 {
				s.work += k
				for i, w := range s.line(b)[:k] {
					line[i] += a * w
				}
			}
		}
	} else if math.Abs(beyond) <= feasibleWithin {
		return false, false
	}
	// With these factors, alpha is how each variable adds to the violation.
	sign, list := math.Copysign(1, beyond), s.tight
	s.factors = s.factors[:0]
	for _, w := range s.line(leave)[:k] {
		s.factors = append(s.factors, flushed(-sign*w))
	}
	if leave == k {
		list, s.factors = append(list, violated), append(s.factors, 1)
	}
	s.combine(list, s.factors)
	enter, ok := s.ratioTest(math.Abs(beyond))
	if !ok {
		return false, s.certify(list, s.factors) > 0
	}
	for _, c := range s.clusters {
		for _, u := range c.columns {
			c.cost[u] += enter.ratio * c.alpha[u]
		}
	}
	for i := range s.price {
		s.price[i] += enter.ratio * s.factors[i]
	}
	if leave < k {
		col := s.basic[leave]
		c := s.clusters[col.cluster]
		s.set(c, col.vertex, math.Round(c.x[col.vertex]-beyond))
		c.basic[col.vertex], c.cost[col.vertex] = false, -sign*enter.ratio
	}
	s.exchange(leave, violated, enter, sign)
	return true, false
}

// ratioTest picks what enters the basis. On the way it flips each variable whose
// whole range does not use up the violation.
func (s *nodeLP) ratioTest(violation float64) (candidate, bool) {
	tightRow := candidate{ratio: math.Inf(1)}
	for i, price := range s.price {
		if rate := -s.factors[i]; rate > smallestPivot && max(price, 0) < tightRow.ratio*rate {
			tightRow = candidate{column{-1, int32(i)}, max(price, 0) / rate, rate}
		}
	}
	list := s.candidates[:0]
	for j, c := range s.clusters {
		for _, u := range c.columns {
			if c.status[u] != free || c.basic[u] {
				continue
			}
			direction := 1 - 2*c.x[u]
			if rate, cost := -direction*c.alpha[u], direction*c.cost[u]; rate > smallestPivot && cost < tightRow.ratio*rate {
				list = append(list, candidate{column{int32(j), u}, (cost + math.Abs(cost)) / 2 / rate, rate})
			}
		}
		s.work += 4 * len(c.columns)
	}
	s.candidates = list
	for flips := range list {
		if rest := list[flips:]; flips == param.SortedFlips {
			slices.SortFunc(rest, func(a, b candidate) int { return cmp.Compare(a.ratio, b.ratio) })
			s.work += 30 * len(rest)
		} else if flips < param.SortedFlips {
			for i := range rest {
				if rest[i].ratio < rest[0].ratio {
					rest[0], rest[i] = rest[i], rest[0]
				}
			}
		}
		next := list[flips]
		if violation -= next.rate; violation <= feasibleWithin {
			return next, true
		}
		c := s.clusters[next.cluster]
		s.set(c, next.vertex, 1-c.x[next.vertex])
	}
	return tightRow, tightRow.cluster < 0
}

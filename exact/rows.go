package exact

import (
	"math"
	"math/bits"

	"github.com/localcc/localcc/portfolio/param"
)

// A row is a constraint of a node's LP, which minimises t: how far the worst
// vertex is above its cap. Rows are never stored, but read off the graph.
type row struct {
	kind     rowKind
	cluster  int32
	vertex   int32
	clusters uint64
}

type rowKind uint8

const (
	floorRow   rowKind = iota // t >= floor
	insideRow                 // a member's error is at most its cap + t
	outsideRow                // so is the weight from a vertex to the clusters that it is out of
	shareRow                  // a vertex's shares add up to at most 1
	quotaRow                  // a cluster's shares of a quota's members are within it; the vertex is the quota
)

// floor stops the LP once every vertex has a pair to spare; more would cost pivots and prove nothing.
const floor = -1.0

// rows reads the rows of a domain. Errors are in units of 1 / perUnit.
type rows struct {
	domain
	perUnit float64
	t       float64
	held    []float64 // by quota; zero between uses
}

// slopeOfT is the coefficient of t.
func (r row) slopeOfT() float64 {
	if r.kind <= outsideRow {
		return -1
	}
	return 0
}

// excess is by how much the current point violates r.
func (s *rows) excess(r row) float64 {
	switch r.kind {
	case floorRow:
		return floor - s.t
	case insideRow:
		return (s.errorInside(s.clusters[r.cluster], r.vertex)-s.caps[r.vertex])*s.perUnit - s.t
	case outsideRow:
		err := 0.0
		for set := r.clusters; set != 0; set &= set - 1 {
			err += s.clusters[bits.TrailingZeros64(set)].loadAt(r.vertex)
		}
		return (err-s.caps[r.vertex])*s.perUnit - s.t
	case quotaRow:
		c, sum := s.clusters[r.cluster], -float64(s.quota(r).Most)
		for u := range s.counted(r) {
			sum += c.x[u]
		}
		return sum
	default:
		sum := -1.0
		for _, c := range s.clusters[:r.cluster] {
			sum += c.x[r.vertex]
		}
		return sum
	}
}

// constant is r's excess where t and all shares are 0, and the size of its terms.
func (s *rows) constant(r row) (constant, magnitude float64) {
	switch r.kind {
	case floorRow:
		return floor, -floor
	case insideRow:
		cancelled := s.cancelled(r.vertex)
		return (s.g.Positive(r.vertex) - s.caps[r.vertex]) * s.perUnit, (s.g.Positive(r.vertex) + s.caps[r.vertex] + cancelled) * s.perUnit
	case outsideRow:
		return -s.caps[r.vertex] * s.perUnit, (s.g.Positive(r.vertex) + s.caps[r.vertex]) * s.perUnit
	case quotaRow:
		return -float64(s.quota(r).Most), float64(2 * len(s.quota(r).Members))
	default:
		return -1, 2
	}
}

// cancelled is the size of the terms that cancel in v's row: combine adds the
// repulsion to every coefficient, and takes it off the listed ones again.
func (s *rows) cancelled(v int32) float64 {
	if !s.g.Sized() {
		return s.g.Missing() * float64(s.g.Degree(v)+1)
	}
	total := s.g.Repulsion(v, v)
	neighbors, _ := s.g.Neighbors(v)
	for _, u := range neighbors {
		total += s.g.Repulsion(u, v)
	}
	return total
}

// coefficient is that of a variable in r. The cluster -1 stands for t.
func (s *rows) coefficient(r row, col column) float64 {
	switch {
	case col.cluster < 0:
		return r.slopeOfT()
	case r.kind == insideRow && r.cluster == col.cluster:
		return -s.g.Weight(r.vertex, col.vertex) * s.perUnit
	case r.kind == outsideRow && r.clusters>>col.cluster&1 == 1:
		return max(0, s.g.Weight(r.vertex, col.vertex)) * s.perUnit
	case r.kind == shareRow && r.vertex == col.vertex && col.cluster < r.cluster:
		return 1
	case r.kind == quotaRow && r.cluster == col.cluster && s.problem.Rules.Counts(col.vertex, r.vertex):
		return 1
	default:
		return 0
	}
}

// combine sets each variable's alpha to the sum of its coefficients in the rows,
// times the factors. Entries of vertices without a variable are left meaningless.
func (s *rows) combine(list []row, factors []float64) {
	g := s.g
	for j, c := range s.clusters {
		var everyone [2]float64 // what unlisted pairs add, by side
		for i, r := range list {
			if r.kind == insideRow && int(r.cluster) == j {
				everyone[g.Facing(r.vertex)] += factors[i] * s.perUnit * g.Missing() * g.Size(r.vertex)
			}
		}
		for _, w := range c.columns {
			c.alpha[w] = everyone[g.Side(w)] * g.Size(w)
		}
		s.work += len(c.columns) + len(list)
	}
	for i, r := range list {
		if factors[i] != 0 {
			s.scatter(r, factors[i])
		}
	}
}

func (s *rows) scatter(r row, factor float64) {
	if r.kind == quotaRow {
		for u := range s.counted(r) {
			s.clusters[r.cluster].alpha[u] += factor
		}
		return
	}
	g := s.g
	neighbors, weights := g.Neighbors(r.vertex)
	switch r.kind {
	case insideRow:
		alpha := s.clusters[r.cluster].alpha
		_, surplus, shift := g.Surplus(r.vertex)
		factor *= s.perUnit
		for k, w := range neighbors {
			alpha[w] -= factor * (surplus[k] + shift)
		}
		if !g.Bipartite() {
			alpha[r.vertex] -= factor * g.Repulsion(r.vertex, r.vertex)
		}
		s.work += len(neighbors)
	case outsideRow:
		for set := r.clusters; set != 0; set &= set - 1 {
			alpha := s.clusters[bits.TrailingZeros64(set)].alpha
			for k, w := range neighbors {
				alpha[w] += factor * s.perUnit * (weights[k] + math.Abs(weights[k])) / 2
			}
			s.work += len(neighbors)
		}
	case shareRow:
		for _, c := range s.clusters[:r.cluster] {
			c.alpha[r.vertex] += factor
		}
	default:
	}
}

// worst returns the most violated row and its excess, if that is above least.
// Rows with many terms count for less, as the point is nearer to them.
func (s *rows) worst(least float64) (worst row, score float64) {
	offer := func(r row, excess, terms float64) {
		if excess > least && excess*excess > score*score*terms {
			worst, score = r, excess/math.Sqrt(terms)
		}
	}
	offer(row{kind: floorRow}, floor-s.t, 1)
	for j, c := range s.clusters {
		for _, u := range c.members {
			offer(row{kind: insideRow, cluster: int32(j), vertex: u}, (s.errorInside(c, u)-s.caps[u])*s.perUnit-s.t, param.ErrorRowTerms)
		}
		for i := 0; j > 0 && i < len(c.columns); i++ {
			if u := c.columns[i]; c.x[u] > 0 && c.status[u] == free {
				r := row{kind: shareRow, cluster: int32(len(s.clusters)), vertex: u}
				offer(r, s.excess(r), 1)
			}
		}
		s.offerQuotas(int32(j), offer)
		s.work += 3*len(c.members) + len(c.columns) + 2*len(s.watched)
	}
	for _, u := range s.watched {
		if err, clusters := s.errorOutside(u); clusters != 0 && s.clusterOf[u] < 0 {
			offer(row{kind: outsideRow, vertex: u, clusters: clusters}, (err-s.caps[u])*s.perUnit-s.t, param.ErrorRowTerms)
		}
	}
	return worst, score
}

package branchcut

import (
	"cmp"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound/cuts"
)

// separation collects the rows that the point violates, from the separator and from a pool of earlier ones.
type separation struct {
	m         *cuts.Model
	separator *cuts.Separator
	// pool holds rows that were of use, the oldest first.
	pool         []*row
	pooled       map[uint64]*row
	poolLiterals int

	found []candidate
	seen  map[uint64]bool
}

type candidate struct {
	*row
	efficacy float64
}

func newSeparation(m *cuts.Model, seed uint64) *separation {
	s := &separation{m: m, separator: cuts.NewSeparator(m, seed), pooled: map[uint64]*row{}, seen: map[uint64]bool{}}
	s.separator.Least = CutViolation
	s.separator.Offer = func(c *cuts.Conflict, violation float64) {
		cut := &row{Row: m.Row(c, make([]cuts.Literal, 0, len(c.Apart)+len(c.Together)))}
		cut.key = cut.Key()
		s.consider(cmp.Or(s.pooled[cut.key], cut), violation)
	}
	return s
}

func (s *separation) consider(cut *row, violation float64) {
	if !s.seen[cut.key] && cut.Least > 0 {
		s.seen[cut.key], s.found = true, append(s.found, candidate{cut, violation / math.Sqrt(float64(len(cut.Literals)))})
	}
}

// keep puts a cut in the pool, whose older half goes when it is full.
func (s *separation) keep(cut *row) {
	if cut.Literals == nil || s.pooled[cut.key] != nil {
		return
	}
	s.pool, s.pooled[cut.key], s.poolLiterals = append(s.pool, cut), cut, s.poolLiterals+len(cut.Literals)
	if s.poolLiterals > PoolLiterals*len(s.m.Pairs) {
		for _, old := range s.pool[:len(s.pool)/2] {
			s.poolLiterals -= len(old.Literals)
			delete(s.pooled, old.key)
		}
		s.pool = slices.Delete(s.pool, 0, len(s.pool)/2)
	}
}

// find returns up to so many rows that are violated, the deepest first. If the
// point is integral and the budget's context lasts, there is one unless the point is a clustering.
func (s *separation) find(most int, budget *effort.Budget) []candidate {
	const tieBreak = 1e-4 // in favour of short cycles
	clear(s.seen)
	s.found = s.found[:0]
	for _, cut := range s.pool {
		if violation := s.m.Violation(&cut.Row); violation > CutViolation {
			s.consider(cut, violation)
		}
	}
	budget.Spend(2 * s.poolLiterals)
	s.separator.Load(budget)
	for v := int32(0); int(v) < s.m.N() && !budget.Cancelled(); v++ {
		s.separator.Quotas(v)
		s.separator.Stars(v, TreeStars)
		for range TreePartitions {
			s.separator.Partitions(v)
		}
		s.separator.Cycles(v, cuts.Reach{HopCost: tieBreak, Pairs: math.MaxInt, Rows: TreeCycles})
	}
	slices.SortStableFunc(s.found, func(a, b candidate) int { return cmp.Compare(b.efficacy, a.efficacy) })
	budget.Spend(300 * len(s.found))
	return s.found[:min(most, len(s.found))]
}

package graph

import (
	"context"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/memory"
)

// merge gives g its lists, with one entry for each pair at each of its vertices. They take over the stripes' memory.
func (s *stripes) merge(ctx context.Context, rule *pairRule, g *Graph) error {
	g.start = memory.Make[int](s.n + 1)
	count := len(s.start) - 1
	mergers := make([]*merger, g.team.Size())
	errs := make([]error, count)
	g.team.For(count, func(worker, stripe int) {
		if mergers[worker] == nil {
			mergers[worker] = &merger{stripes: s, rule: rule}
		}
		errs[stripe] = mergers[worker].mergeStripe(ctx, stripe, g.start[1:])
	})
	if i := slices.IndexFunc(errs, func(err error) bool { return err != nil }); i >= 0 {
		return errs[i]
	}
	accumulate(g.start)
	g.adjacent = closeGaps(s, s.other, g.start)
	if s.weight != nil {
		g.weight = closeGaps(s, s.weight, g.start)
	}
	return nil
}

// closeGaps moves the merged stripes together. If they fill less than three quarters of values, it copies them to a new
// array, so that the old one can be freed.
func closeGaps[T any](s *stripes, values []T, start []int) []T {
	closed := values[:start[s.n]]
	if len(closed) == len(values) {
		return closed
	}
	if 4*len(closed) < 3*len(values) {
		closed = memory.Make[T](len(closed))
	}
	for stripe := range len(s.start) - 1 {
		lo, hi := stripe<<s.shift, min(s.n, (stripe+1)<<s.shift)
		copy(closed[start[lo]:start[hi]], values[s.start[stripe]:])
	}
	return closed
}

// merger is one thread's scratch space for merging stripes.
type merger struct {
	*stripes
	rule *pairRule

	first   []int // by vertex of the stripe, into keys and weights
	keys    []sortKey
	weights []float64
	entries []float64 // of one pair
}

// sortKey has an end's stripes.other in its high half, and its index among its vertex's ends in its low half.
// So keys sort by the other vertex, and within a pair the entries above the diagonal come first.
type sortKey uint64

func (k sortKey) vertex() int { return int(k >> 33) }
func (k sortKey) below() bool { return k>>32&1 == 1 }
func (k sortKey) index() int  { return int(uint32(k)) }

// mergeStripe writes the lists of a stripe's vertices at the start of its room, and their lengths to degrees.
func (m *merger) mergeStripe(ctx context.Context, stripe int, degrees []int) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	m.groupByVertex(m.start[stripe], m.start[stripe+1])
	at, lowest := m.start[stripe], stripe<<m.shift
	for v := lowest; v < min(m.n, lowest+1<<m.shift); v++ {
		lo, hi := m.first[v-lowest], m.first[v-lowest+1]
		if lo&^pollMask != hi&^pollMask && ctx.Err() != nil { // one stripe may have most of the entries
			return ctx.Err()
		}
		end, err := m.mergeVertex(v, lo, hi, at)
		if err != nil {
			return err
		}
		degrees[v] = end - at
		at = end
	}
	return nil
}

// groupByVertex copies the ends lo..hi-1 to keys and weights, by a counting sort. See accumulate.
func (m *merger) groupByVertex(lo, hi int) {
	m.first = append(m.first[:0], make([]int, 1<<m.shift+2)...)
	for _, offset := range m.offset[lo:hi] {
		m.first[int(offset)+2]++
	}
	accumulate(m.first)
	m.keys = slices.Grow(m.keys[:0], hi-lo)[:hi-lo]
	if m.weight != nil {
		m.weights = slices.Grow(m.weights[:0], hi-lo)[:hi-lo]
	}
	for i := lo; i < hi; i++ {
		at := &m.first[int(m.offset[i])+1]
		m.keys[*at] = sortKey(uint32(m.other[i])) << 32
		if m.weight != nil {
			m.weights[*at] = m.weight[i]
		}
		*at++
	}
}

// mergeVertex writes the pairs of v, whose keys are lo..hi-1, starting at the slot at. It returns the slot after them.
func (m *merger) mergeVertex(v, lo, hi, at int) (end int, err error) {
	keys := m.keys[lo:hi]
	for i := range keys {
		keys[i] |= sortKey(i)
	}
	slices.Sort(keys)
	for i := 0; i < len(keys); {
		first := keys[i]
		u := first.vertex()
		m.entries = m.entries[:0]
		for ; i < len(keys) && keys[i].vertex() == u; i++ {
			m.entries = append(m.entries, weightAt(m.weights, lo+keys[i].index()))
		}
		w, listed, err := m.rule.weigh(min(u, v), max(u, v), m.entries, !first.below(), keys[i-1].below())
		if err != nil {
			return at, err
		}
		if !listed {
			continue
		}
		m.other[at] = int32(u)
		if m.weight != nil {
			m.weight[at] = w
		}
		at++
	}
	return at, nil
}

// settleUnmeasured makes the pairs that merge left as NaN weigh nothing. It drops them, or with keepListed gives them a
// weight of 0, which is needed if unlisted pairs weigh something.
func (g *Graph) settleUnmeasured(keepListed bool) {
	if g.weight == nil {
		return
	}
	kept, lo := 0, 0
	for u := range g.N() {
		hi := g.start[u+1]
		for i := lo; i < hi; i++ {
			w := g.weight[i]
			if math.IsNaN(w) {
				if !keepListed {
					continue
				}
				w = 0
			}
			g.adjacent[kept], g.weight[kept] = g.adjacent[i], w
			kept++
		}
		g.start[u+1] = kept
		lo = hi
	}
	g.adjacent, g.weight = g.adjacent[:kept], g.weight[:kept]
}

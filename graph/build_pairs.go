package graph

import (
	"context"
	"math/bits"

	"github.com/localcc/localcc/internal/base/memory"
	"github.com/localcc/localcc/internal/base/parallel"
)

// sortIntoPairs returns an unfinished graph (see finish) with the pairs of entries in any order. An entry has two ends,
// one at each of its vertices. The ends are first grouped by stripe, which is a range of vertices. Each stripe is then
// sorted, and the entries of each pair merged, in the cache of one thread.
func sortIntoPairs(ctx context.Context, in Entries, opts Options) (*Graph, error) {
	s, err := dealIntoStripes(ctx, in, opts)
	if err != nil {
		return nil, err
	}
	g := &Graph{rows: in.Shape.Rows, bipartite: in.Shape.Bipartite, team: opts.team}
	rule := &pairRule{opts: opts, mirrored: in.Matrix && !in.Shape.Bipartite, oneTriangle: s.oneTriangle}
	if err := s.merge(ctx, rule, g); err != nil {
		return nil, err
	}
	if opts.OmitNaN {
		g.settleUnmeasured(opts.missingFor(g.weight) > 0)
	}
	return g, nil
}

// stripes holds the ends of entries, grouped by stripe.
type stripes struct {
	n int
	// Vertex v is in stripe v>>shift.
	shift int
	// Stripe i has the ends from start[i] up to start[i+1].
	start []int
	// offset is the place of an end's vertex within its stripe.
	offset []uint16
	// other is the vertex at the other end, doubled, plus 1 for an entry below the diagonal. That may overflow, so it
	// is read as a uint32. Merging leaves the plain vertex.
	other  []int32
	weight []float64 // nil if all are 1
	// oneTriangle is set if the entries that are not 0 all lie on one side of the diagonal.
	oneTriangle bool
}

const (
	// leastPartEntries is the number of entries that is worth a task, or a stripe, of its own.
	leastPartEntries = 10_000
	// mostParts limits the parts into which the entries are divided. It is enough for some dozens of threads.
	mostParts = 128
	// mostStripes is about how many stripes can be filled at once without missing the cache. A huge graph has more, as
	// an offset has only 16 bits.
	mostStripes = 512
)

// part is what a first pass has found in a part of the entries.
type part struct {
	// ends first counts the part's ends in each stripe. After allocate, it says where the next of them goes.
	ends                   []int
	weighted, above, below bool
	err                    error
}

// dealIntoStripes is a counting sort, in which each part of the entries has its own room in each stripe.
func dealIntoStripes(ctx context.Context, in Entries, opts Options) (*stripes, error) {
	n := in.Shape.Vertices()
	if err := checkMemory(opts, n, 0); err != nil {
		return nil, err
	}
	tasks := 1 + in.count/leastPartEntries
	s := &stripes{n: n, shift: min(16, bits.Len(uint(n/min(tasks, mostStripes))))}
	s.start = make([]int, n>>s.shift+2)
	count := min(tasks, mostParts)
	parts := parallel.Map(opts.team, count, 1, func(i, _ int) part {
		p := part{ends: make([]int, len(s.start)-1)}
		p.err = in.each(ctx, opts, i, count, func(u, v int32, w float64) {
			p.ends[u>>s.shift]++
			p.ends[v>>s.shift]++
			p.weighted = p.weighted || w != 1
			p.above = p.above || w != 0 && u < v
			p.below = p.below || w != 0 && u > v
		})
		return p
	})
	if err := s.allocate(parts, opts); err != nil {
		return nil, err
	}
	return s, opts.team.Try(count, 1, func(i, _ int) error {
		next := parts[i].ends
		return in.each(ctx, opts, i, count, func(u, v int32, w float64) {
			below := int32(uint32(v-u) >> 31)
			s.put(next, u, v<<1|below, w)
			s.put(next, v, u<<1|below, w)
		})
	})
}

// allocate makes room for the ends that the parts have counted, or returns the first of their errors.
func (s *stripes) allocate(parts []part, opts Options) error {
	weighted, above, below := !opts.keepsOnes(), false, false
	for _, p := range parts {
		if p.err != nil {
			return p.err
		}
		weighted = weighted || p.weighted
		above = above || p.above
		below = below || p.below
	}
	s.oneTriangle = !above || !below
	ends := 0
	for stripe := range len(s.start) - 1 {
		for _, p := range parts {
			p.ends[stripe], ends = ends, ends+p.ends[stripe]
		}
		s.start[stripe+1] = ends
	}
	if err := checkMemory(opts, s.n, float64(ends/2)*bytesPerEntry); err != nil {
		return err
	}
	s.offset = memory.Make[uint16](ends)
	s.other = memory.Make[int32](ends)
	if weighted {
		s.weight = memory.Make[float64](ends)
	}
	return nil
}

func (s *stripes) put(next []int, v, other int32, w float64) {
	at := next[v>>s.shift]
	next[v>>s.shift]++
	s.offset[at] = uint16(v & (1<<s.shift - 1))
	s.other[at] = other
	if s.weight != nil {
		s.weight[at] = w
	}
}

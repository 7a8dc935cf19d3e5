package graph

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/localcc/localcc/internal/base/memory"
	"github.com/localcc/localcc/internal/base/parallel"
	"github.com/localcc/localcc/internal/base/sethash"
	"github.com/localcc/localcc/internal/base/vector"
)

// takeSymmetric returns an unfinished graph (see finish) with the rows of a CSR matrix that is valid and exactly
// symmetric. For any other input it returns nil. The much slower sortIntoPairs then builds the graph, or reports what
// is wrong with the input.
func takeSymmetric(ctx context.Context, in Entries, opts Options) (*Graph, error) {
	n, count := in.Shape.Rows, len(in.indices)
	if count == 0 || !in.Matrix || in.Shape.Bipartite || opts.Weigh != nil || !in.spansIndices() {
		return nil, nil
	}
	if fits := checkMemory(opts, n, float64(count)*bytesPerEntry) == nil; !fits {
		return nil, nil // it may still fit, as count includes zeros and the diagonal
	}
	s := symmetricRows{in: in, opts: opts, salt: rand.Uint64(), start: memory.Make[int](n + 1)}
	blocks := parallel.Map(opts.team, n, blockVertices(n, count), func(lo, hi int) rowsFound {
		if ctx.Err() != nil {
			return rowsFound{invalid: true}
		}
		return s.inspect(lo, hi)
	})
	var all rowsFound
	for _, block := range blocks {
		all.invalid = all.invalid || block.invalid
		all.weighted = all.weighted || block.weighted
		all.imbalance += block.imbalance
	}
	if all.invalid || all.imbalance != 0 {
		return nil, ctx.Err()
	}
	accumulate(s.start)
	return s.graph(all.weighted), nil
}

// symmetricRows reads the rows of a square CSR matrix.
type symmetricRows struct {
	in   Entries
	opts Options
	// salt is random, so that no matrix is likelier than another to be mistaken for a symmetric one.
	salt uint64
	// start has the number of row v's pairs at v+1, until it is accumulated.
	start []int
}

// rowsFound is what inspect has found in a range of rows.
type rowsFound struct {
	invalid bool
	// weighted is set if a pair's entry is not 1.
	weighted bool
	// imbalance adds a hash of each entry above the diagonal, and subtracts that of each entry below. Over all rows it
	// is 0 if the matrix is symmetric. For any other matrix, the chance of a 0 is about one in 2^64. Looking up each
	// mirror entry would be certain, but takes ten times as long.
	imbalance uint64
}

// inspect checks the rows lo..hi-1, and counts their pairs.
func (s *symmetricRows) inspect(lo, hi int) (found rowsFound) {
	var buffer []float64
	for u := lo; u < hi; u++ {
		first, end := int(s.in.offsets[u]), int(s.in.offsets[u+1])
		if first < 0 || first > end || end > len(s.in.indices) {
			return rowsFound{invalid: true}
		}
		var entries []float64
		if s.in.values != nil {
			entries = s.in.values.read(&buffer, first, end)
		}
		previous, pairs := -1, 0
		for i, column := range s.in.indices[first:end] {
			v, w := int(column), weightAt(entries, i)
			if v <= previous || v >= s.in.Shape.Columns {
				return rowsFound{invalid: true}
			}
			previous = v
			if !s.isPair(u, v, w) {
				continue
			}
			pairs++
			above := vector.Bit(v > u)
			hash := sethash.Mix(s.salt ^ uint64(min(u, v))<<32 ^ uint64(max(u, v)))
			if w != 1 {
				found.weighted = true
				found.invalid = found.invalid || !finite(w)
				hash = sethash.Mix(hash ^ math.Float64bits(w))
			}
			found.imbalance += hash * (2*above - 1)
		}
		s.start[u+1] = pairs
	}
	return found
}

// isPair is false on the diagonal, and for a zero unless there is a threshold.
func (s *symmetricRows) isPair(u, v int, entry float64) bool {
	return u != v && (entry != 0 || s.opts.Threshold != nil)
}

// weigh returns the weight of a pair whose two entries are equal.
func (s *symmetricRows) weigh(entry float64) float64 {
	if s.opts.Symmetrize == Sum {
		entry += entry
	}
	return s.opts.signed(entry)
}

// graph returns the graph of the inspected rows. It uses the caller's arrays where Borrow is set and they need no
// change, and writes new ones otherwise.
func (s *symmetricRows) graph(weighted bool) *Graph {
	in, n := s.in, s.in.Shape.Rows
	g := &Graph{rows: n, start: s.start, team: s.opts.team}
	borrows := s.opts.Borrow && g.Slots() == len(in.indices)
	var adjacent []int32
	var weight []float64
	g.adjacent = in.indices
	if !borrows {
		adjacent = memory.Make[int32](g.Slots())
		g.adjacent = adjacent
	}
	doubles, areDoubles := in.values.(typed[float64])
	switch {
	case !weighted && s.weigh(1) == 1:
	case borrows && areDoubles && s.opts.keepsSymmetric():
		g.weight = doubles
	default:
		weight = memory.Make[float64](g.Slots())
		g.weight = weight
	}
	if adjacent != nil || weight != nil {
		g.InBlocks(func(lo, hi int32) { s.write(int(lo), int(hi), adjacent, weight) })
	}
	return g
}

// write fills the lists of the rows lo..hi-1, in those of the two arrays that are not nil.
func (s *symmetricRows) write(lo, hi int, adjacent []int32, weight []float64) {
	var buffer []float64
	at := s.start[lo]
	for u := lo; u < hi; u++ {
		first, end := int(s.in.offsets[u]), int(s.in.offsets[u+1])
		var entries []float64
		if s.in.values != nil {
			entries = s.in.values.read(&buffer, first, end)
		}
		for i, v := range s.in.indices[first:end] {
			entry := weightAt(entries, i)
			if !s.isPair(u, int(v), entry) {
				continue
			}
			if adjacent != nil {
				adjacent[at] = v
			}
			if weight != nil {
				weight[at] = s.weigh(entry)
			}
			at++
		}
	}
}

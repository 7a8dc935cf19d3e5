package graph

import (
	"context"
	"math"
	"slices"
)

// merge leaves one entry for each pair, with its final weight, and sorts each bucket.
func (b *buckets) merge(ctx context.Context, rule *pairRule) error {
	var (
		keys    []sortKey
		weights []float64 // a copy of the bucket's, as those are overwritten
		entries []float64 // of one pair
	)
	kept, lo := 0, 0
	for u := range len(b.start) - 1 {
		hi := b.start[u+1]
		// Poll after so many vertices, and also after so many entries, as a few vertices may have them all.
		if (u&pollMask == 0 || lo&^pollMask != hi&^pollMask) && ctx.Err() != nil {
			return ctx.Err()
		}
		keys = keys[:0]
		for i, other := range b.other[lo:hi] {
			keys = append(keys, sortKey(other)<<32|sortKey(i))
		}
		slices.Sort(keys)
		if b.weight != nil {
			weights = append(weights[:0], b.weight[lo:hi]...)
		}
		for i := 0; i < len(keys); {
			first := keys[i]
			v := first.vertex()
			entries = entries[:0]
			for ; i < len(keys) && keys[i].vertex() == v; i++ {
				entries = append(entries, weightAt(weights, keys[i].index()))
			}
			last := keys[i-1]
			w, listed, err := rule.weigh(u, int(v), entries, !first.below(), last.below())
			if err != nil {
				return err
			}
			if !listed {
				continue
			}
			b.other[kept] = v
			if b.weight != nil {
				b.weight[kept] = w
			}
			kept++
		}
		b.start[u+1] = kept
		lo = hi
	}
	b.truncate(kept)
	return nil
}

// sortKey has an entry's buckets.other in its high half, and its index within the bucket in its low half.
// So keys sort by vertex, and within a pair the entries above the diagonal come first.
type sortKey uint64

func (k sortKey) vertex() uint32 { return uint32(k >> 33) }
func (k sortKey) below() bool    { return k>>32&1 == 1 }
func (k sortKey) index() int     { return int(uint32(k)) }

// settleUnmeasured makes the pairs that merge left as NaN weigh nothing. They have
// to stay listed for that only if unlisted pairs weigh something.
func (b *buckets) settleUnmeasured(keepListed bool) {
	if b.weight == nil {
		return
	}
	kept, lo := 0, 0
	for u := range len(b.start) - 1 {
		hi := b.start[u+1]
		for i := lo; i < hi; i++ {
			w := b.weight[i]
			if math.IsNaN(w) {
				if !keepListed {
					continue
				}
				w = 0
			}
			b.other[kept], b.weight[kept] = b.other[i], w
			kept++
		}
		b.start[u+1] = kept
		lo = hi
	}
	b.truncate(kept)
}

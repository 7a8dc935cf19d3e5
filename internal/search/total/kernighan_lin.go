package total

import (
	"math"

	"github.com/localcc/localcc/internal/base/heap"
)

// chain is the scratch space of Kernighan and Lin's moves: vertices leave one cluster for another, the
// best first and even at a loss, and the best prefix of that sequence is kept (Keuper et al., 2015).
type chain struct {
	// hold is what it costs each vertex to leave its cluster, as of the start of a pass.
	hold []float64
	// pull is what a vertex gains from its pairs with those that have left, and lead what
	// its pairs with the target are worth, once that is known.
	pull, lead []float64
	state      []uint8
	// swept counts the chains of this pass that have moved each vertex.
	swept   []int32
	touched []int32
	moved   []int32
	queue   heap.Max[int32]
}

// chainTolerance is the share of the weights in a chain's gain that may be rounding error.
const chainTolerance = 1e-9

// The states of a vertex in a chain.
const (
	untouched = iota
	estimated
	priced
	left
)

// kernighanLin starts a chain at each vertex that is not firmly placed. A chain ends after so many moves without a gain.
// It is for a Plain total.
func (s *LocalMoving) kernighanLin(patience int) {
	n := len(s.labels)
	if s.chain == nil {
		s.chain = &chain{hold: make([]float64, n), pull: make([]float64, n), lead: make([]float64, n), state: make([]uint8, n), swept: make([]int32, n)}
	}
	clear(s.chain.swept)
	type start struct{ vertex, target int32 }
	var starts []start
	for v := int32(0); int(v) < n && !s.budget.Out(); v++ {
		s.price([]int32{v}, nil, math.Inf(1))
		s.chain.hold[v] = -s.costs[0]
		if len(s.options) == 1 {
			continue
		}
		// A vertex without errors starts no chain, as every gain mends some violated pair.
		best := 1 + s.rng.Choose(s.costs[1:], ChainTemperature*s.unit)
		if s.options[best] != alone || s.chain.hold[v] < s.pairWeight*s.g.Positive(v)*(1-chainTolerance) {
			starts = append(starts, start{v, s.options[best]})
		}
	}
	until := s.budget.Left() - int64(ChainWork*(s.g.Pairs()+2*n))
	for i := 0; i < len(starts) && s.budget.Left() > until && !s.budget.Out(); i++ {
		j := i + s.rng.Below(len(starts)-i)
		starts[i], starts[j] = starts[j], starts[i]
		if v, to := starts[i].vertex, starts[i].target; to != s.labels[v] && s.chain.swept[v] < ChainVisits && (to == alone || !s.empty(to)) {
			s.growChain(v, to, patience)
		}
	}
}

// growChain moves v, and the vertices that best follow it, to a cluster if that gains. A vertex
// queues by an estimate that needs no look at its pairs, so hubs are seldom priced.
func (s *LocalMoving) growChain(v, to int32, patience int) {
	c, from, repulsion := s.chain, s.labels[v], s.g.Missing()*s.pairWeight
	var goneSize, targetSize, gain, bestGain, turnover float64
	if to != alone {
		targetSize = s.clusters[to].rows.size
	}
	worth := func(u int32) float64 {
		return c.lead[u] - c.hold[u] + 2*c.pull[u] - repulsion*s.g.Size(u)*(targetSize+2*goneSize)
	}
	best := 0
	c.queue, c.moved, c.touched, c.state[v] = c.queue[:0], c.moved[:0], append(c.touched[:0], v), estimated
	for c.queue.Push(worth(v), v); len(c.queue) > 0 && len(c.moved) < best+patience && !s.budget.Out(); {
		_, u := c.queue.Pop()
		if c.state[u] == left {
			continue
		}
		neighbors, surplus, shift := s.g.Surplus(u)
		if s.budget.Spend(4*len(neighbors) + 30); c.state[u] == estimated {
			own, target := 0.0, 0.0
			for i, x := range neighbors {
				switch s.labels[x] {
				case from:
					own += surplus[i] + shift
				case to:
					target += surplus[i] + shift
				}
			}
			c.hold[u] = own*s.pairWeight - repulsion*s.g.Size(u)*(s.clusters[from].rows.size-s.g.Size(u))
			c.lead[u], c.state[u] = target*s.pairWeight, priced
		}
		if len(c.queue) > 0 && worth(u) < c.queue.Top() {
			c.queue.Push(worth(u), u)
			continue
		}
		gain, turnover = gain+worth(u), turnover+math.Abs(c.hold[u])+math.Abs(c.lead[u])
		c.state[u], c.moved, goneSize = left, append(c.moved, u), goneSize+s.g.Size(u)
		c.swept[u]++
		if gain > bestGain+chainTolerance*turnover {
			best, bestGain = len(c.moved), gain
		}
		for i, x := range neighbors {
			if s.labels[x] != from || c.state[x] == left {
				continue
			}
			if c.state[x] == untouched {
				c.state[x], c.touched = estimated, append(c.touched, x)
			}
			if c.pull[x] += (surplus[i] + shift) * s.pairWeight; surplus[i]+shift > 0 {
				c.queue.Push(worth(x), x)
				s.budget.Spend(15)
			}
		}
	}
	for _, u := range c.touched {
		c.state[u], c.pull[u], c.lead[u] = untouched, 0, 0
	}
	if best == 0 {
		return
	}
	s.move(c.moved[:best], to)
	for _, u := range c.moved[:best] {
		s.enqueue(u)
		s.enqueueAround(u)
	}
	s.descend()
}

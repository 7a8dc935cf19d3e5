package total

import (
	"math"

	"github.com/localcc/localcc/internal/base/heap"
)

// A chain is a sequence of Kernighan and Lin's moves. Vertices leave one cluster, the source, for one other, the
// destination. The best goes first, even at a loss, and the best prefix of the sequence is kept (Keuper et al., 2015).
// The clustering changes only once that prefix is known. Chains are for a plain total.

const (
	// chainWork is the work of a pass, for each unit of size.
	chainWork = 40
	// chainVisits keeps long chains from being repeated: a vertex that has departed so often starts no chain.
	chainVisits = 2
)

// chainTolerance is the share of the weights in a chain's gain that may be rounding error.
const chainTolerance = 1e-9

// The states of a vertex in a chain.
const (
	untouched = iota
	estimated // queued, though its own pairs have not been looked at
	priced    // its leaveCost and toDestination are exact
	departed
)

// chain is the scratch space for growing chains. The lists down to visits are by vertex.
type chain struct {
	// leaveCost is what it costs to leave the source for a new cluster. Until the vertex is priced, it may be outdated.
	leaveCost []float64
	// toDestination is the affinity to the destination once the vertex is priced, and 0 before.
	toDestination []float64
	// toDeparted is the affinity to the vertices that have departed.
	toDeparted []float64
	state      []uint8
	// visits counts the chains of this pass in which the vertex departed.
	visits []int32

	touched  []int32 // the vertices whose state is to be reset
	sequence []int32 // the departed vertices, in order
	queue    heap.Max[int32]
}

func newChain(n int) *chain {
	return &chain{
		leaveCost:     make([]float64, n),
		toDestination: make([]float64, n),
		toDeparted:    make([]float64, n),
		state:         make([]uint8, n),
		visits:        make([]int32, n),
	}
}

func (c *chain) touch(v int32) {
	if c.state[v] == untouched {
		c.state[v] = estimated
		c.touched = append(c.touched, v)
	}
}

func (c *chain) reset() {
	for _, v := range c.touched {
		c.state[v] = untouched
		c.toDestination[v] = 0
		c.toDeparted[v] = 0
	}
	c.touched = c.touched[:0]
	c.sequence = c.sequence[:0]
	c.queue = c.queue[:0]
}

// chainStart is the first move of a chain.
type chainStart struct{ vertex, destination int32 }

// kernighanLin is a pass of chains from starts in random order. A chain ends after so many moves without a gain.
func (s *LocalMoving) kernighanLin(patience int) {
	n := len(s.labels)
	if s.chain == nil {
		s.chain = newChain(n)
	}
	clear(s.chain.visits)
	starts := s.chainStarts()
	reserve := s.budget.Left() - int64(chainWork*s.size())
	for i := 0; i < len(starts) && s.budget.Left() > reserve && !s.budget.Out(); i++ {
		j := i + s.rng.Below(len(starts)-i)
		starts[i], starts[j] = starts[j], starts[i]
		v, to := starts[i].vertex, starts[i].destination
		outdated := to == s.labels[v] || to != alone && s.empty(to)
		if outdated || s.chain.visits[v] >= chainVisits {
			continue
		}
		cell := s.growChain(v, to, patience)
		if len(cell) == 0 {
			continue
		}
		s.move(cell, to)
		for _, u := range cell {
			s.queue.push(u)
			s.enqueueAround(u)
		}
		s.descend()
	}
}

// chainStarts draws a destination for each vertex that is worth starting from. It also sets every leaveCost.
func (s *LocalMoving) chainStarts() (starts []chainStart) {
	for v := int32(0); int(v) < len(s.labels) && !s.budget.Out(); v++ {
		options, costs, _, _ := s.price([]int32{v}, nil, math.Inf(1))
		s.chain.leaveCost[v] = -costs[0]
		if len(options) == 1 {
			continue
		}
		// A little heat lets a chain try a destination other than the best.
		choice := 1 + s.rng.Choose(costs[1:], coolestStart*s.unit)
		// Every gain mends some violated pair, so a vertex without errors need not start a chain.
		hasErrors := s.chain.leaveCost[v] < s.pairWeight*s.g.Positive(v)*(1-chainTolerance)
		if options[choice] != alone || hasErrors {
			starts = append(starts, chainStart{v, options[choice]})
		}
	}
	return starts
}

// growChain returns the prefix that gains most of a chain that starts with v, which is empty if none gains.
// A vertex is queued by an estimate that needs no look at its pairs, so hubs are seldom priced.
func (s *LocalMoving) growChain(v, to int32, patience int) []int32 {
	c := s.chain
	from := s.labels[v]
	repulsion := s.g.Missing() * s.pairWeight
	var departedSize, destinationSize float64
	if to != alone {
		destinationSize = s.clusters[to].rows.size
	}
	// The departed vertices count twice: u no longer leaves them behind, and finds them at the destination.
	gainOf := func(u int32) float64 {
		listed := c.toDestination[u] - c.leaveCost[u] + 2*c.toDeparted[u]
		return listed - repulsion*s.g.Size(u)*(destinationSize+2*departedSize)
	}

	c.reset()
	c.touch(v)
	c.queue.Push(gainOf(v), v)
	var gain, bestGain, magnitude float64
	bestLength := 0
	for len(c.queue) > 0 && len(c.sequence) < bestLength+patience && !s.budget.Out() {
		_, u := c.queue.Pop()
		if c.state[u] == departed {
			continue
		}
		neighbors, surplus, shift := s.g.Surplus(u)
		s.budget.Spend(4*len(neighbors) + 30)
		if c.state[u] == estimated {
			inSource, inDestination := s.sumSurpluses(neighbors, surplus, shift, from, to)
			size := s.g.Size(u)
			c.leaveCost[u] = inSource*s.pairWeight - repulsion*size*(s.clusters[from].rows.size-size)
			c.toDestination[u] = inDestination * s.pairWeight
			c.state[u] = priced
		}
		if len(c.queue) > 0 && gainOf(u) < c.queue.Top() {
			c.queue.Push(gainOf(u), u)
			continue
		}

		gain += gainOf(u)
		magnitude = magnitude + math.Abs(c.leaveCost[u]) + math.Abs(c.toDestination[u])
		departedSize += s.g.Size(u)
		c.state[u] = departed
		c.sequence = append(c.sequence, u)
		c.visits[u]++
		if gain > bestGain+chainTolerance*magnitude {
			bestLength, bestGain = len(c.sequence), gain
		}

		for i, x := range neighbors {
			if s.labels[x] != from || c.state[x] == departed {
				continue
			}
			c.touch(x)
			c.toDeparted[x] += (surplus[i] + shift) * s.pairWeight
			if surplus[i]+shift > 0 {
				c.queue.Push(gainOf(x), x)
				s.budget.Spend(15)
			}
		}
	}
	return c.sequence[:bestLength]
}

// sumSurpluses adds up a vertex's pairs, as graph.Surplus gives them, with the members of each of two clusters.
func (s *LocalMoving) sumSurpluses(neighbors []int32, surplus []float64, shift float64, a, b int32) (inA, inB float64) {
	for i, u := range neighbors {
		switch s.labels[u] {
		case a:
			inA += surplus[i] + shift
		case b:
			inB += surplus[i] + shift
		}
	}
	return inA, inB
}

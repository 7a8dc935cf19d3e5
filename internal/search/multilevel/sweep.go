package multilevel

import (
	"math"

	"github.com/localcc/localcc/internal/base/sethash"
	"github.com/localcc/localcc/internal/base/vector"
)

// A sweep offers a move to each of some vertices, a batch at a time. The threads choose the moves of a batch side by
// side, while nothing changes. One thread then makes them in order, if they still gain at the clusters' present masses.
// It does not count the affinities again, as few vertices have a neighbour in their own batch.
type sweep struct {
	search *Search
	level  *level
	*clustering
	// within is nil for local moving. In a refinement, the embedded clustering holds the cells, and within holds the
	// cluster of each vertex. Then only the vertices that are alone move, and only to a cell of their own cluster. A
	// cell has the number of the vertex that it began with, so within also gives the cluster of a cell.
	within []int32
	salt   uint64 // seeds the method random

	// gain is that of the last run.
	gain float64
	// moved lists the vertices that have moved, and refused those whose move an earlier one had spoilt.
	moved, refused []int32
}

// proposal is a move that has been chosen but not yet made.
type proposal struct {
	vertex, to int32
	// lead is the affinity to the new cluster, less that to the old one and a margin for rounding.
	lead float64
}

const (
	// fewestBatches is the least number of batches in a sweep, so that two neighbours are seldom in the same one.
	fewestBatches = 32
	// longestBatch keeps the proposals in cache, and has a task for each of some dozens of threads.
	longestBatch = 2048
	// taskSlots is the size of a task. It takes a few microseconds, which is worth handing to another thread.
	taskSlots = 1000
	// sharedTasks is the fewest tasks for which a batch uses the team. A smaller batch is quicker on one thread, as the
	// others would have to fetch the changed labels and masses into their caches.
	sharedTasks = 8
)

// sweepWork is the work of a sweep for each unit of a level's size.
const sweepWork = 3

// run offers a move to each vertex of a list, in that order.
func (s *sweep) run(vertices []int32) {
	search := s.search
	s.gain = 0
	s.moved = s.moved[:0]
	s.refused = s.refused[:0]
	batchLength := min(1+len(vertices)/fewestBatches, longestBatch)
	taskLength := s.level.taskLength(taskSlots)
	search.proposals = resized(search.proposals, batchLength)
	search.outcomes = resized(search.outcomes, batchLength/taskLength+1)
	team := search.team
	if batchLength < sharedTasks*taskLength {
		team = nil
	}
	var batch []int32
	task := func(worker, lo, hi int) {
		search.outcomes[lo/taskLength] = s.propose(search.worker(worker), batch[lo:hi], search.proposals[lo:lo:hi])
	}
	for len(vertices) > 0 && !search.budget.Out() {
		batch = vertices[:min(len(vertices), batchLength)]
		vertices = vertices[len(batch):]
		team.Blocks(len(batch), taskLength, task)
		for lo := 0; lo < len(batch); lo += taskLength {
			found := search.outcomes[lo/taskLength]
			search.budget.Spend(found.work)
			for _, p := range search.proposals[lo:][:found.proposals] {
				s.apply(p)
			}
		}
	}
}

// outcome is the number of proposals that a task has written, and the work that it took.
type outcome struct{ proposals, work int }

// propose appends the moves of some vertices to proposals, which has room for them all.
func (s *sweep) propose(w *worker, vertices []int32, proposals []proposal) outcome {
	l := s.level
	if s.within != nil {
		w.singles = resized(w.singles, len(vertices))
		count := uint64(0)
		for _, v := range vertices {
			w.singles[count] = v
			count += vector.Bit(s.counts[s.labels[v]] == 1)
		}
		vertices = w.singles[:count]
	}
	l.prefetchVertices(vertices)
	l.prefetchLists(vertices)
	slots := 0
	for i, v := range vertices {
		if i+1 < len(vertices) {
			l.prefetchLabels(vertices[i+1], s.labels)
		}
		slots += l.degree(v)
		if p := s.choose(w, v); p.to != s.labels[v] {
			proposals = append(proposals, p)
		}
	}
	return outcome{len(proposals), sweepWork * (slotsPerVertex*len(vertices) + slots)}
}

// tieMargin favours staying put, so that rounding error cannot make a search loop.
const tieMargin = 1e-12

// choose returns the best move of v, which may be to its own cluster.
func (s *sweep) choose(w *worker, v int32) proposal {
	l, masses := s.level, s.masses
	own, m := s.labels[v], l.masses[v]
	outward, affinity := w.gather(l, v, s.labels)
	attraction := 0.0
	for _, surplus := range outward.surpluses {
		affinity -= surplus
		attraction += math.Abs(surplus)
	}
	affinity += tieMargin * (math.Abs(affinity) + attraction)
	best := proposal{v, own, 0}
	most := affinity - m.repulsion(masses[own].minus(m))
	if most < 0 {
		best = proposal{v, alone, -affinity}
		most = 0
	}
	if attraction <= most { // most vertices end here
		return best
	}
	if l.n() > cachedVertices {
		vector.Prefetch(masses, outward.clusters)
	}
	w.reserve(len(outward.clusters))
	w.add(outward)
	sums := w.drain(outward)
	for i, cluster := range sums.clusters {
		other := sums.surpluses[i]
		if other <= most { // spares a read of the mass
			continue
		}
		worth := other - m.repulsion(masses[cluster])
		if s.within != nil {
			worth *= 1 + cellNoise*s.random(v, cluster)
		}
		if worth > most && s.allows(w, v, cluster) {
			best = proposal{v, cluster, other - affinity}
			most = worth
		}
	}
	return best
}

// cellNoise is the share by which joining a cell may be overrated, so that each cycle forms other cells.
const cellNoise = 0.1

// random is uniform on [0, 1), and the same whichever thread asks.
func (s *sweep) random(v, cluster int32) float64 {
	return float64(int64(sethash.Mix(s.salt^uint64(v)<<32^uint64(cluster))>>11)) * 0x1p-53
}

// allows reports whether v may join a cluster, or in a refinement a cell. A cell needs no check of the quotas, as any
// part of an allowed cluster is allowed.
func (s *sweep) allows(w *worker, v, cluster int32) bool {
	if s.within != nil {
		return s.within[cluster] == s.within[v]
	}
	return w.occupancy == nil || w.occupancy.Admits(s.level.members.Members(v), cluster)
}

// apply makes a move, unless the earlier ones of its batch have spoilt it.
func (s *sweep) apply(p proposal) {
	v, own, m := p.vertex, s.labels[p.vertex], s.level.masses[p.vertex]
	gain := p.lead + m.repulsion(s.masses[own].minus(m))
	possible := s.counts[own] > 1
	if p.to != alone {
		gain -= m.repulsion(s.masses[p.to])
		possible = s.counts[p.to] > 0 && (s.within == nil || s.counts[own] == 1)
	}
	occupancy := s.search.occupancy
	hasQuotas := occupancy != nil && s.within == nil
	if hasQuotas && p.to != alone {
		possible = possible && occupancy.Admits(s.level.members.Members(v), p.to)
	}
	if !possible || gain <= 0 {
		s.refused = append(s.refused, v)
		return
	}
	to := s.move(v, m, p.to)
	s.gain += gain
	s.moved = append(s.moved, v)
	if hasQuotas {
		for _, u := range s.level.members.Members(v) {
			occupancy.Move(u, own, to)
		}
	}
}

package minimax

import (
	"cmp"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/exact/minimax/nodelp"
)

// candidate is a vertex to probe.
type candidate struct {
	vertex int32
	// cluster is the one place that an unused candidate is probed in; none is outside them all.
	cluster int32
	score   float64
	// ifOut is how far it would be above its cap outside every open cluster, at the LP's point.
	ifOut float64
}

// candidates are a node's vertices to probe, the most promising first.
type candidates struct {
	// hubs are badly off both inside and outside the clusters, so that every branch gains.
	hubs []candidate
	// misplaced are split, or above their caps where the point has them. There are none once it is a solution.
	misplaced []candidate
	// unused would be above their caps somewhere else. To rule that out brings in their rows.
	unused []candidate
}

// whole is how near a share must be to 0 or 1 to count as that.
const whole = 1e-6

func positive(x float64) float64 {
	if x > 0 {
		return x
	}
	return 0
}

func (t *tree) listCandidates() {
	list := &t.candidates
	list.hubs, list.misplaced, list.unused = list.hubs[:0], list.misplaced[:0], list.unused[:0]
	for _, u := range t.vertices {
		if t.undecided(u) {
			t.consider(u)
		}
	}
	t.work += 20*len(t.vertices)*len(t.clusters) + 50*(len(list.hubs)+len(list.misplaced)+len(list.unused))
	for _, part := range [3]*[]candidate{&list.hubs, &list.misplaced, &list.unused} {
		slices.SortFunc(*part, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	}
	list.hubs = list.hubs[:min(len(list.hubs), ProbedHubs)]
}

func (t *tree) consider(u int32) {
	height, list := t.lp.Height(), &t.candidates
	load, ifIn, share, excess, misplaced := 0.0, math.Inf(1), 0.0, 0.0, false
	unused := candidate{vertex: u, cluster: none}
	for j, c := range t.clusters {
		if load += c.loadAt(u); c.status[u] != free {
			continue
		}
		x, above := c.x[u], (t.errorInside(c, u)-t.caps[u])*t.perUnit
		ifIn, share, excess = min(ifIn, above), share+x, excess+x*positive(above-height)
		if x > whole { // the LP has no rows for blocks
			misplaced = misplaced || above > whole || x < 1-whole || t.problem.Rules.Block(u) != nil
		} else if above > unused.score {
			unused.cluster, unused.score = int32(j), above
		}
	}
	ifOut := (load - t.caps[u]) * t.perUnit
	if unused.ifOut = ifOut; unused.cluster == none {
		unused.score = ifOut
	}
	if misplaced || share < 1-whole && ifOut > whole {
		// Being in raises the height by about the excess, and being out by what the point gains from the vertex.
		score := excess*(1+ReducedCostWeight*t.lp.ReducedCost(t.columnOf[u], nodelp.None)) +
			OutsideWeight*positive(ifIn-height)*positive(ifOut-height)
		list.misplaced = append(list.misplaced, candidate{u, none, score, ifOut})
	} else if unused.score > 0 {
		list.unused = append(list.unused, unused)
	}
	if t.isWatched[u] {
		list.hubs = append(list.hubs, candidate{u, none, ifIn + t.competition/2*ifOut, ifOut})
	}
}

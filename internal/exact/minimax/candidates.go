package minimax

import (
	"cmp"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/exact/minimax/nodelp"
)

const (
	// probedHubs is how many hubs a node probes.
	probedHubs = 4
	// reducedCostWeight weighs, in the score of a misplaced vertex, what its leaving would cost the other vertices.
	reducedCostWeight = 5
	// outsideWeight weighs, in that score, what its leaving would cost the vertex itself.
	outsideWeight = 0.1
)

// shareTolerance is how near a share must be to 0 or 1, or a row to 0, to count as that.
const shareTolerance = 1e-6

// candidate is a vertex to probe.
type candidate struct {
	vertex int32
	// cluster is the one place in which a wellPlaced candidate is probed. none is outside all open clusters.
	cluster int32
	score   float64
	// excessOutside is how far the vertex would be above its cap outside all open clusters, at the LP's shares.
	excessOutside float64
}

// candidates are the free vertices that a node probes. Each list has the highest score first.
type candidates struct {
	// hubs are badly off both inside and outside the open clusters, so that every branch raises the height.
	hubs []candidate
	// misplaced have a fractional share, or are above their caps where the LP has them.
	misplaced []candidate
	// wellPlaced are within their caps where the LP has them, but would not be in some other place.
	wellPlaced []candidate
}

// positivePart is max(x, 0), but quicker, and 0 for NaN.
func positivePart(x float64) float64 {
	if x > 0 {
		return x
	}
	return 0
}

func (t *tree) listCandidates() {
	d, lists := t.domain, &t.candidates
	lists.hubs = lists.hubs[:0]
	lists.misplaced = lists.misplaced[:0]
	lists.wellPlaced = lists.wellPlaced[:0]
	for _, u := range t.relaxation.vertices {
		if d.isFree(u) {
			t.classify(u)
		}
	}
	d.work += 20 * len(t.relaxation.vertices) * len(d.clusters)
	for _, list := range [3][]candidate{lists.hubs, lists.misplaced, lists.wellPlaced} {
		slices.SortFunc(list, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
		d.work += 50 * len(list)
	}
	lists.hubs = lists.hubs[:min(len(lists.hubs), probedHubs)]
}

// classify adds a free vertex to the lists of candidates that it belongs in.
// An excess here is the amount by which its error would be above its cap, in the LP's scale.
func (t *tree) classify(u int32) {
	d, r, lists := t.domain, t.relaxation, &t.candidates
	height := r.lp.Height()
	var (
		load         float64
		share        float64       // in all the clusters in which u is free
		aboveHeight  float64       // the sum over those clusters of its share times its excess over the height
		excessInside = math.Inf(1) // the least in any of them
		misplaced    bool
		elsewhere    = candidate{vertex: u, cluster: none} // the worst of the places that have no share of u
	)
	for j, c := range d.clusters {
		load += c.loadAt(u)
		if c.status[u] != free {
			continue
		}
		x := c.x[u]
		excess := (d.errorInside(c, u) - d.caps[u]) * r.scale
		share += x
		aboveHeight += x * positivePart(excess-height)
		excessInside = min(excessInside, excess)
		if x > shareTolerance {
			// The LP has no rows for blocks, so only a branching can bring in the rest of u's block.
			if excess > shareTolerance || x < 1-shareTolerance || d.problem.Rules.Block(u) != nil {
				misplaced = true
			}
		} else if excess > elsewhere.score {
			elsewhere.cluster = int32(j)
			elsewhere.score = excess
		}
	}
	excessOutside := (load - d.caps[u]) * r.scale
	elsewhere.excessOutside = excessOutside
	if elsewhere.cluster == none {
		elsewhere.score = excessOutside
	}
	scored := func(score float64) candidate {
		return candidate{vertex: u, cluster: none, score: score, excessOutside: excessOutside}
	}
	if misplaced || share < 1-shareTolerance && excessOutside > shareTolerance {
		// Putting u in raises the height by about aboveHeight, and putting it out by about its reduced cost.
		score := aboveHeight*(1+reducedCostWeight*r.lp.ReducedCost(r.columnOf[u], nodelp.None)) +
			outsideWeight*positivePart(excessInside-height)*positivePart(excessOutside-height)
		lists.misplaced = append(lists.misplaced, scored(score))
	} else if elsewhere.score > 0 {
		lists.wellPlaced = append(lists.wellPlaced, elsewhere)
	}
	if d.isWatched[u] {
		lists.hubs = append(lists.hubs, scored(excessInside+t.strategy.loadWeight/2*excessOutside))
	}
}

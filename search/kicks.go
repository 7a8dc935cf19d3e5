package search

import (
	"cmp"
	"slices"
)

type ranked struct {
	vertex int32
	key    float64
}

// gather gives hub a new cluster, of as many of its neighbours as it takes to
// bring its error down to limit. It prefers those that would be best off in a
// cluster of all the hub's neighbours, and leaves the frozen where they are.
func (w *Walker) gather(hub int32, limit, noise float64, frozen []bool) {
	g, pull := w.g, w.pull
	neighbors, weights := g.Neighbors(hub)
	for i, u := range neighbors {
		pull[u] = max(0, weights[i])
	}
	w.ranking = w.ranking[:0]
	for i, u := range neighbors {
		if weights[i] <= 0 || frozen != nil && frozen[w.vertices[u].cluster] || w.budget.Cancelled() {
			continue
		}
		err := g.Positive(u) + w.goal.unit*noise*w.rng.unit()
		further, links := g.Neighbors(u)
		for k, x := range further {
			if pull[x] > 0 || x == hub {
				err -= joinShare * (links[k] + g.Missing())
			}
		}
		w.budget.Spend(4*len(further) + 100)
		w.ranking = append(w.ranking, ranked{u, w.goal.Height(u, err) - w.goal.Height(hub, weights[i]) + err*1e-3})
	}
	for _, u := range neighbors {
		pull[u] = 0
	}
	slices.SortFunc(w.ranking, func(a, b ranked) int { return cmp.Compare(a.key, b.key) })
	w.join(hub, w.alone(hub))
	for _, next := range w.ranking {
		if w.err(hub) <= limit {
			break
		}
		w.join(next.vertex, w.vertices[hub].cluster)
	}
}

// joinShare is about the share of a hub's neighbours that its cluster will hold.
const joinShare = 0.5

// errorAt is the error at which v has the given height.
func (goal *Goal) errorAt(v int32, height float64) float64 {
	if goal.Slopes[v] == 0 {
		return 0
	}
	return (height - goal.Height(v, 0)) / goal.Slopes[v]
}

// cover gathers a cluster for each vertex above a height, highest first, without
// taking members from the clusters made before.
func (w *Walker) cover(height, noise float64) {
	w.listAbove(height)
	var made []int32
	for _, next := range w.highest {
		v := next.vertex
		if own := w.vertices[v].cluster; !w.frozen[own] && w.goal.Height(v, w.err(v)) > height && !w.budget.Out() {
			w.gather(v, w.goal.errorAt(v, height), noise, w.frozen)
			own = w.vertices[v].cluster
			w.frozen[own], made = true, append(made, own)
		}
	}
	for _, c := range made {
		w.frozen[c] = false
	}
}

// kick changes the clusters around v in a way that single moves would not.
func (w *Walker) kick(v int32, level float64) {
	neighbors, _ := w.g.Neighbors(v)
	if len(neighbors) == 0 {
		return
	}
	u := neighbors[w.rng.below(len(neighbors))]
	own, other := w.vertices[v].cluster, w.vertices[u].cluster
	switch w.rng.below(6) {
	case 0:
		limit := w.err(v) - w.goal.unit
		if w.goal.Shape == Peak {
			limit = w.goal.errorAt(v, level)
		}
		w.gather(v, limit, w.rng.between(0.5, 1+float64(len(neighbors))/4), nil)
	case 1: // merge
		w.scratch = slices.AppendSeq(w.scratch[:0], w.members(other))
		for _, x := range w.scratch {
			w.join(x, own)
		}
	case 2: // change sides
		w.join(v, other)
	case 3: // change sides, with the neighbours that it has now
		for _, x := range neighbors {
			if w.vertices[x].cluster == own && w.rng.below(2) == 0 {
				w.join(x, other)
			}
		}
		w.join(v, other)
	case 4: // dissolve
		w.scratch = slices.AppendSeq(w.scratch[:0], w.members(other))
		for _, x := range w.scratch {
			w.join(x, w.alone(x))
		}
	default: // the heat alone
	}
}

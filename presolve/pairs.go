package presolve

import "math"

// mergeDominant merges a vertex along a positive pair that outweighs all of its others: moving
// it to that partner loses nothing (Lange, Andres and Schiele, 2019). It leaves out the negative
// pairs to other components, and does not apply where unlisted pairs weigh something.
func (r *reduction) mergeDominant() {
	for u := int32(0); int(u) < len(r.regions) && !r.budget.Out(); u++ {
		neighbors, weights := r.g.Neighbors(u)
		partner := u
		heaviest, rest := 0.0, 0.0
		terms := 0 // in heaviest and rest together
		for i, v := range neighbors {
			if w := weights[i]; w > heaviest {
				rest += heaviest
				partner, heaviest = v, w
				terms++
			} else if r.regions[v] == r.regions[u] {
				rest += math.Abs(w)
				terms++
			}
		}
		if terms > 2 { // otherwise rest is a single weight, and has no rounding error
			rest *= 1 + r.margin
		}
		r.budget.Spend(3*len(neighbors) + 10)
		if heaviest > rest || heaviest == rest && partner != u && !r.merged[u] {
			r.merge(u, partner)
		}
	}
}

// mergeSimilar merges the ends of a positive pair that outweighs the difference between their other
// pairs, each in proportion to its vertex's size. The costs of moving either to the other then add
// up to at most 0, so one of the moves loses nothing. Twins are the case without a difference.
func (r *reduction) mergeSimilar() {
	g := r.g
	for u := int32(0); int(u) < g.N() && !r.budget.Out(); u++ {
		neighbors, weights := g.Neighbors(u)
		r.budget.Spend(4*len(neighbors) + 5)
		for i, v := range neighbors {
			w := weights[i]
			allowed := (g.Size(u) + g.Size(v)) * w
			if v <= u || allowed <= 0 {
				continue
			}
			// The difference is at least that of the positive weights, which rules most pairs out at once.
			atLeast := math.Abs(g.Size(v)*(g.Positive(u)-w) - g.Size(u)*(g.Positive(v)-w))
			if atLeast > allowed || r.sets.Find(u) == r.sets.Find(v) {
				continue
			}
			allowed *= 1 - r.margin
			difference := r.difference(u, v, allowed)
			if difference < allowed || difference == allowed && !r.merged[u] && !r.merged[v] {
				r.merge(u, v)
			}
		}
	}
}

// difference is the sum over third vertices x of |size(v) w(u, x) - size(u) w(v, x)|, plus a margin for rounding.
// It stops adding once the sum is above most. The terms cancel if both pairs are unlisted, so each weight can be
// replaced by its surplus: how much more the pair weighs than it would if it were unlisted.
func (r *reduction) difference(u, v int32, most float64) (sum float64) {
	g := r.g
	neighborsU, surplusU, shift := g.Surplus(u)
	neighborsV, surplusV, _ := g.Surplus(v)
	i, j := 0, 0
	for (i < len(neighborsU) || j < len(neighborsV)) && sum <= most {
		x := int32(math.MaxInt32) // becomes the next vertex in either list
		if i < len(neighborsU) {
			x = neighborsU[i]
		}
		var atU, atV float64
		if j < len(neighborsV) && neighborsV[j] <= x {
			x = neighborsV[j]
			atV = g.Size(u) * (surplusV[j] + shift)
			j++
		}
		if i < len(neighborsU) && neighborsU[i] == x {
			atU = g.Size(v) * (surplusU[i] + shift)
			i++
		}
		if x != u && x != v {
			sum += math.Abs(atU-atV) + r.margin*(math.Abs(atU)+math.Abs(atV)+g.Size(u)*g.Repulsion(v, x))
		}
	}
	r.budget.Spend(8*(i+j) + 20)
	return sum
}

package presolve

import "math"

// mergeDominant merges a vertex along a positive pair that outweighs all of its others: moving
// it to that partner loses nothing (Lange, Andres and Schiele, 2019). It leaves out the negative
// pairs to other components, and does not apply where unlisted pairs weigh something.
func (r *reduction) mergeDominant() {
	for u := int32(0); int(u) < len(r.regions) && !r.budget.Out(); u++ {
		neighbors, weights := r.g.Neighbors(u)
		partner, heaviest, rest, terms := u, 0.0, 0.0, 0
		for i, v := range neighbors {
			if w := weights[i]; w > heaviest {
				partner, heaviest, rest, terms = v, w, rest+heaviest, terms+1
			} else if r.regions[v] == r.regions[u] {
				rest, terms = rest+math.Abs(w), terms+1
			}
		}
		if terms > 2 { // one other term is no sum
			rest *= 1 + r.margin
		}
		if r.budget.Spend(3*len(neighbors) + 10); heaviest > rest || heaviest == rest && partner != u && !r.merged[u] {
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
			// The difference is at least that of the positive weights, which rules most pairs out at once.
			allowed := (g.Size(u) + g.Size(v)) * weights[i]
			if v <= u || allowed <= 0 || math.Abs(g.Size(v)*(g.Positive(u)-weights[i])-g.Size(u)*(g.Positive(v)-weights[i])) > allowed ||
				r.sets.Find(u) == r.sets.Find(v) {
				continue
			}
			allowed *= 1 - r.margin
			if d := r.difference(u, v, allowed); d < allowed || d == allowed && !r.merged[u] && !r.merged[v] {
				r.merge(u, v)
			}
		}
	}
}

// difference is the sum over third vertices x of |size(v) w(u, x) - size(u) w(v, x)|, or some number
// above most if that is. Unlisted pairs cancel in it, so surpluses stand in for the weights.
func (r *reduction) difference(u, v int32, most float64) (sum float64) {
	g := r.g
	ofU, atU, shift := g.Surplus(u)
	ofV, atV, _ := g.Surplus(v)
	i, j := 0, 0
	for (i < len(ofU) || j < len(ofV)) && sum <= most {
		x, a, b := int32(math.MaxInt32), 0.0, 0.0
		if i < len(ofU) {
			x = ofU[i]
		}
		if j < len(ofV) && ofV[j] <= x {
			x, b, j = ofV[j], g.Size(u)*(atV[j]+shift), j+1
		}
		if i < len(ofU) && ofU[i] == x {
			a, i = g.Size(v)*(atU[i]+shift), i+1
		}
		if x != u && x != v {
			sum += math.Abs(a-b) + r.margin*(math.Abs(a)+math.Abs(b)+g.Size(u)*g.Repulsion(v, x))
		}
	}
	r.budget.Spend(8*(i+j) + 20)
	return sum
}

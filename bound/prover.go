package bound

import (
	"cmp"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/objective"
)

// Trees is the number of branch and bound trees that race on a decision. They
// start at different hubs, and can advance at the same time.
const Trees = 2

// Prover decides whether some clustering keeps every vertex within its cap.
type Prover struct {
	g          *graph.Graph
	room       float64
	components *graph.Partition
	pairs      *pairRules
	peeler     *peeler

	caps    []float64
	refuted bool
	trees   [Trees]*tree
	hubs    [Trees]int32
	tried   map[int32]bool // hubs whose trees were abandoned
}

// NewProver returns a Prover whose trees use about this much memory in all.
func NewProver(g *graph.Graph, bytes float64) *Prover {
	return &Prover{g: g, room: bytes / Trees, components: g.Components(nil)}
}

// Pose starts on a new decision.
func (p *Prover) Pose(caps []float64) {
	p.caps, p.refuted, p.trees, p.tried = caps, false, [Trees]*tree{}, map[int32]bool{}
}

// Refuted reports whether it is proven that no clustering is within the caps.
func (p *Prover) Refuted() bool {
	return p.refuted || slices.ContainsFunc(p.trees[:], func(t *tree) bool { return t != nil && t.verdict == Refuted })
}

// A rule refutes caps, or gives up.
type rule func(caps []float64, budget *effort.Budget) bool

// rules returns the quick rules, aimed at the vertices with the most positive
// weight and those with the most error in the best clustering known.
func (p *Prover) rules(byWeight, byError func(v int32) float64) []rule {
	const suspectsForPairs, hubsByWeight, hubsByError = 500, 8, 4
	heavy, wrong := top(p.g.N(), suspectsForPairs, byWeight), top(p.g.N(), suspectsForPairs, byError)
	var rules []rule
	if canPeel(p.g) {
		if p.peeler == nil {
			p.peeler = newPeeler(p.g)
		}
		for _, hub := range interleave(heavy[:min(hubsByWeight, len(heavy))], wrong[:min(hubsByError, len(wrong))]) {
			rules = append(rules, func(caps []float64, budget *effort.Budget) bool {
				return p.g.Positive(hub) > caps[hub] && p.peeler.refute(caps, hub, budget)
			})
		}
	}
	if p.pairs == nil {
		p.pairs = newPairRules(p.g)
	}
	suspects := interleave(heavy, wrong)
	return append(rules, func(caps []float64, budget *effort.Budget) bool { return p.pairs.refute(caps, suspects, budget) })
}

// Quick tries the rules that need no branching, given the best errors known.
func (p *Prover) Quick(errs []float64, budget *effort.Budget) {
	for _, refutes := range p.rules(p.over(p.g.Positive), p.over(func(v int32) float64 { return errs[v] })) {
		p.refuted = p.refuted || !budget.Out() && refutes(p.caps, budget)
	}
}

func (p *Prover) over(amount func(v int32) float64) func(v int32) float64 {
	return func(v int32) float64 { return amount(v) - p.caps[v] }
}

// Plant gives each idle tree a hub, in a component where errs breaks the caps.
// The first goes to a vertex of much weight, and houses several at once. The second
// goes to one of much error, and keeps starting again with more patience for
// its one cluster.
func (p *Prover) Plant(errs []float64) {
	const firstPatience, restartAfter, growth = 2000, 6, 3
	broken := make([]bool, p.components.Len())
	for v, e := range errs {
		if !objective.Within(e, p.caps[v]) {
			broken[p.components.Of[v]] = true
		}
	}
	for i, t := range p.trees {
		plan := policy{lead: [Trees]int{4, 1}[i], patience: firstPatience}
		switch {
		case t == nil || t.verdict == Satisfied:
		case t.verdict == abandoned:
			p.tried[p.hubs[i]] = true
		case t.verdict == Refuted:
			continue
		case !broken[p.components.Of[p.hubs[i]]]:
		case i > 0 && t.nodes > restartAfter*t.patience:
			plan.patience = growth * t.patience
		default:
			continue
		}
		p.trees[i] = nil
		score, hub := p.over(p.g.Positive), int32(none)
		if i > 0 {
			score = p.over(func(v int32) float64 { return errs[v] + p.g.Positive(v)/1000 })
		}
		for v := range int32(len(errs)) {
			if broken[p.components.Of[v]] && needy(p.g, p.caps, v) && (hub == none || score(v) > score(hub)) && !p.tried[v] {
				hub = v
			}
		}
		if hub != none {
			plan.needy = p.needyNear(hub)
			p.hubs[i], p.trees[i] = hub, newTree(p.g, p.caps, hub, plan, p.room)
		}
	}
}

// needyNear lists the vertices of v's component that cannot stay alone, the heaviest first.
func (p *Prover) needyNear(v int32) []int32 {
	members := p.components.Members(p.components.Of[v])
	list := slices.DeleteFunc(slices.Clone(members), func(u int32) bool { return !needy(p.g, p.caps, u) })
	over := p.over(p.g.Positive)
	return append(graph.Gather(list, top(len(list), alwaysConsidered, func(i int32) float64 { return over(list[i]) })), list...)
}

// Advance works on one tree. Different trees may advance at the same time.
func (p *Prover) Advance(i int, budget *effort.Budget) {
	if p.trees[i] != nil {
		p.trees[i].advance(budget)
	}
}

// Take returns the clusters that a tree has found since the last call, in which
// every member is within its cap.
func (p *Prover) Take(i int) (good [][]int32) {
	if t := p.trees[i]; t != nil {
		good, t.good = t.good, nil
	}
	return good
}

// Graft returns labels with the good clusters put in. Any other cluster that then
// has a member above its cap is dissolved, so clusters that hold every vertex
// that cannot stay alone give a clustering within the caps.
func (p *Prover) Graft(labels []int32, good [][]int32) []int32 {
	n := int32(len(labels))
	grafted := slices.Clone(labels)
	for j, members := range good {
		for _, v := range members {
			grafted[v] = n + int32(j)
		}
	}
	grafted = graph.Compact(grafted)
	dissolved := make([]bool, n)
	for v, e := range p.g.Errors(grafted) {
		if !objective.Within(e, p.caps[v]) && p.components.Of[v] == p.components.Of[good[0][0]] {
			dissolved[grafted[v]] = true
		}
	}
	for v, c := range grafted {
		if dissolved[c] {
			if grafted[v] = n + int32(v); p.g.Links() != nil {
				grafted[v] = n + p.g.Links().Group(int32(v))[0]
			}
		}
	}
	return graph.Compact(grafted)
}

// Satisfied reports whether a tree's good clusters solve its component.
func (p *Prover) Satisfied(i int) bool { return p.trees[i] != nil && p.trees[i].verdict == Satisfied }

// top returns the k of 0..n-1 with the highest keys, highest first.
func top(n, k int, key func(v int32) float64) []int32 {
	var best []int32
	trim := func() {
		slices.SortStableFunc(best, func(u, v int32) int { return cmp.Compare(key(v), key(u)) })
		best = best[:min(k, len(best))]
	}
	for v, full := int32(0), false; int(v) < n; v++ {
		if full && key(v) <= key(best[k-1]) {
			continue
		}
		if best = append(best, v); len(best) == 2*k {
			trim()
			full = true
		}
	}
	trim()
	return best
}

// interleave takes from a and b in turn, without repeats.
func interleave(a, b []int32) (both []int32) {
	seen := map[int32]bool{}
	for i := range max(len(a), len(b)) {
		for _, list := range [2][]int32{a, b} {
			if i < len(list) && !seen[list[i]] {
				seen[list[i]], both = true, append(both, list[i])
			}
		}
	}
	return both
}

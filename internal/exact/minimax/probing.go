package minimax

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact/minimax/nodelp"
)

// probing is a pass over a node's candidates, which tries each in the LP. A place that is refuted is
// ruled out at once, which often refutes more. The other heights say which vertex to branch on.
type probing struct {
	*tree
	budget *effort.Budget
	// outcome is that of the node's own LP, with the decisions so far.
	outcome nodelp.Outcome
	decided int
	best    int32
	rate    float64
}

// probeCandidates returns the vertex to branch on, or none if so much was decided that the node had better be solved again.
func (t *tree) probeCandidates(budget *effort.Budget) (best int32, alive bool) {
	p := probing{tree: t, budget: budget, best: t.candidates.misplaced[0].vertex}
	p.scan(t.candidates.hubs, ProbedHubs, p.everywhere)
	p.scan(t.candidates.misplaced, MisplacedLookahead, func(next candidate) {
		// Decisions move the point, which may have no more use for the vertex.
		if p.decided == 0 || next.ifOut > 0 || t.lp.Share(t.columnOf[next.vertex], nodelp.None) < 1-whole {
			p.everywhere(next)
		}
	})
	if p.decided <= StaleDecisions {
		p.scan(t.candidates.unused, UnusedLookahead, p.once)
	}
	if !p.going() {
		return none, p.outcome != nodelp.Refuted
	}
	if t.remember(); p.decided > StaleDecisions || !t.undecided(p.best) {
		return none, true
	}
	return p.best, true
}

func (p *probing) going() bool { return p.outcome != nodelp.Refuted && p.outcome != nodelp.Ruined }

// scan probes candidates until so many in a row have decided nothing.
func (p *probing) scan(list []candidate, lookahead int, probe func(candidate)) {
	for i, idle := 0, 0; i < len(list) && idle < lookahead && p.going() && !paused(p.budget); i++ {
		if !p.sees(list[i].vertex) {
			p.seeAll(list[i:min(len(list), 2*(i+lookahead))])
		}
		if before := p.decided; p.going() && p.undecided(list[i].vertex) {
			if probe(list[i]); p.decided > before {
				idle = -1
			}
			idle++
		}
		p.spend(p.budget)
	}
}

// sees reports whether u's rows hold in the LP, in every cluster that it may join.
func (p *probing) sees(u int32) bool {
	return !slices.ContainsFunc(p.clusters, func(c *openCluster) bool { return c.status[u] == free && !c.seen[u] })
}

func (p *probing) seeAll(list []candidate) {
	for !p.sees(list[0].vertex) { // seeing one vertex can free another
		for _, next := range list {
			for j, c := range p.clusters {
				if c.status[next.vertex] == free {
					p.see(int32(j), next.vertex)
				}
			}
		}
	}
	p.reloadIfGrown()
}

// reloadIfGrown gives the LP the variables that the domain has gained.
func (p *probing) reloadIfGrown() {
	if p.grown {
		p.remember()
		p.load()
		p.outcome = p.lp.Solve(NodePivots)
	}
}

// height is that of the LP with u in cluster j, or with none out of all that it is free in. It is +Inf if that is refuted.
func (p *probing) height(j, u int32) float64 {
	height, rows := p.lp.Height(), len(p.rows)
	p.lp.Try(func() {
		if p.lp.Require(p.columnOf[u], optionOf(j)); j != none {
			p.addInside(j, u)
		} else {
			p.addOutside(u, free)
		}
		switch p.lp.Solve(ProbePivots) {
		case nodelp.Refuted:
			height = math.Inf(1)
			p.blame()
		case nodelp.Optimal, nodelp.Unfinished:
			height = p.lp.Height()
		case nodelp.Ruined:
		}
	})
	p.rows = p.rows[:rows]
	return height
}

// once probes an unused candidate in its one place.
func (p *probing) once(next candidate) {
	j, u := next.cluster, next.vertex
	if j == none {
		p.outsideGain(next)
	} else if p.clusters[j].status[u] == free && p.height(j, u) == math.Inf(1) {
		p.settle(j, u, out)
	}
}

// everywhere probes a candidate in every place, and keeps it if it is the best to branch on.
func (p *probing) everywhere(next candidate) {
	u, before := next.vertex, p.decided
	p.gains = p.gains[:0]
	for j := range int32(len(p.clusters)) {
		if !p.going() || !p.sees(u) || p.clusters[j].status[u] != free {
			continue
		}
		if gain := p.height(j, u) - p.lp.Height(); gain == math.Inf(1) {
			p.settle(j, u, out)
		} else {
			p.gains = append(p.gains, positive(gain)+LeastBranchGain)
		}
	}
	if !p.going() || !p.undecided(u) {
		return
	}
	if gain := p.outsideGain(next); gain < math.Inf(1) {
		p.gains = append(p.gains, gain+LeastBranchGain)
	}
	if p.decided == before {
		if rate := rateOf(p.gains); rate > p.rate {
			p.best, p.rate = u, rate
		}
		p.work += 100 * len(p.gains)
	}
}

// outsideGain is the rise in the height with a candidate out of the clusters. If that is refuted and one cluster is left, it joins.
func (p *probing) outsideGain(next candidate) float64 {
	u := next.vertex
	if next.ifOut <= p.lp.Height() { // its row would not bind, and one column hardly counts
		return 0
	}
	gain := positive(p.height(none, u) - p.lp.Height())
	isFree := func(c *openCluster) bool { return c.status[u] == free }
	if j := slices.IndexFunc(p.clusters, isFree); gain == math.Inf(1) && !slices.ContainsFunc(p.clusters[j+1:], isFree) {
		p.settle(int32(j), u, in)
	}
	return gain
}

// settle makes a decision that a probe has forced, in the domain and in the LP.
func (p *probing) settle(j, u int32, side status) {
	if p.decided++; !p.decide(j, u, side) {
		p.outcome = nodelp.Refuted
		return
	}
	switch {
	case p.grown:
		p.reloadIfGrown()
		return
	case side == in:
		p.lp.Require(p.columnOf[u], optionOf(j))
		p.addInside(j, u)
	default:
		p.lp.Forbid(p.columnOf[u], optionOf(j))
		p.addOutside(u, out)
	}
	p.outcome = p.lp.Solve(NodePivots)
}

// rateOf is the height that a tree gains for each e-fold of its size, if all its branchings have these
// gains (Le Bodic and Nemhauser, 2017). It solves sum(exp(-gain / rate)) = 1 by Newton's method.
func rateOf(gains []float64) float64 {
	const steps = 8
	inverse := 0.0
	for range steps {
		excess, slope := -1.0, 0.0
		for _, gain := range gains {
			term := math.Exp(-gain * inverse)
			excess, slope = excess+term, slope+gain*term
		}
		inverse += excess / slope
	}
	return 1 / inverse
}

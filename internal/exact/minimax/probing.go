package minimax

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact/minimax/nodelp"
)

const (
	// A node probes the misplaced vertices until misplacedLookahead in a row decide nothing.
	// Three times as many make the tree smaller, but no quicker.
	misplacedLookahead = 10
	// wellPlacedLookahead is the same for the well placed vertices.
	wellPlacedLookahead = 8
	// Once a node's probes have made more than staleDecisions decisions, the heights that they found are out of date.
	staleDecisions = 10
	// probePivots is about twice what most probes need. The other probes gain little from more.
	probePivots = 10
	// leastGain is added to the rise in height of every branch, as even one that gains nothing fixes a variable.
	leastGain = 0.1
)

// prober is one pass over a node's candidates. A probe solves the LP with one vertex forced into one place. If that is
// refuted the place is ruled out at once, which often refutes more. The gains in height of the other probes say which
// vertex to branch on, as in strong branching.
type prober struct {
	domain     *domain
	relaxation *relaxation
	lp         *nodelp.LP
	budget     *effort.Budget
	gains      []float64 // scratch

	outcome   nodelp.Outcome // of the node's own LP, with the decisions so far
	decisions int
	best      int32
	bestRate  float64
}

// probe returns the vertex to branch on. That is none if the node is refuted, or if so much was decided that the
// node had better be solved again.
func (t *tree) probe(budget *effort.Budget) (best int32, alive bool) {
	p := prober{
		domain:     t.domain,
		relaxation: t.relaxation,
		lp:         &t.relaxation.lp,
		budget:     budget,
		gains:      t.gains,
		best:       t.candidates.misplaced[0].vertex,
	}
	p.scan(t.candidates.hubs, probedHubs, p.probeEverywhere)
	p.scan(t.candidates.misplaced, misplacedLookahead, p.probeIfStillMisplaced)
	if p.decisions <= staleDecisions {
		p.scan(t.candidates.wellPlaced, wellPlacedLookahead, p.probeOnce)
	}
	t.gains = p.gains
	if p.stopped() {
		return none, p.outcome != nodelp.Refuted
	}
	t.relaxation.saveStart()
	if p.decisions > staleDecisions || !t.domain.isFree(p.best) {
		return none, true
	}
	return p.best, true
}

// stopped reports whether the node's LP allows no more probes.
func (p *prober) stopped() bool { return p.outcome == nodelp.Refuted || p.outcome == nodelp.Unstable }

// scan probes candidates until so many in a row have decided nothing.
func (p *prober) scan(list []candidate, lookahead int, probe func(candidate)) {
	fruitless := 0
	for i, next := range list {
		if fruitless >= lookahead || p.stopped() || mustPause(p.budget) {
			return
		}
		if !p.domain.isExpanded(next.vertex) { // expanding reloads the LP, so do many candidates at once
			p.expand(list[i:min(len(list), 2*(i+lookahead))])
		}
		if !p.stopped() && p.domain.isFree(next.vertex) {
			before := p.decisions
			probe(next)
			fruitless++
			if p.decisions > before {
				fruitless = 0
			}
		}
		p.relaxation.spend(p.budget)
	}
}

// expand expands some candidates wherever they are free. That can free the first of them in another cluster,
// so it repeats until the first is expanded everywhere.
func (p *prober) expand(list []candidate) {
	d := p.domain
	for !d.isExpanded(list[0].vertex) {
		for _, next := range list {
			for j, c := range d.clusters {
				if c.status[next.vertex] == free {
					d.expand(int32(j), next.vertex)
				}
			}
		}
	}
	if d.hasNewVariables {
		p.reload()
	}
}

// reload gives the LP the variables that the domain has gained, and solves it.
func (p *prober) reload() {
	p.relaxation.saveStart()
	p.relaxation.load()
	p.outcome = p.lp.Solve(nodePivots)
}

// heightWith is the LP's height with u in cluster j, or if j is none with u outside all the clusters in which it is
// free. It is +Inf if that is refuted.
func (p *prober) heightWith(j, u int32) float64 {
	r := p.relaxation
	var name rowName
	var matters bool
	if j == none {
		name, matters = p.domain.outsideRow(u, free)
	} else {
		name, matters = p.domain.insideRow(j, u)
	}
	height := p.lp.Height()
	rows := len(r.rows)
	p.lp.Try(func() {
		p.lp.Require(r.columnOf[u], optionOf(j))
		if matters {
			r.addRow(name)
		}
		outcome := p.lp.Solve(probePivots)
		if outcome == nodelp.Refuted {
			height = math.Inf(1)
			r.countUsage()
		} else if outcome != nodelp.Unstable {
			height = p.lp.Height()
		}
	})
	r.rows = r.rows[:rows]
	return height
}

// probeOnce probes a well placed candidate in its one place.
func (p *prober) probeOnce(next candidate) {
	j, u := next.cluster, next.vertex
	if j == none {
		p.probeOutside(next)
	} else if p.domain.clusters[j].status[u] == free {
		p.probeInside(j, u)
	}
}

// probeIfStillMisplaced passes over a candidate that the decisions so far have moved outside the clusters,
// if it is within its cap there.
func (p *prober) probeIfStillMisplaced(next candidate) {
	column := p.relaxation.columnOf[next.vertex]
	if p.decisions == 0 || next.excessOutside > 0 || p.lp.Share(column, nodelp.None) < 1-shareTolerance {
		p.probeEverywhere(next)
	}
}

// probeEverywhere probes a candidate in every place, and keeps it if it is the best so far to branch on.
func (p *prober) probeEverywhere(next candidate) {
	d, u := p.domain, next.vertex
	before := p.decisions
	p.gains = p.gains[:0]
	keep := func(gain float64) {
		if gain < math.Inf(1) {
			p.gains = append(p.gains, gain+leastGain)
		}
	}
	for j, c := range d.clusters {
		if !p.stopped() && d.isExpanded(u) && c.status[u] == free {
			keep(p.probeInside(int32(j), u))
		}
	}
	if p.stopped() || !d.isFree(u) {
		return
	}
	keep(p.probeOutside(next))
	if p.decisions > before {
		return
	}
	if rate := branchingRate(p.gains); rate > p.bestRate {
		p.best, p.bestRate = u, rate
	}
	d.work += 100 * len(p.gains)
}

// probeInside returns the gain in height with u in cluster j. If that is +Inf, it puts u out of the cluster.
func (p *prober) probeInside(j, u int32) (gain float64) {
	height := p.heightWith(j, u)
	if height == math.Inf(1) {
		p.force(decision{j, u, out})
		return height
	}
	return positivePart(height - p.lp.Height())
}

// probeOutside returns the gain in height with a candidate outside the open clusters.
// If that is +Inf and the candidate is free in only one cluster, it joins that cluster.
func (p *prober) probeOutside(next candidate) (gain float64) {
	if next.excessOutside <= p.lp.Height() { // its row would not bind, and the loss of one column hardly counts
		return 0
	}
	u := next.vertex
	height := p.heightWith(none, u)
	if height != math.Inf(1) {
		return positivePart(height - p.lp.Height())
	}
	j := p.domain.firstFree(u)
	if !slices.ContainsFunc(p.domain.clusters[j+1:], func(c *openCluster) bool { return c.status[u] == free }) {
		p.force(decision{j, u, in})
	}
	return height
}

// force makes a decision whose opposite a probe has refuted, in the domain and in the LP.
func (p *prober) force(to decision) {
	d, r := p.domain, p.relaxation
	p.decisions++
	consistent := d.decide(to.cluster, to.vertex, to.side)
	if !consistent {
		p.outcome = nodelp.Refuted
		return
	}
	if d.hasNewVariables {
		p.reload()
		return
	}
	if to.side == in {
		p.lp.Require(r.columnOf[to.vertex], optionOf(to.cluster))
	} else {
		p.lp.Forbid(r.columnOf[to.vertex], optionOf(to.cluster))
	}
	if name, matters := d.decisionRow(to.cluster, to.vertex, to.side); matters {
		r.addRow(name)
	}
	p.outcome = p.lp.Solve(nodePivots)
}

// branchingRate is the height that a tree gains each time that its size grows by a factor of e, if all its branchings
// have these gains (Le Bodic and Nemhauser, 2017). It solves sum(exp(-gain / rate)) = 1 by Newton's method.
func branchingRate(gains []float64) float64 {
	const steps = 8
	inverse := 0.0
	for range steps {
		excess, slope := -1.0, 0.0
		for _, gain := range gains {
			term := math.Exp(-gain * inverse)
			excess += term
			slope += gain * term
		}
		inverse += excess / slope
	}
	return 1 / inverse
}

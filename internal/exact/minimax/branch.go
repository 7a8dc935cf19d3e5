package minimax

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/objective"
)

// A tree branches in two ways. To assign a hub is to try it in each open cluster and then in a new one. That makes
// clusters compete for members, but multiplies the cases. To place a vertex is to try it in each open cluster and
// then outside them all. Placing refutes a node quickly if the clusters that are already open are the obstacle, and
// never if they are not. So the tree places vertices as a trial. If the trial finds good clusters that leave out a hub,
// it is taken back, and that hub is assigned instead.

const (
	// distantHubs is how many hubs are considered for assignment even if no open cluster is near them.
	// Scanning more slows each node.
	distantHubs = 32
	// A cluster is opened before it has to be only while there are fewer than mostEagerClusters.
	// More were never of use.
	mostEagerClusters = 5
)

// pending is the vertex that is being assigned or placed, which takes a branching for each open cluster.
type pending struct {
	vertex    int32 // or none
	assigning bool
}

// trial is the part of a tree below a node at which it began to place vertices.
type trial struct {
	depth int // of the frame that saves that node, or none outside a trial
	// takenBack is shared with the trees that were donated from inside the trial.
	takenBack *bool
}

func (t *tree) inTrial() bool { return t.trial.depth != none }

// branch moves on from a node whose LP is solved. It reports false if the tree has to backtrack.
func (t *tree) branch(budget *effort.Budget) (alive bool) {
	d := t.domain
	if u := t.pending.vertex; u != none && d.isUnassigned(u) {
		if t.pending.assigning {
			return t.assign(u)
		}
		if d.isFree(u) {
			return t.place(u)
		}
	}
	t.pending.vertex = none
	if !t.inTrial() && t.canOpen() {
		hub := t.hardestHub(d.isUnassigned)
		if hub != none && t.assigned() < t.strategy.assignedFirst {
			return t.assign(hub)
		}
		if hub != none {
			t.startTrial()
		}
	}
	t.listCandidates()
	if len(t.candidates.misplaced) > 0 {
		return t.probeAndBranch(budget)
	}
	// The LP's shares are whole and within the caps, so only the hubs that they leave out remain to be settled.
	t.good = t.round()
	hub := t.hardestHub(func(u int32) bool { return !t.covered[u] })
	switch {
	case hub == none:
		return t.verify()
	case t.inTrial():
		t.takeBackTrial(hub)
		return true
	default:
		return t.assign(hub)
	}
}

// assigned counts the members of the open clusters.
func (t *tree) assigned() (count int) {
	for _, c := range t.domain.clusters {
		count += len(c.members)
	}
	return count
}

func (t *tree) startTrial() {
	t.trial = trial{depth: t.depth, takenBack: new(bool)}
	t.push()
}

// takeBackTrial returns to the node at which the trial began, where a hub is assigned next.
func (t *tree) takeBackTrial(hub int32) {
	*t.trial.takenBack = true
	t.depth = t.trial.depth
	t.trial.depth = none
	t.restore(&t.frames[t.depth])
	t.pending = pending{vertex: hub, assigning: true}
}

// probeAndBranch places the vertex that probing finds best, unless it is time to open a cluster.
func (t *tree) probeAndBranch(budget *effort.Budget) (alive bool) {
	best, alive := t.probe(budget)
	if best == none {
		return alive
	}
	// Opening a cluster for a hub that is out of all the others takes no branching.
	d := t.domain
	if len(d.clusters) < mostEagerClusters && t.canOpen() {
		hub := t.hardestHub(d.isOutOfAll)
		if hub != none {
			load, _ := d.errorOutside(hub, out)
			if load > (1-t.strategy.openingSlack)*d.caps[hub] {
				return t.assign(hub)
			}
		}
	}
	return t.place(best)
}

// assign branches on u joining the first cluster in which it is undecided. If there is none, u opens its own.
func (t *tree) assign(u int32) (alive bool) {
	t.pending = pending{vertex: u, assigning: true}
	for j, c := range t.domain.clusters {
		if !c.status[u].decided() {
			return t.split(decision{int32(j), u, out})
		}
	}
	return t.openAt(u)
}

// place branches on u joining the first cluster in which it is free. The side on which u is better off comes first.
func (t *tree) place(u int32) (alive bool) {
	d := t.domain
	t.pending = pending{vertex: u}
	j := d.firstFree(u)
	if c := d.clusters[j]; d.errorInside(c, u) <= max(d.caps[u], c.loadAt(u)) {
		return t.split(decision{j, u, in})
	}
	return t.split(decision{j, u, out})
}

// hardestHub returns the eligible hub that is worst off, or none. A hub is badly off if its load from the open
// clusters is high, and so is the least error that it can have alone or in one of them.
func (t *tree) hardestHub(eligible func(u int32) bool) int32 {
	d := t.domain
	best, bestScore := int32(none), 0.0
	for _, list := range [2][]int32{t.hubs[:min(distantHubs, len(t.hubs))], d.watched} {
		for _, u := range list {
			if !eligible(u) {
				continue
			}
			load := 0.0
			leastError := d.g.Positive(u)
			for _, c := range d.clusters {
				load += c.loadAt(u)
				if c.status[u] != out {
					leastError = min(leastError, d.errorInside(c, u))
				}
			}
			if score := t.strategy.loadWeight*load + leastError - d.caps[u]; score > bestScore || best == none {
				best, bestScore = u, score
			}
		}
		d.work += 8 * len(list) * len(d.clusters)
	}
	if best == none {
		if i := slices.IndexFunc(t.hubs, eligible); i >= 0 {
			return t.hubs[i]
		}
	}
	return best
}

// round returns the open clusters with the LP's shares rounded, and marks their members as covered.
func (t *tree) round() [][]int32 {
	if t.covered == nil {
		t.covered = make([]bool, t.domain.g.N())
	}
	clear(t.covered)
	clusters := make([][]int32, len(t.domain.clusters))
	for j, c := range t.domain.clusters {
		for _, u := range c.variables {
			if c.status[u] == in || c.status[u] == free && c.x[u] > 0.5 && !t.covered[u] {
				t.covered[u] = true
				clusters[j] = append(clusters[j], u)
			}
		}
	}
	return clusters
}

// verify recounts the errors and quotas of the good clusters, and declares the tree satisfied if they pass.
// They fail only if rounding error or a stalled LP has misled the branching, which then goes on.
func (t *tree) verify() (alive bool) {
	d := t.domain
	labels := graph.Singletons(d.g.N())
	for _, members := range t.good {
		for _, u := range members {
			labels[u] = members[0]
		}
	}
	errs := d.g.Errors(labels)
	allowed := d.problem.Rules.Allow(labels)
	d.work += 4 * d.g.Pairs()
	for j, members := range t.good {
		c := d.clusters[j]
		for _, u := range members {
			if objective.Within(errs[u], d.caps[u]) && (allowed || c.status[u] == in) {
				continue
			}
			if c.status[u] == free {
				return t.split(decision{int32(j), u, in})
			}
			i := slices.IndexFunc(c.variables, func(w int32) bool { return c.status[w] == free })
			if i < 0 { // only unseen vertices could still join, and none of them is a friend of u
				return false
			}
			return t.split(decision{int32(j), c.variables[i], out})
		}
	}
	t.verdict = exact.Satisfied
	return true
}

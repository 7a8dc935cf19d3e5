package minimax

import (
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/exact"
	"github.com/localcc/localcc/objective"
)

const none = -1

// policy chooses between two kinds of branching. Assigning a non-singleton vertex brings
// in the competition between clusters, but multiplies the cases. Branching on
// the open clusters' members is quick if they are the obstacle, and endless if
// not. So that is done as a trial: if it finds good clusters or runs long, it is
// taken back and another vertex is assigned instead.
type policy struct {
	strategy
	nonSingletons []int32 // the component's vertices that cannot stay alone, hardest first

	pending   pending
	trial     int  // the depth of the frame at which the trial began
	trialEnds int  // in nodes
	failed    bool // a trial at this node ran long
	takenBack *bool
	covered   []bool
}

// pending is the vertex being branched on, cluster by cluster. If it is out of them all and opens is set, it gets its own.
type pending struct {
	vertex int32
	opens  bool
}

// branch moves on to a child of the node, and reports whether there is one.
func (t *tree) branch(budget *effort.Budget) bool {
	switch u := t.pending.vertex; {
	case u == none || t.clusterOf[u] != none:
	case t.pending.opens:
		return t.assign(u)
	case t.undecided(u):
		return t.place(u)
	}
	if t.pending.vertex = none; t.trial != none && t.nodes > t.trialEnds {
		return t.endTrial(none)
	}
	if t.trial == none && t.canOpen() {
		if u := t.hardest(func(u int32) bool { return t.clusterOf[u] == none }); u != none {
			assigned := 0
			for _, c := range t.clusters {
				assigned += len(c.members)
			}
			if t.failed || assigned < t.lead {
				t.failed = false
				return t.assign(u)
			}
			t.trial, t.trialEnds, t.takenBack = t.depth, t.nodes+t.patience+t.nodes/2, new(bool)
			t.push(column{}, unseen)
		}
	}
	if t.listCandidates(); len(t.candidates.misplaced) > 0 {
		return t.branchOnMembers(budget)
	}
	t.good = t.round()
	switch u := t.hardest(func(u int32) bool { return !t.covered[u] }); {
	case u == none:
		return t.verify()
	case t.trial == none:
		return t.assign(u)
	default:
		return t.endTrial(u)
	}
}

func (t *tree) branchOnMembers(budget *effort.Budget) bool {
	best, alive := t.probeCandidates(budget)
	if best == none {
		return alive
	}
	if len(t.clusters) < MostEagerClusters && t.canOpen() { // it takes no branching to open a cluster for a vertex that is out of all
		u := t.hardest(func(u int32) bool {
			return !slices.ContainsFunc(t.clusters, func(c *openCluster) bool { return c.status[u] != out })
		})
		if u != none {
			if load, _ := t.errorOutside(u, out); load > (1-t.opening)*t.caps[u] {
				return t.assign(u)
			}
		}
	}
	return t.place(best)
}

// place branches on u joining the first cluster that it is free in. The side on which it is better off comes first.
func (t *tree) place(u int32) bool {
	t.pending = pending{vertex: u}
	j := slices.IndexFunc(t.clusters, func(c *openCluster) bool { return c.status[u] == free })
	if c := t.clusters[j]; t.errorInside(c, u) <= max(t.caps[u], c.loadAt(u)) {
		return t.split(column{int32(j), u}, in)
	}
	return t.split(column{int32(j), u}, out)
}

func (t *tree) endTrial(next int32) bool {
	t.depth, *t.takenBack = t.trial, true
	t.restore()
	t.trial, t.pending, t.failed = none, pending{next, true}, next == none
	return true
}

// hardest returns the non-singleton vertex, of those that pass, that the open clusters
// take most from and serve worst.
func (t *tree) hardest(passes func(u int32) bool) int32 {
	best, bestScore := int32(none), 0.0
	for _, list := range [2][]int32{t.nonSingletons[:min(DistantCandidates, len(t.nonSingletons))], t.watched} {
		for _, u := range list {
			if !passes(u) {
				continue
			}
			load, least := 0.0, t.g.Positive(u)
			for _, c := range t.clusters {
				if load += c.loadAt(u); c.status[u] != out {
					least = min(least, t.errorInside(c, u))
				}
			}
			if score := t.competition*load + least - t.caps[u]; score > bestScore || best == none {
				best, bestScore = u, score
			}
		}
		t.work += 8 * len(list) * len(t.clusters)
	}
	if best == none {
		if i := slices.IndexFunc(t.nonSingletons, passes); i >= 0 {
			return t.nonSingletons[i]
		}
	}
	return best
}

// round reads the open clusters off the LP's point, and marks their members as covered.
func (t *tree) round() [][]int32 {
	if t.covered == nil {
		t.covered = make([]bool, t.g.N())
	}
	clear(t.covered)
	clusters := make([][]int32, len(t.clusters))
	for j, c := range t.clusters {
		for _, u := range c.columns {
			if c.status[u] == in || c.status[u] == free && c.x[u] > 0.5 && !t.covered[u] {
				t.covered[u], clusters[j] = true, append(clusters[j], u)
			}
		}
	}
	return clusters
}

// verify recounts the open clusters' errors and quotas. They pass unless
// rounding error or a stalled LP misled the branching, which then goes on.
func (t *tree) verify() bool {
	labels := graph.Singletons(t.g.N())
	for _, members := range t.good {
		for _, u := range members {
			labels[u] = members[0]
		}
	}
	errs, allowed := t.g.Errors(labels), t.problem.Rules.Allow(labels)
	t.work += 4 * t.g.Pairs()
	for j, members := range t.good {
		c := t.clusters[j]
		for _, u := range members {
			if objective.Within(errs[u], t.caps[u]) && (allowed || c.status[u] == in) {
				continue
			}
			if c.status[u] == free {
				return t.split(column{int32(j), u}, in)
			}
			// With no variable left, u's error can only grow: unseen vertices are no friends of it.
			i := slices.IndexFunc(c.columns, func(w int32) bool { return c.status[w] == free })
			return i >= 0 && t.split(column{int32(j), c.columns[i]}, out)
		}
	}
	t.verdict = exact.Satisfied
	return true
}

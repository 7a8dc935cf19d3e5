package linkage

import (
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/memory"
	"github.com/localcc/localcc/internal/base/parallel"
	"github.com/localcc/localcc/internal/problem"
)

// Assessment says, for each record, how far its entity can be trusted.
type Assessment struct {
	// Confidence is in (0, 1]. It ranks records, and is not a probability.
	Confidence []float64
	// Rival is the record outside its entity that it most likely belongs with, or -1.
	Rival []int32
	// Representative is the member of its entity with the most weight to the others.
	Representative []int32
}

// Assess judges the entities that labels, in [0, len(labels)), make of p's records.
// The links are the user's own decisions, and so are in no doubt. They may be nil.
//
// A record has a risk of not belonging, from its mean weight to the other members,
// and a risk that its rival does. An entity is wrong if any of those comes true, or
// if it lacks a record that was never paired with it, which is likelier the smaller it is.
func Assess(p *problem.Problem, links *graph.Links, labels []int32, workers int) Assessment {
	entities := graph.NewPartition(memory.Clone(labels))
	g := p.Graph.WithTeam(parallel.NewTeam(max(1, workers)))
	a := assessor{g: g, links: links, entities: entities, occupancy: p.Rules.NewOccupancy()}
	a.occupancy.Load(entities.Of)
	out := Assessment{
		Confidence:     memory.Make[float64](p.N()),
		Rival:          memory.Make[int32](p.N()),
		Representative: memory.Make[int32](p.N()),
	}
	a.sizes = make([]float64, entities.Len())
	for v, c := range entities.Of {
		a.sizes[c] += a.g.Size(int32(v))
	}
	a.records = memory.Make[record](p.N())
	a.g.InBlocks(func(lo, hi int32) {
		for v := lo; v < hi; v++ {
			graph.PrefetchAhead(a.g, v, entities.Of)
			out.Rival[v] = a.assessRecord(v)
		}
	})
	const entitiesPerTask = 1024
	a.g.Team().Blocks(entities.Len(), entitiesPerTask, func(_, lo, hi int) {
		for c := int32(lo); int(c) < hi; c++ {
			a.assessEntity(c, out)
		}
	})
	return out
}

type assessor struct {
	g         *graph.Graph
	links     *graph.Links
	entities  *graph.Partition
	sizes     []float64 // by entity
	records   []record
	occupancy *problem.Occupancy
}

// record has a record's signed weight to the rest of its entity, and its own risk.
type record struct{ support, risk float64 }

// assessRecord writes v's entry in records, and returns its rival.
func (a *assessor) assessRecord(v int32) int32 {
	support, mates := a.support(v, a.sizes[a.entities.Of[v]])
	rival, risk := a.rival(v)
	mustLinked := a.links != nil && len(a.links.Group(v)) > 1
	if mates > 0 && !mustLinked {
		risk += sigmoid(-riskSlope * support / mates)
	}
	a.records[v] = record{support, risk}
	return rival
}

// assessEntity writes the confidence and the representative of entity c's members.
func (a *assessor) assessEntity(c int32, out Assessment) {
	members := a.entities.Members(c)
	summedRisk := 0.0
	representative, mostSupport := members[0], math.Inf(-1)
	for _, v := range members {
		if support := a.records[v].support; support > mostSupport {
			representative, mostSupport = v, support
		}
		summedRisk += a.records[v].risk
	}
	count := float64(len(members))
	unpaired := unpairedRisk / count
	if len(members) == 1 && out.Rival[members[0]] < 0 {
		unpaired = loneRisk
	}
	entityRisk := summedRisk/math.Sqrt(count) + unpaired // less than the sum, as the members' risks overlap
	for _, v := range members {
		risk := entityRisk + ownRiskShare*a.records[v].risk
		out.Confidence[v] = 1 / (1 + risk*risk)
		out.Representative[v] = representative
	}
}

// support returns v's signed weight to the rest of its entity, and the number of members that contribute to it.
func (a *assessor) support(v int32, entitySize float64) (support, mates float64) {
	c := a.entities.Of[v]
	unlistedSize := entitySize - a.g.Size(v)
	neighbors, weights := a.g.Neighbors(v)
	for i, u := range neighbors {
		if a.entities.Of[u] == c {
			support += weights[i]
			mates++
			unlistedSize -= a.g.Size(u)
		}
	}
	if unlisted := a.g.Missing() * a.g.Size(v) * unlistedSize; unlisted > 0 {
		return support - unlisted, float64(len(a.entities.Members(c)) - 1)
	}
	return support, mates
}

// rival returns the neighbour of v outside its entity that is likeliest to belong there, or -1, and that risk.
func (a *assessor) rival(v int32) (rival int32, risk float64) {
	c := a.entities.Of[v]
	inside := func(u int32) bool { return a.entities.Of[u] == c }
	rival = -1
	heaviestAdmitted := math.Inf(-1) // no lighter pair can give a higher risk
	neighbors, weights := a.g.Neighbors(v)
	for i, u := range neighbors {
		if weights[i] <= heaviestAdmitted || inside(u) || slices.ContainsFunc(a.links.Apart(u), inside) {
			continue
		}
		chance := sigmoid(riskSlope * weights[i])
		if a.occupancy.Admits([]int32{u}, c) {
			heaviestAdmitted = weights[i]
		} else {
			chance *= blockedRiskShare
		}
		if chance > risk || rival < 0 {
			rival, risk = u, chance
		}
	}
	return rival, risk
}

const (
	// riskSlope multiplies a weight before it is read as log odds, as similarities are less spread out than the truth.
	riskSlope = 2
	// blockedRiskShare discounts a rival that a constraint keeps out, as it would have to displace a member.
	blockedRiskShare = 0.5
	// unpairedRisk, divided by an entity's size, is the risk that it lacks a record that was never paired with it.
	unpairedRisk = 1.0
	// loneRisk replaces unpairedRisk for a record that is alone and has no rival, as it is more likely unique.
	loneRisk = 0.5
	// ownRiskShare counts a record's own risk again, so that an entity's weakest record has the least confidence.
	ownRiskShare = 0.1
)

package linkage

import (
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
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
	n, entities := p.N(), graph.NewPartition(slices.Clone(labels))
	a := Assessment{make([]float64, n), make([]int32, n), make([]int32, n)}
	occupancy := p.Rules.NewOccupancy()
	occupancy.Load(entities.Of)
	judge := assessor{p.Graph, links, entities, occupancy}
	const entitiesPerTask = 1024
	parallel.Blocks(workers, entities.Len(), entitiesPerTask, func(_, lo, hi int) {
		for c := int32(lo); int(c) < hi; c++ {
			judge.entity(c, a)
		}
	})
	return a
}

type assessor struct {
	g         *graph.Graph
	links     *graph.Links
	entities  *graph.Partition
	occupancy *problem.Occupancy
}

func (j assessor) entity(c int32, a Assessment) {
	members := j.entities.Members(c)
	size, count := 0.0, float64(len(members))
	for _, v := range members {
		size += j.g.Size(v)
	}
	shared, representative, most := 0.0, members[0], math.Inf(-1)
	for _, v := range members {
		support, mates := j.support(v, size)
		if support > most {
			representative, most = v, support
		}
		var risk float64
		if a.Rival[v], risk = j.rival(v); mates > 0 && (j.links == nil || len(j.links.Group(v)) == 1) {
			risk += sigmoid(-RiskSlope * support / mates)
		}
		a.Confidence[v], shared = risk, shared+risk
	}
	unpaired := UnpairedRisk / count
	if len(members) == 1 && a.Rival[members[0]] < 0 {
		unpaired = LoneRisk
	}
	shared = shared/math.Sqrt(count) + unpaired // the members' risks are far from independent
	for _, v := range members {
		risk := shared + OwnRiskShare*a.Confidence[v]
		a.Confidence[v], a.Representative[v] = 1/(1+risk*risk), representative
	}
}

// support returns v's signed weight to the rest of its entity, which has this size, and to how many members.
func (j assessor) support(v int32, size float64) (support, mates float64) {
	c := j.entities.Of[v]
	neighbors, weights := j.g.Neighbors(v)
	size -= j.g.Size(v)
	for i, u := range neighbors {
		if j.entities.Of[u] == c {
			support, mates, size = support+weights[i], mates+1, size-j.g.Size(u)
		}
	}
	if unlisted := j.g.Missing() * j.g.Size(v) * size; unlisted > 0 {
		return support - unlisted, float64(len(j.entities.Members(c)) - 1)
	}
	return support, mates
}

// rival returns the outsider that v's pairs point to most, and the risk that it belongs in v's entity.
func (j assessor) rival(v int32) (rival int32, risk float64) {
	c := j.entities.Of[v]
	neighbors, weights := j.g.Neighbors(v)
	rival, passed := -1, math.Inf(-1)
	inside := func(u int32) bool { return j.entities.Of[u] == c }
	for i, u := range neighbors {
		if weights[i] <= passed || inside(u) || slices.ContainsFunc(j.links.Apart(u), inside) {
			continue
		}
		chance := sigmoid(RiskSlope * weights[i])
		if j.occupancy.Admits([]int32{u}, c) {
			passed = weights[i]
		} else {
			chance *= BlockedRiskShare
		}
		if chance > risk || rival < 0 {
			rival, risk = u, chance
		}
	}
	return rival, risk
}

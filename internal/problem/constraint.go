package problem

import (
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
)

// Constraint limits what a cluster may hold. It states itself as quotas, which
// are all that the solvers know, so a new one needs no change to any of them.
// Any subset of an allowed cluster is then allowed, and components stay independent.
type Constraint interface {
	// Quotas returns the constraint on n vertices, or an error if it is malformed.
	Quotas(n int) ([]Quota, error)
	// Broken says what forbids these members of a quota to be together, as the
	// subject of a sentence. There is one more of them than it allows.
	Broken(members []int32) (format string, args []any)
}

// Quota allows a cluster at most Most of the Members, which are distinct. Most is at least 1.
type Quota struct {
	Members []int32
	Most    int32
}

type cannotLink []graph.Pair

func (pairs cannotLink) Quotas(int) ([]Quota, error) {
	quotas := make([]Quota, len(pairs))
	for i := range pairs {
		quotas[i] = Quota{pairs[i][:], 1}
	}
	return quotas, nil
}

func (cannotLink) Broken(members []int32) (string, []any) {
	return "cannot_link (%v, %v)", []any{fault.Vertex(members[0]), fault.Vertex(members[1])}
}

// compile gathers the constraints' quotas, and checks them against g's must-link pairs.
func compile(g *graph.Graph, constraints []Constraint) (*Rules, error) {
	var all []Quota
	for _, constraint := range constraints {
		quotas, err := constraint.Quotas(g.N())
		if err != nil {
			return nil, err
		}
		for _, quota := range quotas {
			if tied := overfilled(g.Links(), quota); tied != nil {
				format, args := constraint.Broken(tied)
				return nil, g.Links().Contradiction(tied, format, args...)
			}
		}
		all = append(all, quotas...)
	}
	return newRules(g, all), nil
}

// overfilled returns more members of a quota than it allows that must be together, or nil.
func overfilled(links *graph.Links, quota Quota) []int32 {
	if links == nil {
		return nil
	}
	tied := map[int32][]int32{}
	for _, v := range quota.Members {
		if block := links.Groups.Of[v]; len(links.Group(v)) > int(quota.Most) {
			if tied[block] = append(tied[block], v); len(tied[block]) > int(quota.Most) {
				return tied[block]
			}
		}
	}
	return nil
}

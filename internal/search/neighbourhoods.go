package search

import (
	"math/rand/v2"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
)

// Neighbourhoods cuts small problems out of a clustering, for a large-neighbourhood
// search, and puts their solutions back. The objective must be separable.
type Neighbourhoods struct {
	p      *problem.Problem
	budget *effort.Budget
	// contracts is set if the vertices that stay in a cluster can be made one.
	contracts bool
	// labels are named, as for a problem.Part, and members lists each cluster under its name.
	labels  []int32
	members [][]int32
	// wrong lists the vertices that had errors at the start.
	wrong []int32
	free  []bool
	taken []bool // by cluster
}

// Neighbourhood is a problem whose clusterings are changes to some clusters of the whole.
type Neighbourhood struct {
	*problem.Problem
	// Start is the clustering that changes nothing.
	Start []int32

	part problem.Part
	// cells is the vertex that each of the part's has become, or nil if they are the same.
	cells []int32
}

// NewNeighbourhoods starts at a solution that the rules allow.
func NewNeighbourhoods(p *problem.Problem, start problem.Solution, budget *effort.Budget) *Neighbourhoods {
	n, clusters := p.N(), graph.NewPartition(slices.Clone(start.Labels))
	s := &Neighbourhoods{
		p: p, budget: budget, contracts: p.Plain(), labels: graph.Overlay(clusters, clusters.Of),
		members: make([][]int32, n), free: make([]bool, n), taken: make([]bool, n),
	}
	for v, c := range s.labels {
		if s.members[c] = append(s.members[c], int32(v)); start.Errors[v] > 0 {
			s.wrong = append(s.wrong, int32(v))
		}
	}
	budget.Spend(50 * n)
	return s
}

// Labels returns the clustering.
func (s *Neighbourhoods) Labels() []int32 { return s.labels }

// Next returns a neighbourhood of about so many vertices around one with errors, if there is one. In a
// total, the rest of each of their clusters becomes one vertex. Otherwise whole clusters have to fit.
func (s *Neighbourhoods) Next(size int, rng *rand.Rand) (_ Neighbourhood, found bool) {
	if s.budget.Spend(1000); len(s.wrong) == 0 {
		return Neighbourhood{}, false
	}
	return s.cut(s.wrong[rng.IntN(len(s.wrong))], size, rng)
}

// Around is Next around a given vertex, for a problem that is not contracted. It also returns the vertex's number there.
func (s *Neighbourhoods) Around(v int32, size int, rng *rand.Rand) (n Neighbourhood, at int32, found bool) {
	if s.budget.Spend(1000); len(s.members[s.labels[v]]) > size {
		return n, 0, false
	}
	n, found = s.cut(v, size, rng)
	i, _ := slices.BinarySearch(n.part.Vertices, v)
	return n, int32(i), found
}

func (s *Neighbourhoods) cut(seed int32, size int, rng *rand.Rand) (_ Neighbourhood, found bool) {
	free, vertices := s.grow(seed, size, rng)
	defer func() {
		for _, v := range free {
			s.free[v] = false
		}
	}()
	if len(vertices) < 2 {
		return Neighbourhood{}, false
	}
	slices.Sort(vertices)
	for _, v := range vertices {
		s.taken[s.labels[v]] = false
		s.budget.Spend(40*s.p.Graph.Degree(v) + 100)
	}
	part := s.p.Freeze(vertices, problem.Solution{})
	if !s.contracts {
		return Neighbourhood{Problem: part.Problem, Start: part.Labels(s.labels), part: part}, true
	}
	labels := part.Labels(s.labels)
	coarse := part.Contract(graph.Cells(labels, func(i int32) bool { return !s.free[vertices[i]] }), nil)
	return Neighbourhood{coarse.Problem, coarse.Project(labels), part, coarse.Of}, true
}

// grow frees vertices along positive pairs at random, and returns them and all members of their clusters.
func (s *Neighbourhoods) grow(seed int32, size int, rng *rand.Rand) (free, vertices []int32) {
	for frontier := []int32{seed}; len(frontier) > 0 && len(free) < size; {
		i := rng.IntN(len(frontier))
		v := frontier[i]
		frontier[i], frontier = frontier[len(frontier)-1], frontier[:len(frontier)-1]
		c := s.labels[v]
		if s.budget.Spend(20); s.free[v] || !s.contracts && !s.taken[c] && len(vertices)+len(s.members[c]) > size {
			continue
		}
		if s.free[v], free = true, append(free, v); !s.taken[c] {
			s.taken[c], vertices = true, append(vertices, s.members[c]...)
		}
		neighbors, weights := s.p.Graph.Neighbors(v)
		for k, u := range neighbors {
			// A hub offers only some of its neighbours, or they would be the whole neighbourhood.
			if weights[k] > 0 && !s.free[u] && rng.IntN(len(neighbors)) < size/2 {
				frontier = append(frontier, u)
			}
		}
		s.budget.Spend(5 * len(neighbors))
	}
	if len(vertices) == 1 {
		s.taken[s.labels[vertices[0]]] = false
	}
	return free, vertices
}

// Replace puts a clustering of the last neighbourhood into the whole.
func (s *Neighbourhoods) Replace(n Neighbourhood, labels []int32) {
	if n.cells != nil {
		labels = graph.Gather(labels, n.cells)
	}
	for _, v := range n.part.Vertices {
		s.members[s.labels[v]] = nil
	}
	n.part.Splice(s.labels, labels)
	for _, v := range n.part.Vertices {
		s.members[s.labels[v]] = append(s.members[s.labels[v]], v)
	}
}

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
//
// A neighbourhood frees some vertices, and holds the whole of each cluster that has a free vertex.
type Neighbourhoods struct {
	p      *problem.Problem
	budget *effort.Budget
	// contracts is set if the members of a cluster that are not free can be contracted to one vertex.
	contracts bool
	// labels number each cluster by one of its members, as a problem.Part requires.
	labels  []int32
	members [][]int32 // by cluster
	// wrong lists the vertices that had errors at the start.
	wrong []int32

	// These mark the neighbourhood that is being cut, and are all false between cuts.
	free  []bool // by vertex
	taken []bool // by cluster
}

// Neighbourhood is a problem whose clusterings are changes to some clusters of the whole.
type Neighbourhood struct {
	*problem.Problem
	// Start is the clustering that changes nothing.
	Start []int32

	part problem.Part
	// cells maps the vertices of part to those of the Problem. It is nil if nothing was contracted.
	cells []int32
}

// NewNeighbourhoods starts at a solution that the rules allow.
func NewNeighbourhoods(p *problem.Problem, start problem.Solution, budget *effort.Budget) *Neighbourhoods {
	n := p.N()
	clusters := graph.NewPartition(slices.Clone(start.Labels))
	s := &Neighbourhoods{
		p:         p,
		budget:    budget,
		contracts: p.Plain(),
		labels:    graph.Overlay(clusters, clusters.Of),
		members:   make([][]int32, n),
		free:      make([]bool, n),
		taken:     make([]bool, n),
	}
	for v, c := range s.labels {
		s.members[c] = append(s.members[c], int32(v))
		if start.Errors[v] > 0 {
			s.wrong = append(s.wrong, int32(v))
		}
	}
	budget.Spend(50 * n)
	return s
}

// Labels returns the clustering.
func (s *Neighbourhoods) Labels() []int32 { return s.labels }

// Next returns a neighbourhood of about size free vertices, around a random vertex with errors. In a plain
// total, the rest of each of their clusters becomes one vertex. Otherwise the whole clusters must fit in size.
func (s *Neighbourhoods) Next(size int, rng *rand.Rand) (_ Neighbourhood, found bool) {
	s.budget.Spend(1000)
	if len(s.wrong) == 0 {
		return Neighbourhood{}, false
	}
	centre := s.wrong[rng.IntN(len(s.wrong))]
	return s.cut(centre, size, rng)
}

// Around is Next around a given vertex, for a problem that is not a plain total.
// It also returns the number that v has in the neighbourhood.
func (s *Neighbourhoods) Around(v int32, size int, rng *rand.Rand) (n Neighbourhood, at int32, found bool) {
	s.budget.Spend(1000)
	if len(s.members[s.labels[v]]) > size {
		return Neighbourhood{}, 0, false
	}
	n, found = s.cut(v, size, rng)
	i, _ := slices.BinarySearch(n.part.Vertices, v)
	return n, int32(i), found
}

func (s *Neighbourhoods) cut(centre int32, size int, rng *rand.Rand) (_ Neighbourhood, found bool) {
	vertices := s.grow(centre, size, rng)
	defer s.unmark(vertices)
	if len(vertices) < 2 {
		return Neighbourhood{}, false
	}
	slices.Sort(vertices)
	for _, v := range vertices {
		s.budget.Spend(40*s.p.Graph.Degree(v) + 100)
	}
	part := s.p.Freeze(vertices, problem.Solution{})
	labels := part.Labels(s.labels)
	if !s.contracts {
		return Neighbourhood{Problem: part.Problem, Start: labels, part: part}, true
	}
	held := func(i int32) bool { return !s.free[vertices[i]] }
	coarse := part.Contract(graph.Cells(labels, held), nil)
	return Neighbourhood{Problem: coarse.Problem, Start: coarse.Project(labels), part: part, cells: coarse.Of}, true
}

// grow frees vertices along positive pairs at random, and returns all members of their clusters.
func (s *Neighbourhoods) grow(centre int32, size int, rng *rand.Rand) (vertices []int32) {
	frontier := []int32{centre}
	for freed := 0; len(frontier) > 0 && freed < size; {
		i := rng.IntN(len(frontier))
		v := frontier[i]
		frontier[i] = frontier[len(frontier)-1]
		frontier = frontier[:len(frontier)-1]
		s.budget.Spend(20)

		c := s.labels[v]
		fits := s.contracts || s.taken[c] || len(vertices)+len(s.members[c]) <= size
		if s.free[v] || !fits {
			continue
		}
		s.free[v] = true
		freed++
		if !s.taken[c] {
			s.taken[c] = true
			vertices = append(vertices, s.members[c]...)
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
	return vertices
}

func (s *Neighbourhoods) unmark(vertices []int32) {
	for _, v := range vertices {
		s.free[v] = false
		s.taken[s.labels[v]] = false
	}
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

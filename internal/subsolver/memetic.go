package subsolver

import (
	"context"
	"math"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/total"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
	"github.com/localcc/localcc/presolve"
)

// CanContract reports whether the problem is small enough for contracted copies of it.
func (w *Workspace) CanContract() bool {
	const negligible = 1 << 20 // bytes, which are not worth reading the machine's limits for
	bytes := param.ContractedBytes * float64(w.Graph.Pairs()+2*w.N())
	return w.Size() <= param.MostContractedSize && (!w.Graph.Dense() || w.N() <= presolve.MostCopiedVertices) &&
		(bytes < negligible || bytes <= w.Memory()*param.MemoryShare)
}

// memetic lowers a Plain total. In each round every worker breeds a clustering, of which the best takes the better regions.
type memetic struct {
	portfolio.Label
	w *Workspace
	// work is a round's, for each unit of size.
	work int64
	// prepare, if not nil, is called before each round. breed gets a number that no other offspring has.
	prepare func()
	breed   func(number uint64, budget *effort.Budget) []int32

	found         []problem.Solution
	first, number uint64
}

func (w *Workspace) newMemetic(name string, work int64) *memetic {
	return &memetic{Label: portfolio.Label{Name: name, Phase: "search"}, w: w, work: work, found: make([]problem.Solution, w.searchers())}
}

func (m *memetic) Plan(int64) []int64 {
	if m.prepare != nil {
		m.prepare()
	}
	tasks := m.w.each(m.work * m.w.Size())
	m.first, m.number = m.number, m.number+uint64(len(tasks))
	return tasks
}

func (m *memetic) Run(worker int, budget *effort.Budget) {
	m.found[worker] = m.w.Evaluate(m.breed(m.first+uint64(worker), budget))
}

func (m *memetic) Synchronize(context.Context) { m.w.submitRegions(m.found, m.w.Objective.Weights) }

// Memetic crosses the best clustering with one from a V-cycle, or from greedy contraction
// of the graph as the cutting planes see it, in turn.
func (w *Workspace) Memetic() portfolio.Subsolver {
	m, guide := w.newMemetic("memetic", param.MemeticWork), w.Graph
	m.prepare = func() {
		if w.proof != nil && w.proof.ascent != nil {
			guide = w.Graph.Blended(param.GuideShare, func(u, v int32, weight float64) float64 {
				return math.Abs(weight) * (2*w.proof.ascent.Between(u, v) - 1)
			})
		}
	}
	m.breed = func(number uint64, budget *effort.Budget) []int32 {
		s := total.NewMemetic(w.Problem, w.Seed, number, budget)
		if number%2 == 0 {
			return s.Cross(w.Best.Labels, s.Greedy(guide, param.GreedyNoise))
		}
		return s.Cross(w.Best.Labels, s.Agglomerate())
	}
	return m
}

// Restarts crosses the best clustering with others that are annealed from scratch.
func (w *Workspace) Restarts() portfolio.Subsolver {
	m := w.newMemetic("restarts", param.MemeticWork)
	m.breed = func(number uint64, budget *effort.Budget) []int32 {
		other := total.NewMemetic(w.Problem, w.Seed, number, budget.Renewed(param.RestartWork*w.Size())).Restart()
		return total.NewMemetic(w.Problem, w.Seed, ^number, budget).Cross(w.Best.Labels, other)
	}
	return m
}

// CoreSearch contracts the vertices that are firmly placed and presolves, which in a social
// graph leaves a fiftieth of the pairs, and breeds clusterings of that core from scratch.
func (w *Workspace) CoreSearch() portfolio.Subsolver {
	m := w.newMemetic("core search", param.MemeticWork)
	m.breed = func(number uint64, budget *effort.Budget) []int32 {
		breeding := budget.Renewed(param.CoreWork * w.Size())
		firm := w.Contract(total.NewMemetic(w.Problem, w.Seed, number, breeding).Firm(w.Best.Labels), nil)
		best := firm.Project(w.Best.Labels)
		core, _ := presolve.Reduce(firm.Problem, best, breeding)
		other := total.NewMemetic(core.Problem, w.Seed, number, breeding).Evolve()
		return firm.Lift(core.Lift(total.NewMemetic(core.Problem, w.Seed, ^number, budget).Cross(core.Project(best), other)))
	}
	return m
}

package subsolver

import (
	"context"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/matrix"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

type tableAnnealing struct {
	portfolio.Label
	w      *Workspace
	matrix *graph.Graph
	tables []*matrix.Table
	found  []problem.Solution
	length int64
}

// suitsTable reports whether the graph is a matrix, or small and dense enough to be made one.
func (w *Workspace) suitsTable() bool {
	n := float64(w.N())
	return w.Rules == nil && (w.Graph.Dense() || n <= param.MostTabledVertices && float64(w.Graph.Pairs()) >= param.TabledDensity*n*n/2)
}

// tableBytes is the memory of each table.
func tableBytes(p *problem.Problem) float64 {
	return max(param.LeastTableBytes, param.TableShare*8*float64(p.Graph.Slots()))
}

// TableAnnealing is Annealing for a graph that suits a table.
func (w *Workspace) TableAnnealing() portfolio.Subsolver {
	return &tableAnnealing{
		Label: portfolio.Label{Name: "table annealing", Phase: "search"}, w: w, matrix: w.Graph.AsMatrix(),
		tables: make([]*matrix.Table, w.searchers()), found: make([]problem.Solution, w.searchers()),
		length: param.ShortestTableCooling,
	}
}

func (t *tableAnnealing) Plan(left int64) []int64 {
	const moveOverhead = 100 // in vertices of a row
	square := int64(t.w.N()) * int64(t.w.N()+moveOverhead)
	return t.w.each(min(t.length*square, max(left, param.ShortestTableCooling*square)))
}

func (t *tableAnnealing) Run(worker int, budget *effort.Budget) {
	w := t.w
	if t.tables[worker] == nil {
		t.tables[worker] = matrix.NewTable(t.matrix, w.Objective.Weights, tableBytes(w.Problem), w.Seed, uint64(1+worker))
	}
	t.found[worker] = w.Evaluate(t.tables[worker].Anneal(w.Best.Labels, w.cooling(budget)))
}

func (t *tableAnnealing) Synchronize(context.Context) {
	t.w.submitRegions(t.found, t.w.Objective.Weights)
	t.length = min(t.length+t.length/2, param.LongestTableCooling)
}

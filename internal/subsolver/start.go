package subsolver

import (
	"context"
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/parallel"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/internal/search/matrix"
	"github.com/localcc/localcc/internal/search/total"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

// Descent finds a clustering with a low total error, and makes it the Base. It
// goes by ctx, and not by its stage's context, as some of its work is done even
// after that has ended.
func (w *Workspace) Descent(ctx context.Context) portfolio.Subsolver {
	return &portfolio.Once{
		Label:  portfolio.Label{Name: "descent", Phase: "start"},
		Work:   []int64{param.DescentWork.For(w.Size())},
		Task:   func(int, *effort.Budget) { w.Base = w.Evaluate(w.descend(ctx, w.Problem, w.totalWeights())) },
		Submit: func() { w.Submit(w.Base) },
	}
}

// DescentByComponents is Descent with the components side by side. It pays if several are large.
func (w *Workspace) DescentByComponents(ctx context.Context) portfolio.Subsolver {
	descent := w.Descent(ctx).(*portfolio.Once)
	descent.Task = func(int, *effort.Budget) {
		components, labels, weights := w.Graph.Components(nil), graph.Singletons(w.N()), w.totalWeights()
		parallel.For(w.Workers, components.Len(), func(_, c int) {
			if members := components.Members(int32(c)); len(members) > 1 {
				part := w.Drop(members)
				part.Splice(labels, w.descend(ctx, part.Problem, graph.Gather(weights, members)))
			}
		})
		w.Base = w.Evaluate(labels)
	}
	return descent
}

func (w *Workspace) descend(ctx context.Context, p *problem.Problem, weights []float64) []int32 {
	labels, limited := p.Finest(), effort.New(ctx, param.DescentWork.For(p.Size())).WithGrace(param.GraceWork)
	if limited.Spend(problem.RecountWork * int(p.Size())); limited.Out() {
		return labels
	}
	if p.Graph.Dense() && p.Rules == nil {
		var roomy bool
		if labels, roomy = matrix.NewTable(p.Graph, weights, tableBytes(p), w.Seed, 0).Descend(labels, limited); roomy {
			return labels
		}
	}
	labels = total.NewLocalMoving(p, weights, w.Seed, 0).Descend(labels, limited)
	graph.Renumber(labels) // so that the searches' tables of clusters stay in cache
	return labels
}

// WarmStart takes the place of Descent, with a clustering that the rules allow.
func (w *Workspace) WarmStart(labels []int32) portfolio.Subsolver {
	return &portfolio.Once{
		Label: portfolio.Label{Name: "warm start", Phase: "start"},
		Work:  []int64{0},
		Task: func(int, *effort.Budget) {
			w.Base = w.Evaluate(labels)
			w.Submit(w.Base)
		},
	}
}

// NoLabel leaves a vertex out of Init.
const NoLabel = math.MinInt32

// Init submits the user's labels, changed so that the rules allow them. Vertices
// that they leave out are tried alone, and then in their best places. It goes by
// ctx as Descent does.
func (w *Workspace) Init(ctx context.Context, init []int32) portfolio.Subsolver {
	return &portfolio.Once{
		Label: portfolio.Label{Name: "init", Phase: "start"},
		Work:  []int64{param.DescentWork.For(w.Size())},
		Task: func(_ int, budget *effort.Budget) {
			labels, absent := w.complete(init)
			w.Rules.Repair(labels)
			if w.Submit(w.Evaluate(labels)); len(absent) > 0 {
				limited := effort.New(ctx, budget.Left()).WithGrace(param.GraceWork)
				w.Submit(w.Evaluate(total.NewLocalMoving(w.Problem, w.totalWeights(), w.Seed, 0).Insert(labels, absent, limited)))
			}
		},
	}
}

// complete puts each vertex without a label with the rest of its block, or else alone and among the absent.
func (w *Workspace) complete(init []int32) (labels, absent []int32) {
	clusters := graph.NewPartition(graph.Compact(init))
	labels = graph.Overlay(clusters, clusters.Of)
	for v := range int32(len(init)) {
		if init[v] != NoLabel {
			continue
		}
		block := w.Rules.Block(v)
		if block != nil && block[0] != v { // a repair makes it follow the first
			continue
		}
		if i := slices.IndexFunc(block, func(u int32) bool { return init[u] != NoLabel }); i >= 0 {
			labels[v] = labels[block[i]]
		} else {
			labels[v], absent = v, append(absent, v)
		}
	}
	return labels, absent
}

// Transfer submits a solution and a bound that were found under another objective.
func (w *Workspace) Transfer(s problem.Solution, bound float64) portfolio.Subsolver {
	return &portfolio.Once{
		Label: portfolio.Label{Name: "minimax start", Phase: "search"},
		Work:  []int64{0},
		Task: func(int, *effort.Budget) {
			w.Submit(s)
			w.Raise(bound)
		},
	}
}

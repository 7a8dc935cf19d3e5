package engine

import (
	"context"
	"slices"

	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/search"
)

// annealing minimises a total. In each round every lane reheats the best
// clustering and cools it, for longer as the rounds go by, and the best takes
// the regions that came out better.
type annealing struct {
	*contest
	summers []*search.Summer
	quantum int64
}

func (c *contest) newAnnealing() *annealing {
	return &annealing{contest: c, summers: make([]*search.Summer, c.lanes()), quantum: 150 * c.size()}
}

func (a *annealing) run(ctx context.Context, work int64) {
	found := make([]entry, len(a.summers))
	for ; work > 0 && ctx.Err() == nil && !a.proven(); a.quantum = min(a.quantum+a.quantum/8, 1e4*a.size()) {
		quantum := min(a.quantum, max(work, 150*a.size()))
		a.round(ctx, slices.Repeat([]int64{quantum}, len(found)), func(lane int, budget *effort.Budget) {
			if a.summers[lane] == nil {
				a.summers[lane] = search.NewSummer(a.g, a.o.Weights, a.seed, uint64(1+lane))
			}
			s := a.summers[lane]
			annealed := recount(a.g, s.Anneal(a.best.labels, budget))
			found[lane] = recount(a.g, s.Borrow(a.merge(a.best, annealed), annealed.labels, effort.New(ctx, quantum)))
		})
		for _, e := range found {
			a.offer("search", recount(a.g, a.merge(a.best, e)))
		}
		work -= quantum + 60*a.size()
	}
}

func (a *annealing) merge(old, fresh entry) []int32 {
	return search.Recombine(old.labels, fresh.labels, func(v int32) search.Cost {
		return search.Cost{Penalty: a.o.Weights[v] * (fresh.errs[v] - old.errs[v])}
	})
}

package engine

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/effort"
	"github.com/localcc/localcc/internal/memory"
	"github.com/localcc/localcc/internal/parallel"
	"github.com/localcc/localcc/objective"
	"github.com/localcc/localcc/search"
)

// entry is a clustering and its recounted errors.
type entry struct {
	labels []int32
	errs   []float64
}

func recount(g *graph.Graph, labels []int32) entry { return entry{labels, g.Errors(labels)} }

// contest holds the best clustering and bound for one graph, and runs the methods
// that compete to improve them. They work in rounds of counted work and are heard
// in a fixed order, so the threads change nothing but the time.
type contest struct {
	g        *graph.Graph
	o        *objective.Objective
	seed     uint64
	workers  int
	memory   memory.Limit
	timed    bool // go on until a proof, or until the context ends
	announce func(phase string, value, bound float64)

	best entry
	score
	racing     bool
	bound      float64
	infeasible bool
	// base is a clustering with a low total error, from which searches restart.
	base    entry
	walkers []*search.Walker
}

// lanes is the number of searches in a round. Only a timed run, whose result
// depends on the clock anyway, adds more for more threads.
func (c *contest) lanes() int {
	const bytesPerVertex = 250
	if affordable := float64(c.memory) / 4 / bytesPerVertex / float64(c.g.N()+1); c.timed {
		return max(2, int(min(float64(c.workers), affordable)))
	}
	return 2
}

func (c *contest) walker(lane int) *search.Walker {
	if c.walkers[lane] == nil {
		c.walkers[lane] = search.NewWalker(c.g, c.seed, uint64(lane))
	}
	return c.walkers[lane]
}

// score ranks clusterings, field by field.
type score struct {
	// excess is the most that a cap is exceeded by, and broken the number exceeded.
	excess, broken float64
	value          float64
	// atPeak counts the vertices at the value while a race is lowering it.
	atPeak float64
	total  float64
}

func (s score) fields() []float64 { return []float64{s.excess, s.broken, s.value, s.atPeak, s.total} }

// offer keeps e if it is no worse than the best.
func (c *contest) offer(phase string, e entry) {
	s := score{value: c.o.Value(e.errs), total: floats.Sum(e.errs)}
	for _, v := range c.o.Over(e.errs) {
		s.excess, s.broken = max(s.excess, e.errs[v]-c.o.Caps[v]), s.broken+1
	}
	for v := 0; v < len(e.errs) && c.racing; v++ {
		if c.o.Weights[v]*e.errs[v] == s.value {
			s.atPeak++
		}
	}
	first := c.best.labels == nil
	if !first && slices.Compare(s.fields(), c.fields()) > 0 {
		return
	}
	changed := first || s.value != c.value
	if c.best, c.score = e, s; changed {
		c.announce(phase, c.value, min(c.bound, c.value))
	}
}

// setRacing switches the tie-break between the vertices at the peak and the total.
func (c *contest) setRacing(racing bool) {
	c.racing, c.atPeak = racing, math.Inf(1)
	c.offer("search", c.best)
}

// raise offers a lower bound.
func (c *contest) raise(phase string, bound float64) {
	if bound = roundUp(c.g, c.o, bound); bound > c.bound && !math.IsInf(bound, 0) {
		c.bound = bound
		c.announce(phase, c.value, min(c.bound, c.value))
	}
}

func (c *contest) proven() bool { return c.excess == 0 && Gap(c.value, c.bound) <= OptimalGap }

// size is the work of a few passes over the graph.
func (c *contest) size() int64 { return int64(c.g.Pairs()) + 2*int64(c.g.N()) }

// hugeSize is the size from which a pass over the graph takes tenths of a second.
const hugeSize = 1_500_000

// standard is the work that each of two cores does in a call without a time
// limit, in units of about a nanosecond: half a second, or less on a small graph,
// and a little more on a large one.
func (c *contest) standard() int64 { return min(5e8, 5e5*c.size()) + 40*min(c.size(), hugeSize) }

// quantum is one task's work in a round, enough to pay for the recount after it.
func (c *contest) quantum() int64 { return min(1e7, 2e4*c.size()) + 15*c.size() }

// quick is the work allowed to a step that usually needs much less.
func (c *contest) quick() int64 { return 3e8 + 130*c.size() }

// unlimited is the work of a phase that only a proof or the clock ends.
const unlimited = math.MaxInt64

// round runs tasks, each with its work.
func (c *contest) round(ctx context.Context, work []int64, task func(i int, budget *effort.Budget)) {
	parallel.For(c.workers, len(work), func(_, i int) { task(i, effort.New(ctx, work[i])) })
}

package subsolver

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/bound/cuts"
	"github.com/localcc/localcc/internal/bound/packing"
	"github.com/localcc/localcc/internal/exact/branchcut"
	"github.com/localcc/localcc/internal/problem"
	"github.com/localcc/localcc/portfolio"
	"github.com/localcc/localcc/portfolio/param"
)

var branchAndCutLabel = portfolio.Label{Name: "branch and cut", Phase: "bound"}

// proof raises the bound on a sum: by cutting planes, and once those have stalled also by branch and cut.
type proof struct {
	w      *Workspace
	ascent *cuts.Ascent
	tree   *branchcut.Tree

	// The ascent is judged each time that its work has doubled, by what it has gained since.
	spent, judgedAt int64
	judgedBound     float64
	stalled         bool
	// exhausted is set once a tree has ended without closing the gap, as another would.
	exhausted bool
	// idleRounds counts those since the value last fell from this.
	idleRounds int
	value      float64
}

// seededAscent returns an ascent that starts from a packing under a tangent.
func seededAscent(p *problem.Problem, multipliers []float64, offset float64, seed uint64, bytes float64, budget *effort.Budget) *cuts.Ascent {
	slopes := floats.MulTo(make([]float64, p.N()), multipliers, p.Objective.Weights)
	ascent := cuts.NewAscent(cuts.NewModel(p), multipliers, offset, seed, bytes)
	packed := packing.Pack(p, slopes, func(c *cuts.Conflict, amount float64) { ascent.Add(c, amount) }, budget)
	ascent.Bound = max(ascent.Bound, offset+packed.Bound)
	return ascent
}

// CanProve reports whether so much work, and the memory, are enough for the cutting planes to get anywhere.
func (w *Workspace) CanProve(work int64) bool {
	const bytesPerPair = 200
	pairs := int64(w.Graph.Pairs() + 2*w.N())
	return work >= max(param.LeastAscentWork*pairs, param.LeastProofWork) && bytesPerPair*float64(pairs) <= w.treeBytes() &&
		pairs <= param.MostContractedSize && (!w.Graph.Dense() || w.N() <= packing.MostPackedMatrix)
}

// Proofs returns the cutting planes and the branch and cut, which come after any search in their
// stage. Call CloseTree when the turn ends.
func (w *Workspace) Proofs() []portfolio.Subsolver {
	if w.proof == nil {
		w.proof = &proof{w: w}
	}
	return []portfolio.Subsolver{
		&cuttingPlanes{Label: portfolio.Label{Name: "cutting planes", Phase: "lp"}, proof: w.proof},
		&branchAndCut{Label: branchAndCutLabel, proof: w.proof},
	}
}

// CloseTree frees the LP of the branch and cut.
func (w *Workspace) CloseTree() {
	if w.proof != nil && w.proof.tree != nil {
		w.proof.tree.Close()
		w.proof.tree = nil
	}
}

// quantum keeps up with the search, and grows while that finds nothing, as the value is then likely right.
func (p *proof) quantum(left int64) int64 {
	work := max(p.w.searchWork, p.w.quantum())
	if p.tree != nil {
		work *= int64(min(param.MostTreeShare, 1+p.idleRounds/param.IdleProofRounds))
	}
	return min(work, max(left, p.w.searchWork))
}

type cuttingPlanes struct {
	portfolio.Label
	*proof
	multipliers []float64
	offset      float64
	// last is set in a stage's last round, which has to end with a bound.
	last bool
	// packing is the work of the packing that it starts from, which may take all that the stage has left.
	packing int64
	// overdraft is the work that it has done ahead of its rounds.
	overdraft int64
	rounded   problem.Solution
}

func (c *cuttingPlanes) Plan(left int64) []int64 {
	if c.idleRounds++; c.w.Value != c.value {
		c.idleRounds, c.value = 0, c.w.Value
	}
	if c.ascent == nil {
		c.multipliers, c.offset = firstMultipliers(c.w.Objective, c.w.Best.Errors)
		c.packing = portfolio.Cores * min(left, portfolio.Unlimited/4)
	}
	work := c.quantum(left)
	c.last = work >= left
	return []int64{work}
}

func (c *cuttingPlanes) Run(_ int, budget *effort.Budget) {
	w := c.w
	c.spent += budget.Left()
	if budget.Spend(int(c.overdraft)); c.ascent == nil {
		budget.Lend(c.packing, func(packing *effort.Budget) {
			c.ascent = seededAscent(w.Problem, c.multipliers, c.offset, w.Seed, w.treeBytes(), packing)
		})
	}
	if c.ascent.Advance(budget); c.last {
		c.ascent.Settle(budget)
	}
	if c.overdraft, c.rounded = max(0, -budget.Left()), (problem.Solution{}); !budget.Cancelled() {
		c.rounded = w.Evaluate(c.ascent.Round())
	}
}

func (c *cuttingPlanes) Synchronize(context.Context) {
	w, bound := c.w, c.ascent.Bound
	if w.Raise(bound); c.rounded.Labels != nil {
		w.Submit(c.rounded)
	}
	if c.spent >= 2*c.judgedAt {
		gap := w.Value - bound
		c.stalled = c.ascent.Rounds() >= param.SettledRounds && (bound-c.judgedBound < param.StallShare*gap || gap < param.ClosingGap*math.Abs(w.Value))
		c.judgedAt, c.judgedBound = c.spent, bound
	}
}

type branchAndCut struct {
	portfolio.Label
	*proof
}

func (b *branchAndCut) Plan(left int64) []int64 {
	w := b.w
	if b.tree == nil {
		if !b.stalled || b.exhausted || !w.Feasible() {
			return nil
		}
		rows := b.ascent.ActiveRows()
		if count := float64(len(rows)); param.TreeWorkPerRow*count*count > float64(left) || len(rows) > param.MostTreeRows {
			return nil
		}
		b.tree = branchcut.New(b.ascent.Clone(), w.Best, rows, w.Seed, w.treeBytes())
	}
	b.tree.Offer(w.Best)
	return []int64{b.quantum(left)}
}

func (b *branchAndCut) Run(_ int, budget *effort.Budget) { b.tree.Advance(budget) }

func (b *branchAndCut) Synchronize(context.Context) {
	if b.tree.Value < b.w.Value {
		b.w.Submit(b.tree.Best)
	}
	if b.w.Raise(b.tree.Bound()); b.tree.Done() {
		b.exhausted = true
		b.w.CloseTree()
	}
}

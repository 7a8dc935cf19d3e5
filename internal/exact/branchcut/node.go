package branchcut

import (
	"math"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/simplex"
	"github.com/localcc/localcc/internal/bound/cuts"
	"github.com/localcc/localcc/internal/problem"
)

// integrality is the distance from 0 or 1 within which a variable counts as there.
const integrality = 1e-6

// step solves the current node's LP, and then cuts it off, adds cuts or branches.
func (t *Tree) step(budget *effort.Budget) {
	n, r := t.current, t.relaxation
	t.states = append(t.states, t.m.Decided[len(t.states):]...)
	cutoff := t.m.Cutoff(t.Value)
	if n.uncut {
		cutoff = math.Inf(1)
	}
	const solveWork = 30 // in pivots
	pivotWork := r.pivotWork()
	allowed := int(max(LeastPivots, budget.Left()/int64(pivotWork)))
	solution, err := r.solve(budget.Context(), t.states, cutoff, allowed)
	if budget.Spend((solution.Iterations + solveWork) * pivotWork); err != nil {
		t.abandon()
		return
	}
	certificate, before := r.certify(solution.Dual, t.states), n.bound
	switch n.bound = max(n.bound, certificate.Bound); {
	case t.settles(n.bound):
		t.current = nil
	case solution.Optimal:
		r.readPoint(solution, t.states)
		t.fixByReducedCost(certificate)
		t.cutOrBranch(solution, n.bound-before, budget)
	case solution.CutOff && !n.uncut:
		n.uncut = true
	case solution.Iterations < allowed && !effort.Ended(budget.Context()): // CLP has given up
		t.abandon()
	}
}

// fixByReducedCost decides the pairs whose other side the certificate cuts off. It
// waits until the point has them on the cheaper side, so that the point stays the LP's.
func (t *Tree) fixByReducedCost(certificate cuts.Certificate) {
	for _, e := range t.relaxation.variables {
		state := cuts.Apart
		if certificate.Reduced[e] < 0 {
			state = cuts.Together
		}
		if t.states[e] == cuts.Free && math.Abs(t.m.At(e)-valueOf(state)) < integrality && t.settles(certificate.Flipped(e)) {
			t.states[e], t.current.decisions = state, append(t.current.decisions, decision{e, state})
		}
	}
}

func (t *Tree) cutOrBranch(solution simplex.Solution, gain float64, budget *effort.Budget) {
	n, e := t.current, t.branchingVariable()
	stallShare, integral := NodeStallShare, e < 0
	if n.depth == 0 {
		stallShare = RootStallShare
	}
	if n.rounds, n.stalls = n.rounds+1, n.stalls+1; n.rounds == 1 || gain > stallShare*(t.Value-n.bound) {
		n.stalls = 0
	}
	if integral || n.depth == 0 || n.rounds == 1 {
		t.Offer(t.m.Evaluate(t.m.Round()))
		if budget.Spend(problem.RecountWork * int(t.m.Size())); t.settles(n.bound) {
			t.current = nil
			return
		}
	}
	goesOn := integral || n.depth == 0 && n.stalls < RootStalls || n.stalls == 0 && n.rounds <= NodeRounds
	switch {
	case goesOn && t.cut(solution, integral, budget), effort.Ended(budget.Context()):
	case integral:
		t.abandon()
	default:
		t.branch(e)
	}
}

// cut adds rows that the point violates, drops those that have long been slack, and reports whether it added any.
// An integral point cannot be branched on, so where it stalls no row is dropped and no tangent is added: then it ends.
func (t *Tree) cut(solution simplex.Solution, integral bool, budget *effort.Budget) bool {
	const exactTangents = 1e-11
	r, n, added := t.relaxation, t.current, 0
	_, statuses := r.lp.Basis()
	if !integral {
		added = r.addTangents(t.m.Errors(), solution.Primal, problem.Gap(t.Value, n.bound)/GapDivisor)
	} else if n.stalls < IntegralStalls {
		added = r.addTangents(t.m.Errors(), solution.Primal, exactTangents)
	}
	for _, c := range t.separation.find(LeastCuts+CutsPerVertex*t.m.N(), budget) {
		if !r.present[c.key] {
			r.add(c.row)
			added++
		}
	}
	if added == 0 || integral && n.stalls > 0 {
		return added > 0
	}
	statuses = statuses[r.permanent:]
	r.remove(func(i int, cut *row) bool {
		if i >= len(statuses) {
			return false
		}
		if cut.idle++; statuses[i] != simplex.Basic {
			cut.idle = 0
			t.separation.keep(cut)
		}
		return cut.idle > IdleRounds
	})
	return true
}

// branchingVariable returns a fractional variable, or -1. It favours one
// that the rows lean on, between vertices at which much weight is undecided.
func (t *Tree) branchingVariable() int32 {
	r := t.relaxation
	loads, undecided := make([]float64, len(t.m.Pairs)), make([]float64, t.m.N())
	for _, cut := range r.rows {
		for _, l := range cut.Literals {
			loads[l.Variable()] += cut.Multiplier / r.scale
		}
	}
	for _, e := range r.variables {
		pair, x := t.m.Pairs[e], t.m.At(e)
		undecided[pair.U] += math.Abs(pair.Weight) / r.unit * min(x, 1-x)
		undecided[pair.V] += math.Abs(pair.Weight) / r.unit * min(x, 1-x)
	}
	best, most := int32(-1), 0.0
	for _, e := range r.variables {
		pair, x := t.m.Pairs[e], t.m.At(e)
		score := x * (1 - x) * undecided[pair.U] * undecided[pair.V] * (loads[e] + integrality)
		if min(x, 1-x) >= integrality && t.states[e] == cuts.Free && (best < 0 || score > most) {
			best, most = e, score
		}
	}
	return best
}

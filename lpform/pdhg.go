package lpform

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/localcc/localcc/internal/base/parallel"
	"github.com/localcc/localcc/objective"
)

const (
	// stepBlocks splits each half step. It is fixed, so that sums do not depend on the threads.
	stepBlocks = 4
	// parallelNonzeros is the size from which a second core pays for waking it.
	parallelNonzeros = 60_000

	// An epoch ends when the move of an iteration has shrunk to sufficientDecay of the first,
	// or to necessaryDecay and then grown. These are PDLP's values.
	sufficientDecay = 0.2
	necessaryDecay  = 0.8

	// firstPrimalWeight starts with short primal steps, which keep the point nearly a
	// metric. Long ones flood the model with rows that do not last.
	firstPrimalWeight = 4
	// violationShare is the part of the gap that violated rows should account for.
	violationShare = 0.2
	// An epoch multiplies the primal weight by the ratio of the true share to that one, to the power of
	// primalWeightGain and between primalWeightFall and primalWeightRise, which is slow enough not to swing.
	primalWeightGain = 0.15
	primalWeightFall = 0.85
	primalWeightRise = 1.4
)

// pdhg is the primal-dual hybrid gradient method with diagonal steps (Pock and
// Chambolle, 2011), reflected Halpern iterates and restarts (Lu and Yang, 2024),
// and an adaptive ratio of the step sizes. It runs on the saddle point problem
//
//	min over s, max over p in the dual ball and y >= 0, of
//	sum p[v] * error(v) + sum y[r] * (1 - sum of s around r).
//
// An epoch is the iterations between two restarts. Each iterate is pulled towards the anchor, the point
// at which its epoch started. The model holds the latest projected point, and the Halpern iterates are here.
type pdhg struct {
	m         *model
	projector *objective.Projector
	linear    bool // p is constant
	team      *parallel.Team
	// primalWeight is the ratio of dual to primal step sizes.
	primalWeight float64

	// The rows of variable e are columnRows[columnStart[e]:columnStart[e+1]].
	columnStart, columnRows []int32

	s, y, p               iterate
	reflected             []float64   // twice the projected s, less the iterate that it came from
	unprojected, dualStep []float64   // by vertex
	partial               [][]float64 // by block of variables, the errors at the reflected point
	moved                 []float64   // by block, squared distance moved
}

// iterate is one of s, y and p in the Halpern sequence, with its anchor and its diagonal steps.
type iterate struct{ at, anchor, step []float64 }

func (it *iterate) restart(from []float64) {
	it.at = append(it.at[:0], from...)
	it.anchor = append(it.anchor[:0], from...)
	it.step = append(it.step[:0], make([]float64, len(from))...)
}

func newPDHG(m *model, o *objective.Objective, team *parallel.Team) *pdhg {
	n := m.g.N()
	f := &pdhg{
		m:            m,
		projector:    o.Projector(),
		linear:       o.Kind == objective.Total,
		team:         team,
		primalWeight: firstPrimalWeight,
		unprojected:  make([]float64, n),
		dualStep:     make([]float64, n),
		moved:        make([]float64, 2*stepBlocks),
	}
	for range stepBlocks {
		f.partial = append(f.partial, make([]float64, n))
	}
	return f
}

// restart anchors a new epoch at the model's point, after its rows have changed.
func (f *pdhg) restart() {
	m := f.m
	f.s.restart(m.s)
	f.y.restart(m.y)
	f.p.restart(m.p)
	f.reflected = append(f.reflected[:0], m.s...)
	f.transpose()
	f.setSteps()
}

// transpose lists the rows of each variable, by a counting sort.
func (f *pdhg) transpose() {
	m := f.m
	// start[e+1] is first where e's list begins, and moves to its end as the list is filled.
	start := append(f.columnStart[:0], make([]int32, len(m.s)+2)...)
	for _, e := range m.rowVariables {
		start[e+2]++
	}
	for e := range m.s {
		start[e+2] += start[e+1]
	}
	f.columnRows = slices.Grow(f.columnRows[:0], len(m.rowVariables))[:len(m.rowVariables)]
	for r := range m.rows() {
		for _, e := range m.row(r) {
			f.columnRows[start[e+1]] = int32(r)
			start[e+1]++
		}
	}
	f.columnStart = start
}

// setSteps gives each row and column of the matrix a step of 1 over the sum of its entries.
// A variable that is fixed, or negative and in no row, gets no step and rests at 0.
func (f *pdhg) setSteps() {
	m := f.m
	for r := range m.rows() {
		f.y.step[r] = 1 / float64(len(m.row(r)))
	}
	for e := m.fixed; e < len(m.s); e++ {
		pair := m.variables[e]
		weight := float64(f.columnStart[e+1] - f.columnStart[e])
		if e >= m.permanent && weight == 0 {
			m.s[e], f.s.at[e], f.s.anchor[e], f.reflected[e] = 0, 0, 0, 0
			continue
		}
		if !f.linear {
			weight += pair.atU + pair.atV
		}
		f.s.step[e] = 1 / max(weight, 1)
		f.p.step[pair.u] += pair.atU
		f.p.step[pair.v] += pair.atV
	}
	for v, sum := range f.p.step {
		f.p.step[v] = 1 / max(sum, 1)
	}
}

// epoch iterates until a restart is due, and returns the number of iterations.
func (f *pdhg) epoch(ctx context.Context, least, most int) int {
	f.restart()
	team := f.team
	if f.nonzeros() < parallelNonzeros {
		team = nil
	}
	var first, previous float64
	k := 0
	for k < most && ctx.Err() == nil {
		k++
		keep := float64(k) / float64(k+1)
		team.For(stepBlocks, func(_, block int) { f.primalStep(block, keep) })
		team.For(stepBlocks, func(_, block int) { f.rowStep(block, keep) })
		moved := f.vertexStep(keep)
		for _, part := range f.moved {
			moved += part
		}
		moved = math.Sqrt(moved)
		if k == 1 {
			first = moved
		}
		if k >= least && (moved <= sufficientDecay*first || moved <= necessaryDecay*first && moved > previous) {
			break
		}
		previous = moved
	}
	return k
}

// balance steers the primal weight so that violated rows account for a set part of
// the gap, given the share that they account for now. PDLP's rule, which looks at
// distances moved, cannot see the rows that are still missing and diverges here.
func (f *pdhg) balance(share float64) {
	const lightest, heaviest = 1e-9, 1e9
	factor := primalWeightFall
	if share > 0 {
		factor = min(primalWeightRise, max(primalWeightFall, math.Pow(share/violationShare, primalWeightGain)))
	}
	f.primalWeight = min(heaviest, max(lightest, f.primalWeight*factor))
}

// work estimates that of one iteration.
func (f *pdhg) work() int64 { return int64(3*f.nonzeros() + 50*len(f.m.p)) }

func (f *pdhg) nonzeros() int { return len(f.m.rowVariables) + 2*len(f.m.s) }

// primalStep moves a block of s. Here and in the other steps, keep is the share
// of the reflected point in the next iterate, and the anchor has the rest.
func (f *pdhg) primalStep(block int, keep float64) {
	m, errs := f.m, f.partial[block]
	moved := 0.0
	y, p, at, anchor, steps := f.y.at, f.p.at, f.s.at, f.s.anchor, f.s.step
	clear(errs)
	size := 1 / f.primalWeight
	end := f.blockStart(block + 1)
	for e := f.blockStart(block); e < end; e++ {
		step := steps[e]
		if step == 0 {
			continue
		}
		pair := &m.variables[e]
		gradient := pair.atU*p[pair.u] + pair.atV*p[pair.v]
		for _, r := range f.columnRows[f.columnStart[e]:f.columnStart[e+1]] {
			gradient -= y[r]
		}
		s := 1 - positive(1-positive(at[e]-size*step*gradient)) // clipped to [0, 1]
		reflected := 2*s - at[e]
		moved += (s - at[e]) * (s - at[e]) / step
		m.s[e] = s
		f.reflected[e] = reflected
		at[e] = anchor[e] + keep*(reflected-anchor[e])
		errs[pair.u] += pair.atU * reflected
		errs[pair.v] += pair.atV * reflected
	}
	f.moved[block] = moved * f.primalWeight
}

// blockStart splits the variables so that the blocks take about the same time.
func (f *pdhg) blockStart(block int) int {
	const perVariable = 6 // its own work, in row entries
	n := len(f.m.s)
	share := (int(f.columnStart[n]) + perVariable*n) * block / stepBlocks
	return sort.Search(n, func(e int) bool { return int(f.columnStart[e])+perVariable*e >= share })
}

// rowStep moves a block of y.
func (f *pdhg) rowStep(block int, keep float64) {
	m := f.m
	moved := 0.0
	s, at, anchor, steps := f.reflected, f.y.at, f.y.anchor, f.y.step
	end := m.rows() * (block + 1) / stepBlocks
	for r := m.rows() * block / stepBlocks; r < end; r++ {
		row := m.row(r)
		violation := 1 - s[row[0]] - s[row[1]]
		for _, e := range row[2:] {
			violation -= s[e]
		}
		y := positive(at[r] + f.primalWeight*steps[r]*violation)
		moved += (y - at[r]) * (y - at[r]) * float64(len(row))
		m.y[r] = y
		at[r] = anchor[r] + keep*(2*y-at[r]-anchor[r])
	}
	f.moved[stepBlocks+block] = moved / f.primalWeight
}

// vertexStep moves p.
func (f *pdhg) vertexStep(keep float64) (moved float64) {
	if f.linear {
		return 0
	}
	at, anchor := f.p.at, f.p.anchor
	for v := range at {
		err := 0.0
		for _, part := range f.partial {
			err += part[v]
		}
		f.dualStep[v] = f.primalWeight * f.p.step[v]
		f.unprojected[v] = at[v] + f.dualStep[v]*err
	}
	f.projector.Project(f.m.p, f.unprojected, f.dualStep)
	for v, p := range f.m.p {
		moved += (p - at[v]) * (p - at[v]) / f.dualStep[v]
		at[v] = anchor[v] + keep*(2*p-at[v]-anchor[v])
	}
	return moved
}

// positive is max(x, 0) without a branch or the built-in's care for NaN.
func positive(x float64) float64 { return (x + math.Abs(x)) / 2 }

package lpform

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/localcc/localcc/internal/base/parallel"
	"github.com/localcc/localcc/objective"
)

// pdhg is the primal-dual hybrid gradient method with diagonal steps (Pock and
// Chambolle, 2011), reflected Halpern iterates and restarts (Lu and Yang, 2024),
// and an adaptive ratio of the step sizes. It runs on the saddle point problem
//
//	min over s, max over p in the dual ball and y >= 0, of
//	sum p[v] * error(v) + sum y[r] * (1 - sum of s around r).
//
// The model holds the latest projected point; the Halpern iterates are here.
type pdhg struct {
	m         *model
	projector *objective.Projector
	linear    bool // p is constant
	workers   int
	// primalWeight is the ratio of dual to primal step sizes.
	primalWeight float64

	columnStart, columnRows []int32
	s, y, p                 iterate
	reflected               []float64   // 2 s' - s
	target, dualStep        []float64   // by vertex
	partial                 [][]float64 // by block of variables, the errors at the reflected point
	moved                   []float64   // by block, squared distance moved
}

// iterate is a block of the Halpern sequence, its anchor and its diagonal steps.
type iterate struct{ at, anchor, step []float64 }

func (it *iterate) restart(from []float64) {
	it.at, it.anchor = append(it.at[:0], from...), append(it.anchor[:0], from...)
	it.step = append(it.step[:0], make([]float64, len(from))...)
}

func newPDHG(m *model, o *objective.Objective, workers int) *pdhg {
	n := m.g.N()
	f := &pdhg{
		m: m, projector: o.Projector(), linear: o.Kind == objective.Total, workers: workers, primalWeight: FirstPrimalWeight,
		target: make([]float64, n), dualStep: make([]float64, n), moved: make([]float64, 2*StepBlocks),
	}
	for range StepBlocks {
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
		f.y.step[r] = 1 / float64(len(m.row(r)))
	}
	f.columnStart = start
	for e := m.fixed; e < len(m.s); e++ {
		pair, weight := m.variables[e], float64(start[e+1]-start[e])
		if e >= m.permanent && weight == 0 { // in no row, so it rests at 0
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
	workers := f.workers
	if f.nonzeros() < ParallelNonzeros {
		workers = 1
	}
	var first, previous float64
	k := 0
	for k < most && ctx.Err() == nil {
		k++
		keep := float64(k) / float64(k+1)
		parallel.For(workers, StepBlocks, func(_, block int) { f.primalStep(block, keep) })
		parallel.For(workers, StepBlocks, func(_, block int) { f.rowStep(block, keep) })
		moved := f.vertexStep(keep)
		for _, part := range f.moved {
			moved += part
		}
		if moved = math.Sqrt(moved); k == 1 {
			first = moved
		}
		if k >= least && (moved <= SufficientDecay*first || moved <= NecessaryDecay*first && moved > previous) {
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
	factor := PrimalWeightFall
	if share > 0 {
		factor = min(PrimalWeightRise, max(PrimalWeightFall, math.Pow(share/ViolationShare, PrimalWeightGain)))
	}
	f.primalWeight = min(heaviest, max(lightest, f.primalWeight*factor))
}

// work is that of one iteration.
func (f *pdhg) work() int64 { return int64(3*f.nonzeros() + 50*len(f.m.p)) }

func (f *pdhg) nonzeros() int { return len(f.m.rowVariables) + 2*len(f.m.s) }

func (f *pdhg) primalStep(block int, keep float64) {
	m, errs, moved := f.m, f.partial[block], 0.0
	y, p, at, anchor, steps := f.y.at, f.p.at, f.s.at, f.s.anchor, f.s.step
	clear(errs)
	size := 1 / f.primalWeight
	for e, end := f.blockStart(block), f.blockStart(block+1); e < end; e++ {
		step := steps[e]
		if step == 0 {
			continue
		}
		pair := &m.variables[e]
		gradient := pair.atU*p[pair.u] + pair.atV*p[pair.v]
		for _, r := range f.columnRows[f.columnStart[e]:f.columnStart[e+1]] {
			gradient -= y[r]
		}
		s := 1 - positive(1-positive(at[e]-size*step*gradient))
		reflected := 2*s - at[e]
		moved += (s - at[e]) * (s - at[e]) / step
		m.s[e], f.reflected[e], at[e] = s, reflected, anchor[e]+keep*(reflected-anchor[e])
		errs[pair.u] += pair.atU * reflected
		errs[pair.v] += pair.atV * reflected
	}
	f.moved[block] = moved * f.primalWeight
}

// blockStart splits the variables so that the blocks take about the same time.
func (f *pdhg) blockStart(block int) int {
	const perVariable = 6 // its own work, in row entries
	n := len(f.m.s)
	share := (int(f.columnStart[n]) + perVariable*n) * block / StepBlocks
	return sort.Search(n, func(e int) bool { return int(f.columnStart[e])+perVariable*e >= share })
}

func (f *pdhg) rowStep(block int, keep float64) {
	m, moved := f.m, 0.0
	s, at, anchor, steps := f.reflected, f.y.at, f.y.anchor, f.y.step
	for r, end := m.rows()*block/StepBlocks, m.rows()*(block+1)/StepBlocks; r < end; r++ {
		row := m.row(r)
		violation := 1 - s[row[0]] - s[row[1]]
		for _, e := range row[2:] {
			violation -= s[e]
		}
		y := positive(at[r] + f.primalWeight*steps[r]*violation)
		moved += (y - at[r]) * (y - at[r]) * float64(len(row))
		m.y[r], at[r] = y, anchor[r]+keep*(2*y-at[r]-anchor[r])
	}
	f.moved[StepBlocks+block] = moved / f.primalWeight
}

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
		f.target[v] = at[v] + f.dualStep[v]*err
	}
	f.projector.Project(f.m.p, f.target, f.dualStep)
	for v, p := range f.m.p {
		moved += (p - at[v]) * (p - at[v]) / f.dualStep[v]
		at[v] = anchor[v] + keep*(2*p-at[v]-anchor[v])
	}
	return moved
}

// positive is max(x, 0) without a branch or the built-in's care for NaN.
func positive(x float64) float64 { return (x + math.Abs(x)) / 2 }

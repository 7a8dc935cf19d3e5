package lpform

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/localcc/localcc/internal/base/simplex"
	"github.com/localcc/localcc/objective"
)

// Epigraph writes the objective for CLP. Row v says that a bound on v's weighted
// error is at least that error, so its dual is v's multiplier. The bound is
//
//	Minimax  t              minimising t
//	TopK     t + own[v]     minimising K t + the sum of own
//	Total    own[v]         minimising the sum of own
//	Norm     own[v]         minimising t >= the sum of share, where tangents stand
//	                        for share[v] >= t (own[v] / t)^p
//	Convex   own[v]         minimising t, where tangents stand for t >= f(own)
type Epigraph struct {
	lp         *simplex.Model
	o          *objective.Objective // on errors that are already weighted
	scale      float64
	t          int32
	own, share []int32

	// For Convex: t is measured from base in units of unit.
	base, unit float64
	tangents   []tangent
}

// tangent is a row that says that a Convex objective is at least offset + slopes . errors.
type tangent struct {
	row    int
	slopes []float64
	offset float64
}

// NewEpigraph writes the first rows of an empty lp. Errors are weighted and in units of scale.
// Vertex v has the error forced[v] besides the errors of its columns.
func NewEpigraph(lp *simplex.Model, spec objective.Spec, scale float64, forced []float64) *Epigraph {
	n, kind := len(forced), spec.Kind
	ep := &Epigraph{lp: lp, o: &objective.Objective{Spec: spec, Weights: slices.Repeat([]float64{1}, n)}, scale: scale}
	costOfT, costOfOwn := 1.0, 0.0
	switch kind {
	case objective.TopK:
		costOfT, costOfOwn = float64(spec.K), 1
	case objective.Total:
		costOfOwn = 1
	case objective.Convex:
		ep.base = ep.o.Value(make([]float64, n))
	default:
	}
	ep.t = lp.AddColumn(0, simplex.Infinity, costOfT)
	for v := range n {
		if kind == objective.Minimax || kind == objective.TopK {
			lp.Term(ep.t, 1)
		}
		if kind != objective.Minimax {
			ep.own = append(ep.own, lp.AddColumn(0, simplex.Infinity, costOfOwn))
			lp.Term(ep.own[v], 1)
		}
		lp.AtLeast(forced[v])
	}
	if kind == objective.Norm {
		for v := range n {
			ep.share = append(ep.share, lp.AddColumn(0, simplex.Infinity, 0))
			lp.Term(ep.share[v], -1)
		}
		lp.Term(ep.t, 1)
		lp.AtLeast(0)
	}
	lp.Flush()
	return ep
}

// addPair adds the column of a pair's variable.
func (ep *Epigraph) addPair(pair variable) int32 {
	column := ep.lp.AddColumn(0, simplex.Infinity, 0)
	ep.lp.Entry(pair.u, -pair.atU)
	ep.lp.Entry(pair.v, -pair.atV)
	return column
}

// start fills in the objective's columns for a point with these errors.
func (ep *Epigraph) start(primal, errs []float64) {
	switch ep.o.Kind {
	case objective.Norm:
		primal[ep.t] = ep.o.Value(errs)
	case objective.Convex:
		primal[ep.t] = max(0, (ep.o.Value(ep.unscaled(errs))-ep.base)/ep.unit)
	default:
		primal[ep.t] = ep.o.Threshold(errs)
	}
	for v, column := range ep.own {
		primal[column] = errs[v]
		if ep.o.Kind == objective.TopK {
			primal[column] = max(0, errs[v]-primal[ep.t])
		}
	}
	for v, column := range ep.share {
		if errs[v] > 0 {
			primal[column] = primal[ep.t] * math.Pow(errs[v]/primal[ep.t], ep.o.P)
		}
	}
}

func (ep *Epigraph) unscaled(errs []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(errs)), ep.scale, errs)
}

// Cut adds the tangents at errs that primal violates by more than the relative
// tolerance (all, if it is nil), and returns their number.
func (ep *Epigraph) Cut(errs, primal []float64, tolerance float64) int {
	switch ep.o.Kind {
	case objective.Norm:
		return ep.cutNorm(errs, primal, tolerance/float64(len(errs)))
	case objective.Convex:
		return ep.cutConvex(ep.unscaled(errs), primal, tolerance)
	default:
		return 0
	}
}

func (ep *Epigraph) cutNorm(errs, primal []float64, tolerance float64) (cuts int) {
	const steepest = 1e6 // a larger p is cut as this one; the bound is recomputed for the true p
	norm := ep.o.Value(errs)
	p := min(ep.o.P, steepest)
	for v, e := range errs {
		if e == 0 {
			continue
		}
		slope := p * math.Pow(e/norm, p-1)
		share := math.Pow(e/norm, p)
		if primal != nil && primal[ep.share[v]] >= slope*e-(p-1)*share*primal[ep.t]-tolerance*norm {
			continue
		}
		ep.lp.Term(ep.share[v], 1)
		ep.lp.Term(ep.own[v], -slope)
		ep.lp.Term(ep.t, (p-1)*share)
		ep.lp.AtLeast(0)
		cuts++
	}
	return cuts
}

func (ep *Epigraph) cutConvex(errs, primal []float64, tolerance float64) int {
	slopes, offset := ep.o.Tangent(errs)
	if ep.unit == 0 {
		ep.unit = cmp.Or(slices.Max(slopes)*ep.scale, 1)
	}
	height := (offset + floats.Dot(slopes, errs) - ep.base) / ep.unit
	if primal != nil && primal[ep.t] >= height*(1-tolerance) {
		return 0
	}
	ep.lp.Term(ep.t, 1)
	for v, slope := range slopes {
		ep.lp.Term(ep.own[v], -slope*ep.scale/ep.unit)
	}
	row := ep.lp.AtLeast((offset - ep.base) / ep.unit)
	ep.tangents = append(ep.tangents, tangent{row: row, slopes: slopes, offset: offset})
	return 1
}

// Renumber must be called when rows are deleted from the LP, with their numbers in ascending order.
func (ep *Epigraph) Renumber(deleted []int32) {
	kept := ep.tangents[:0]
	for _, cut := range ep.tangents {
		if before, gone := slices.BinarySearch(deleted, int32(cut.row)); !gone {
			cut.row -= before
			kept = append(kept, cut)
		}
	}
	ep.tangents = kept
}

// Multipliers reads the vertex multipliers from CLP's duals. For Convex they are
// a mix of tangents, with f >= offset + factor * (p . weighted errors).
func (ep *Epigraph) Multipliers(dual, p []float64) (offset, factor float64) {
	if ep.o.Kind != objective.Convex {
		for v := range p {
			p[v] = max(0, dual[v])
		}
		return 0, 1
	}
	total := 0.0
	for _, cut := range ep.tangents {
		total += max(0, dual[cut.row])
	}
	clear(p)
	offset = ep.base // f(0) is a bound too, and takes the share that the tangents leave
	factor = ep.unit / ep.scale
	for _, cut := range ep.tangents {
		share := max(0, dual[cut.row]) / max(1, total)
		offset += share * (cut.offset - ep.base)
		floats.AddScaled(p, share/factor, cut.slopes)
	}
	return offset, factor
}

package bridge

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"unsafe"

	"github.com/localcc/localcc/capi"
	"github.com/localcc/localcc/engine"
	"github.com/localcc/localcc/internal/base/fault"
)

// reply goes to Python as JSON. Of its arrays only the types and lengths do, and Python then calls Fetch for each.
type reply struct {
	Status  capi.Status      `json:"status"`
	Message string           `json:"message"`
	Values  map[string]any   `json:"values"`
	Arrays  map[string]array `json:"arrays"`
}

type array struct {
	Type   string `json:"dtype"`
	Length int    `json:"length"`
	// write puts the elements at an address that has room for them.
	write func(to unsafe.Pointer)
}

type element interface{ bool | int32 | int64 | float64 }

// put adds an array. It does not copy the values.
func put[T element](r *reply, name string, values []T) {
	putWriter(r, name, len(values), func(to []T) { copy(to, values) })
}

// putWriter adds an array whose elements are made only when they are fetched, straight in Python's memory.
func putWriter[T element](r *reply, name string, length int, write func(to []T)) {
	var zero T
	r.Arrays[name] = array{
		Type:   fmt.Sprintf("%T", zero),
		Length: length,
		write:  func(to unsafe.Pointer) { write(unsafe.Slice((*T)(to), length)) },
	}
}

// setError writes vertices as <vertex 7>, for Python to replace with their names.
func (r *reply) setError(err error) {
	r.Status = capi.StatusOf(err)
	if f, ok := errors.AsType[*fault.Fault](err); ok {
		r.Message = f.Render(func(v int) string { return fmt.Sprintf("<vertex %d>", v) })
	} else if err != nil {
		r.Message = err.Error()
	}
}

func progressRow(p engine.Progress) []any {
	return []any{p.Phase, p.Value, p.LowerBound, p.Elapsed.Seconds()}
}

func (r *reply) putResult(result *engine.Result) {
	if result != nil {
		r.putNamedResult("", result)
		r.putRelaxation(result.Relaxation)
	}
}

// putResults adds several results. Each one's index is appended to the names of its entries.
func (r *reply) putResults(results []*engine.Result) {
	r.Values["results"] = len(results)
	for i, result := range results {
		r.putNamedResult(strconv.Itoa(i), result)
	}
}

func (r *reply) putNamedResult(suffix string, result *engine.Result) {
	history := make([][]any, len(result.History))
	for i, p := range result.History {
		history[i] = progressRow(p)
	}
	stats := make([][]any, len(result.Stats))
	for i, s := range result.Stats {
		stats[i] = []any{s.Subsolver, s.Time.Seconds(), s.Rounds, s.Solutions, s.Bounds}
	}
	facts := map[string]any{
		"value":       result.Value,
		"lower_bound": result.LowerBound,
		"optimal":     result.Optimal,
		"guarantee":   result.Guarantee,
		"feasibility": result.Feasibility,
		"history":     history,
		"stats":       stats,
	}
	if !math.IsNaN(result.LeastTotal) { // JSON has no NaN
		facts["least_total"] = result.LeastTotal
	}
	r.Values["result"+suffix] = facts
	put(r, "labels"+suffix, result.Labels)
	put(r, "errors"+suffix, result.Errors)
	put(r, "agreements"+suffix, result.Agreements)
	put(r, "over_tolerance"+suffix, result.OverTolerance)
}

func (r *reply) putRelaxation(x *engine.Relaxation) {
	if x == nil {
		return
	}
	r.Values["relaxation"] = map[string]any{
		"value": x.Value, "lower_bound": x.LowerBound, "solver": x.Solver, "converged": x.Converged,
	}
	put(r, "fractional_errors", x.Errors)
	near := triangle{offsets: []int64{0}}
	for u, entries := range x.Metric.Near {
		for _, e := range entries {
			if int(e.To) > u {
				near.targets = append(near.targets, e.To)
				near.values = append(near.values, e.Distance)
			}
		}
		near.endRow()
	}
	near.put(r, "near")
}

// triangle is the part of a sparse symmetric matrix above the diagonal, by rows.
type triangle struct {
	offsets []int64
	targets []int32
	values  []float64
}

func (t *triangle) endRow() { t.offsets = append(t.offsets, int64(len(t.targets))) }

func (t *triangle) put(r *reply, name string) {
	put(r, name+"_offsets", t.offsets)
	put(r, name+"_targets", t.targets)
	put(r, name+"_values", t.values)
}

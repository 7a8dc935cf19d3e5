package rounding

import "github.com/localcc/localcc/graph"

// KMZFactor is the per-vertex factor of KMZ.
const KMZFactor = 5

// KMZ is the rounding of Kalhan, Makarychev and Zhou (2019). The roles are as in
// PuleoMilenkovic; on a bipartite graph the factor holds for V1.
func KMZ(x *graph.Metric, V1, V2 Role) []int32 {
	const (
		r = 1.0 / KMZFactor
		// fixedPoint keeps ten digits, and a sum over 2^31 vertices within int64.
		fixedPoint = 1 << 34
	)
	S := NewPool(x, V1, V2, func(distance float64) int64 { return int64(max(0, r-distance) * fixedPoint) })
	for w := range S.Pivots {
		S.Output(w, S.Ball(w, 2*r))
	}
	return S.Labels()
}

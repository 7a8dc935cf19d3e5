package rounding

import (
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
)

// Thresholds are the parameters of the paper's algorithms.
type Thresholds struct{ Alpha, Gamma float64 }

// Default holds the paper's values for Algorithm 1.
var Default = Thresholds{Alpha: 0.465744, Gamma: 0.0887449}

// Check requires 0 < gamma < alpha < 1/2.
func (t Thresholds) Check() error {
	if 0 < t.Gamma && t.Gamma < t.Alpha && t.Alpha < 0.5 {
		return nil
	}
	return fault.Invalid("the rounding needs 0 < gamma < alpha < 1/2, got alpha = %v and gamma = %v", t.Alpha, t.Gamma)
}

// PuleoMilenkovic is Algorithm 1 of Puleo and Milenkovic (2016) when V1 and V2
// are both Everyone, and Algorithm 2 when they are the sides of a bipartite graph.
func PuleoMilenkovic(x *graph.Metric, t Thresholds, V1, V2 Role) []int32 {
	inTStar := func(distance float64) int64 {
		if distance <= t.Gamma {
			return 1
		}
		return 0
	}
	S := NewPool(x, V1, V2, inTStar)
	for u := range S.Pivots { // u maximises |T*_u|
		T := S.Ball(u, t.Alpha)
		excess := 0.0 // sum of x_uw, less alpha |T| / 2; term by term, so that a tie is exact
		for _, w := range T {
			if V2(w.To) {
				excess += w.Distance - t.Alpha/2
			}
		}
		if excess >= 0 {
			S.Output(u, nil) // Type 1 cluster
		} else {
			S.Output(u, T) // Type 2 cluster
		}
	}
	return S.Labels()
}

package bicluster

import "github.com/localcc/localcc/rounding"

// Default holds the paper's thresholds for Algorithm 2, which is
// rounding.PuleoMilenkovic with a Side's Roles.
var Default = rounding.Thresholds{Alpha: 0.377, Gamma: 0.102}

// Factor is the factor that the paper's proof gives Algorithm 2 at each vertex
// of V1: max(c1, c2, c3), at the paper's k1 for the default thresholds and at
// the best k1 for any others.
func Factor(t rounding.Thresholds) float64 {
	alpha, gamma := t.Alpha, t.Gamma
	ratio := func(k1 float64) float64 {
		c1 := 1/(1-2*alpha) + 1/(k1*alpha-gamma)
		c2 := max(1/((1-k1)*alpha), 1/gamma, 2/alpha)
		c3 := max(1/(1-2*alpha), 2/alpha)
		return max(c1, c2, c3)
	}
	if t == Default {
		return ratio(0.730)
	}
	return rounding.Minimum(gamma/alpha, 1, ratio)
}

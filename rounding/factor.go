package rounding

// Factor is the per-vertex factor that the paper's proof gives Algorithm 1:
// max(c1, c2, c3), at the paper's k1, k2 and k3 for the default thresholds and
// at the best admissible ones for any others.
func Factor(t Thresholds) float64 {
	alpha, gamma := t.Alpha, t.Gamma
	ratio := func(k1, k2, k3 float64) float64 {
		bank := 1 / ((1 - 2*k3) * (k3 - k2) * alpha) // the term of the proof's "bank account"
		c1 := bank + 1/(1-2*alpha) + 1/(k1*alpha-gamma)
		c2 := bank + max(1/((1-k1)*alpha), 1/gamma)
		c3 := bank + 1/(k2*alpha)
		return max(c1, c2, c3)
	}
	if t == Default {
		return ratio(0.767566, 0.117219, 0.308433)
	}
	return Minimum(max(0.5, gamma/alpha), 1, func(k1 float64) float64 {
		return Minimum(0, min(0.25, (1-2*alpha)/alpha), func(k2 float64) float64 {
			return ratio(k1, k2, max(2*k2, (0.5+k2)/2)) // this k3 minimises the bank account's term
		})
	})
}

// Minimum returns the least value of a convex f on the open interval (lo, hi).
// The result is a value that f takes, so a factor found this way is always valid.
func Minimum(lo, hi float64, f func(float64) float64) float64 {
	const steps = 50 // shrinks the interval to 2e-9 of its length
	for range steps {
		a, b := lo+(hi-lo)/3, hi-(hi-lo)/3
		if f(a) < f(b) {
			hi = b
		} else {
			lo = a
		}
	}
	return f((lo + hi) / 2)
}

package problem

import "math"

// CapsAt returns the caps that keep every weighted error at or below a level, and the least that the largest can be
// if they are broken. Where errors come in steps so do the caps, so that an error above one is a whole step above.
func (p *Problem) CapsAt(level float64) (caps []float64, beyond float64) {
	const roundingError = 1e-12
	o, grain := p.Objective, p.Graph.Grain()
	caps, beyond = make([]float64, p.N()), math.Inf(1)
	for v, weight := range o.Weights {
		caps[v] = math.Inf(1)
		if weight > 0 && grain > 0 {
			caps[v] = grain * math.Floor(level/weight/grain*(1+roundingError))
			beyond = min(beyond, weight*(caps[v]+grain))
		} else if weight > 0 {
			caps[v], beyond = level/weight, level
		}
		if o.Caps != nil {
			caps[v] = min(caps[v], o.Caps[v])
		}
	}
	return caps, beyond
}

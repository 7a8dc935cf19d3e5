package problem

import "math"

// CapsAt returns the caps that keep every weighted error at or below a level, within the objective's own caps.
// A clustering that goes over the level has a worst weighted error of at least beyond. Where errors come in
// multiples of a grain so do the caps, so that an error above its cap is a whole grain above.
func (p *Problem) CapsAt(level float64) (caps []float64, beyond float64) {
	const roundingError = 1e-12
	o := p.Objective
	grain := p.Graph.Grain()
	caps = make([]float64, p.N())
	beyond = math.Inf(1)
	for v, weight := range o.Weights {
		switch {
		case weight > 0 && grain > 0:
			caps[v] = grain * math.Floor(level/weight/grain*(1+roundingError))
			beyond = min(beyond, weight*(caps[v]+grain))
		case weight > 0:
			caps[v] = level / weight
			beyond = level
		default:
			caps[v] = math.Inf(1)
		}
		if o.Caps != nil {
			caps[v] = min(caps[v], o.Caps[v])
		}
	}
	return caps, beyond
}

package engine

import "context"

// auto is the LP with the better of the two roundings.
func (r *run) auto(ctx context.Context) (outcome, error) {
	found, err := r.roundRelaxation(ctx)
	if err != nil {
		return found, err
	}
	labels, factor := Rounding{Rule: KMZ}.apply(found.relaxation.Metric, shapeOf(r.g), r.Side)
	if r.o.Value(r.g.Errors(labels)) < r.o.Value(r.g.Errors(found.labels)) {
		found.labels = labels
	}
	found.guarantee = min(found.guarantee, factor)
	return found, nil
}

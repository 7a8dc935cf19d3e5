package plan

import (
	"context"
	"math"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/community"
)

const (
	// resolutionStride multiplies or divides the resolution until the wanted count lies between two.
	resolutionStride = 4
	// resolutionPrecision ends the bisection. Between resolutions that close, chance decides the count.
	resolutionPrecision = 1.05
	// resolutionSteps reach any resolution that is of use.
	resolutionSteps = 24
)

// searchResolution looks for the resolution that gives the wanted number of communities, and moves the call to its
// model. The number rises with the resolution but may skip the one wanted, so the nearest above it is merged down.
func (c *Call) searchResolution(ctx context.Context, r CommunityRequest) (*community.Model, []int32, error) {
	limited, stop := c.shareOfTime(ctx, halfTime)
	defer stop()
	wanted := max(r.Count, r.Components)
	low, high := 0.0, math.Inf(1)
	fewestAbove := math.MaxInt
	var best *community.Model
	var bestLabels []int32
	model := r.Model
	for range resolutionSteps {
		p, err := r.ProblemOn(model.Graph)
		if err != nil {
			return nil, nil, err
		}
		labels := c.subcall(modularityOf(p)).roughly(limited)
		if best != nil && effort.Ended(limited) {
			break
		}
		count := graph.Renumber(labels)
		if count >= wanted && count <= fewestAbove || fewestAbove == math.MaxInt {
			best, bestLabels = model, labels
			c.problem = p
		}
		if count >= wanted {
			high = model.Resolution
			fewestAbove = min(fewestAbove, count)
		} else {
			low = model.Resolution
		}
		if count == wanted || high < low*resolutionPrecision {
			break
		}
		model, err = community.New(r.Network, nextResolution(low, high))
		if err != nil {
			return nil, nil, err
		}
	}
	return best, community.MergeDownTo(ctx, c.problem, bestLabels, r.Count), nil
}

func nextResolution(low, high float64) float64 {
	switch {
	case low == 0:
		return high / resolutionStride
	case math.IsInf(high, 1):
		return low * resolutionStride
	default:
		return math.Sqrt(low * high)
	}
}

// roughly returns labels with a low total error, and looks for no bound. It lowers the amounts of c.
func (c *Call) roughly(ctx context.Context) []int32 {
	c.amounts = fastCommunities
	return slices.Clone(c.start(ctx, nil).incumbent.Best.Labels)
}

package linkage

import (
	"math"

	"github.com/localcc/localcc/internal/base/fault"
)

// Scale says what a score measures.
type Scale int

// The scales.
const (
	Similarity  Scale = iota // higher is more alike
	Probability              // a similarity that must be in [0, 1]
	LogOdds                  // natural logarithms
	MatchWeight              // log odds to base 2, as in the model of Fellegi and Sunter
	Distance                 // lower is more alike
)

// Scoring turns scores into signed weights, in log odds beyond the threshold. On that
// scale one weight for unlisted pairs suits both a model's probabilities, which lie near
// 0 and 1, and string similarities, whose matches lie near the threshold.
type Scoring struct {
	Scale     Scale
	Threshold float64
}

// Check refuses a threshold, or scores, that the scale cannot have.
func (s Scoring) Check(pairs Pairs) error {
	lo, hi, want := -math.MaxFloat64, math.MaxFloat64, "a score must be finite"
	switch s.Scale {
	case Probability:
		lo, hi, want = 0, 1, "a probability must be in [0, 1]; choose other scores with weight=, or say what they are with scale="
	case Distance:
		lo, want = 0, "a distance must be finite and >= 0"
	case Similarity, LogOdds, MatchWeight:
	default:
		return fault.Invalid("unknown scale %d", s.Scale)
	}
	if inRange := s.Threshold >= lo && s.Threshold <= hi; !inRange {
		return fault.Invalid("threshold is %v, but %s", s.Threshold, want)
	}
	for i, score := range pairs.Scores {
		if inRange := score >= lo-singlePrecision && score <= hi+singlePrecision; !inRange && pairs.Sources[i] != pairs.Targets[i] {
			if math.IsNaN(score) {
				want += "; set nan_policy='omit' if the pair was not scored"
			}
			return fault.Invalid("the pair (%v, %v) has the score %v, but %s", fault.Vertex(pairs.Sources[i]), fault.Vertex(pairs.Targets[i]), score, want)
		}
	}
	return nil
}

// singlePrecision is the rounding error of a score that has been a float32. With
// it, 0.7 in single precision is at a threshold of 0.7.
const singlePrecision = 0x1p-24

// lead is how much better than the threshold a score is.
func (s Scoring) lead(score float64) float64 {
	if s.Scale == Distance {
		return s.Threshold - score
	}
	return score - s.Threshold
}

// IsMismatch reports whether a score falls short of the threshold.
func (s Scoring) IsMismatch(score float64) bool {
	return s.lead(score) < -singlePrecision*math.Abs(s.Threshold)
}

// Weight is positive from the threshold on and negative short of it, and never falls as a score gets better.
func (s Scoring) Weight(score float64) float64 {
	t, weight := s.Threshold, s.logOdds(score)
	if s.IsMismatch(score) {
		return min(max(weight, -MostMatchWeight), -LeastMatchWeight)
	}
	if s.Scale == Distance && t == 0 || s.Scale <= Probability && t == 1 { // no match can be better, so each is sure
		weight += Sure
	}
	return max(min(weight, MostMatchWeight), LeastMatchWeight)
}

// Sure is the weight of a match without a score.
var Sure = softLogOdds(2, 0)

func (s Scoring) logOdds(score float64) float64 {
	t := s.Threshold
	switch {
	case s.Scale == LogOdds || s.Scale == MatchWeight:
		if s.Scale == MatchWeight {
			score, t = score*math.Ln2, t*math.Ln2
		}
		return softLogOdds(sigmoidRatio(score, t), sigmoidRatio(-score, -t))
	case t > 0 && t < 1:
		p := min(max(score, 0), 1)
		weight := softLogOdds(p/t, (1-p)/(1-t)) + score - p
		if s.Scale == Distance {
			return -weight
		}
		return weight
	case t == 0:
		return s.lead(score)
	default: // the scale has no known end, so the threshold is its unit
		return OpenScaleSlope * s.lead(score) / math.Abs(t)
	}
}

// softLogOdds is the log of a ratio of odds, which levels off so that a score of 0 or 1 has a finite weight.
func softLogOdds(match, mismatch float64) float64 {
	return math.Log((match + ScoreDoubt) / (mismatch + ScoreDoubt))
}

func sigmoid(x float64) float64 { return 1 / (1 + math.Exp(-x)) }

// sigmoidRatio is sigmoid(a) / sigmoid(b), also where either would underflow.
func sigmoidRatio(a, b float64) float64 {
	logSigmoid := func(x float64) float64 { return min(x, 0) - math.Log1p(math.Exp(-math.Abs(x))) }
	return math.Exp(min(logSigmoid(a)-logSigmoid(b), MostMatchWeight))
}

package engine

import (
	"testing"
	"time"

	"github.com/localcc/localcc/internal/brute"
)

func TestEntitiesAgainstBruteForce(t *testing.T) {
	for seed, rng := range brute.Seeded(brute.Count(600)) {
		g, opts := draw(rng, rng.IntN(10))
		in := stated(t, g, opts)
		optimum := in.Optimum()
		if seed%3 == 0 {
			g, opts, optimum = drawUnion(t, rng, 2+rng.IntN(4), 1, 9+seed%2*6)
			in = stated(t, g, opts)
		}
		opts.debug = drawDebug(rng)
		opts.Effort = brute.Pick(rng, Standard, Standard, Fast)
		for _, opts.TimeLimit = range []time.Duration{0, time.Duration(1 + rng.IntN(300_000))} {
			r, err := Entities(t.Context(), g, audited(t, seed, opts, optimum))
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			check(t, seed, in, r.Result, optimum)
			for v, confidence := range r.Confidence {
				inRange, representative := confidence > 0 && confidence <= 1, r.Representative[v]
				if !inRange || r.Labels[representative] != r.Labels[v] {
					t.Fatalf("seed %d: record %d has %v and the representative %d", seed, v, confidence, representative)
				}
			}
		}
	}
}

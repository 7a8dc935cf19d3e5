//go:build unix

package engine

import (
	"math/rand/v2"
	"syscall"
	"testing"
	"time"

	"github.com/localcc/localcc/internal/brute"
	"github.com/localcc/localcc/internal/subsolver"
	"github.com/localcc/localcc/objective"
)

// processTime is the time that the process has spent on a core. Unlike the clock, a busy machine cannot inflate it.
func processTime(t *testing.T) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		t.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// No call can finish on this graph, so one that overlooks its limit on any path runs for ever, or at least for its
// default work, which is several times the margin here. How closely limits are kept is for the benchmarks.
func TestEveryCallEndsAtItsTimeLimitOnEveryPath(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector slows the steps that cannot be interrupted tenfold")
	}
	const limit, margin = 30 * time.Millisecond, 300 * time.Millisecond
	g, _ := brute.Union(rand.New(rand.NewPCG(1, 1)), brute.Planted(30, 20, 6000), brute.Planted(20, 20, 4000))
	with := func(spec objective.Spec, change func(*Options)) func(Options) error {
		return func(opts Options) error {
			opts.Objective = spec
			change(&opts)
			_, err := Cluster(t.Context(), g, opts)
			return err
		}
	}
	total, nothing := objective.Spec{Kind: objective.Total}, func(*Options) {}
	calls := map[string]func(Options) error{
		"minimax":      with(objective.Spec{}, nothing),
		"total":        with(total, nothing),
		"norm":         with(objective.Spec{Kind: objective.Norm, P: 2}, nothing),
		"top k":        with(objective.Spec{Kind: objective.TopK, K: 5}, nothing),
		"capped total": with(total, func(opts *Options) { opts.MaxError = new(32.0) }),
		"slack":        with(objective.Spec{}, func(opts *Options) { opts.Slack = new(0.01) }),
		"lp":           with(objective.Spec{}, func(opts *Options) { opts.Method = LP }),
		"curve": func(opts Options) error {
			_, err := Tradeoff(t.Context(), g, 5, opts)
			return err
		},
		"entities": func(opts Options) error {
			opts.Objective = total
			_, err := Entities(t.Context(), g, opts)
			return err
		},
		"communities": func(opts Options) error {
			opts.Objective = objective.Spec{Kind: objective.Norm, P: 2}
			_, err := Communities(t.Context(), g, CommunityOptions{Clusters: 7, Balanced: true}, opts)
			return err
		},
	}
	for name, call := range calls {
		for _, magnify := range []int64{1, 5, 100, 1000} {
			opts := Options{TimeLimit: limit, Workers: 1, debug: subsolver.Debug{Magnify: magnify}}
			least := time.Hour
			for try := 0; try < 3 && least > limit+margin; try++ { // a host may charge us for its own work
				before := processTime(t)
				if err := call(opts); err != nil {
					t.Fatalf("%s: %v", name, err)
				}
				least = min(least, processTime(t)-before)
			}
			if least > limit+margin {
				t.Errorf("%s, magnified %d times, took %v", name, magnify, least)
			}
		}
	}
}

func TestALargeProblemLeavesOutWhatWouldCopyIt(t *testing.T) {
	g := brute.Planted(10, 10, 200)
	opts := Options{Objective: objective.Spec{Kind: objective.Total}}
	small := cluster(t, 0, g, opts)
	opts.debug.Magnify = 1_000_000
	large := cluster(t, 0, g, opts)
	if !hasRun(small.Stats, "presolve") || hasRun(large.Stats, "presolve") || hasRun(large.Stats, "cutting planes") {
		t.Errorf("the small one has %+v, and the large one %+v", small.Stats, large.Stats)
	}
	if large.History[1].Subsolver != "packing" || large.LowerBound == 0 {
		t.Errorf("the packing did not run beside the descent: %+v", large.History)
	}
}

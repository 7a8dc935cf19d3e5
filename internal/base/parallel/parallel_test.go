package parallel

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/localcc/localcc/internal/base/fault"
)

func readPastTheEnd(values []int, i int) int { return values[i] }

func TestAPanicInATaskKeepsItsStackTrace(t *testing.T) {
	err := func() (err error) {
		defer fault.Recover(&err)
		team := NewTeam(2)
		team.For(2, func(_, outer int) {
			team.For(4, func(_, i int) { readPastTheEnd(make([]int, 3), i*outer) })
		})
		return nil
	}()
	want := regexp.MustCompile(`index out of range.*\n  parallel.readPastTheEnd \(parallel_test.go:\d+\)\n`)
	if !errors.Is(err, fault.ErrInternal) || !want.MatchString(err.Error()) {
		t.Errorf("got %v", err)
	}
}

func TestNestedLoopsRunEachTaskOnceOnNoMoreThreadsThanTheTeamHas(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	for _, team := range []*Team{nil, NewTeam(1), NewTeam(3), NewTeam(0)} {
		var running, tasks atomic.Int64
		team.For(20, func(_, outer int) {
			busy := make([]atomic.Bool, team.Size())
			team.Blocks(10*outer, 3, func(worker, lo, hi int) {
				shared := busy[worker].Swap(true)
				if now := running.Add(1); shared || now > int64(team.Size()) {
					t.Errorf("%d tasks run on %d threads, or two on one worker", now, team.Size())
				}
				runtime.Gosched()
				tasks.Add(int64(hi - lo))
				running.Add(-1)
				busy[worker].Store(false)
			})
		})
		if tasks.Load() != 1900 {
			t.Errorf("%d threads did %d tasks", team.Size(), tasks.Load())
		}
	}
}

func TestAnIdleThreadJoinsALoopWithinATask(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	team := NewTeam(4)
	var all sync.WaitGroup
	all.Add(4)
	team.For(2, func(_, _ int) {
		team.For(2, func(_, _ int) { // ends only if all four run at once
			all.Done()
			all.Wait()
		})
	})
	if len(*team.open.Load()) > 0 {
		t.Error("a loop is still open")
	}
}

func TestTryReturnsTheErrorOfTheFirstBlock(t *testing.T) {
	err := NewTeam(2).Try(100, 10, func(lo, _ int) error {
		if lo < 30 {
			return nil
		}
		return fmt.Errorf("at %d", lo)
	})
	if err == nil || err.Error() != "at 30" {
		t.Errorf("got %v", err)
	}
}

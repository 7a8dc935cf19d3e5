package portfolio

import (
	"cmp"
	"slices"
	"sync"
	"time"
)

// Stat is a subsolver's time and yield.
type Stat struct {
	Subsolver string
	// Time is added up over threads.
	Time time.Duration
	// Rounds counts those that it took part in, and Solutions and Bounds the improvements that it made.
	Rounds, Solutions, Bounds int
}

// statistics holds a Stat for each subsolver that has run. Any goroutine may add to it.
type statistics struct {
	mutex sync.Mutex
	all   []Stat
}

func (s *statistics) add(round Stat) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for i := range s.all {
		if stat := &s.all[i]; stat.Subsolver == round.Subsolver {
			stat.Time += round.Time
			stat.Rounds += round.Rounds
			stat.Solutions += round.Solutions
			stat.Bounds += round.Bounds
			return
		}
	}
	s.all = append(s.all, round)
}

// Stats returns the figures of each subsolver that has run, the longest time first. Call it while no stage runs.
func (s *Scheduler) Stats() []Stat {
	table := slices.Clone(s.statistics.all)
	slices.SortStableFunc(table, func(a, b Stat) int { return cmp.Compare(b.Time, a.Time) })
	return table
}

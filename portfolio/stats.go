package portfolio

import (
	"cmp"
	"slices"
	"time"
)

// Stat is a subsolver's time and yield.
type Stat struct {
	Subsolver string
	// Time is added up over threads.
	Time time.Duration
	// Rounds counts its turns, and Solutions and Bounds the improvements that it made.
	Rounds, Solutions, Bounds int
}

// Stats holds a Stat for each subsolver that has run.
type Stats []*Stat

func (stats *Stats) of(subsolver string) *Stat {
	if i := slices.IndexFunc(*stats, func(s *Stat) bool { return s.Subsolver == subsolver }); i >= 0 {
		return (*stats)[i]
	}
	*stats = append(*stats, &Stat{Subsolver: subsolver})
	return (*stats)[len(*stats)-1]
}

// Add takes in the figures of another run.
func (stats *Stats) Add(others Stats) {
	for _, other := range others {
		s := stats.of(other.Subsolver)
		s.Time += other.Time
		s.Rounds += other.Rounds
		s.Solutions += other.Solutions
		s.Bounds += other.Bounds
	}
}

// Table returns the figures, the longest time first.
func (stats Stats) Table() []Stat {
	table := make([]Stat, len(stats))
	for i, s := range stats {
		table[i] = *s
	}
	slices.SortStableFunc(table, func(a, b Stat) int { return cmp.Compare(b.Time, a.Time) })
	return table
}

package subsolver

import "github.com/localcc/localcc/internal/problem"

// Settings are what the caller allows a problem to use.
type Settings struct {
	Seed    uint64
	Workers int
	// Memory returns the limit in bytes. It is a function because reading the machine's limits takes longer than
	// solving a tiny problem.
	Memory func() float64
	// Timed is set under a time limit, which lets the result depend on the clock and on the machine.
	Timed bool
	// Fast asks for a good answer as soon as possible. It is never Timed, though its context may have a deadline.
	Fast  bool
	Debug Debug
}

// Debug is for ablations and tests. Its zero value changes nothing.
type Debug struct {
	// Off holds the names of the subsolvers and special cases to leave out.
	Off map[string]bool
	// Magnify, unless 0, multiplies a problem's size wherever the size chooses a path, so that a problem that brute
	// force can solve takes the paths of a large one.
	Magnify int64
	// Audit, unless nil, sees each bound that is claimed for any problem or part of one, before anything clips it.
	// It may be called from several goroutines.
	Audit func(p *problem.Problem, bound float64)
}

// Exceeds reports whether a size is past a threshold that chooses a path.
func (s *Settings) Exceeds(size, threshold int64) bool {
	return size*max(1, s.Debug.Magnify) > threshold
}

const (
	// LargeSize is where a packing stops being a matter of milliseconds.
	LargeSize = 20_000
	// HugeSize is where a packing, or a search that contracts the graph, takes seconds.
	HugeSize = 1_000_000
	// mostCopiedSize keeps a contraction, or the setting up of the cutting planes, within half a second, as neither
	// can be interrupted.
	mostCopiedSize = 2_000_000
)

// memoryShare of the limit goes to the searches, as much to a tree or the cutting planes, and as much to
// contracted copies. The graph needs the rest.
const memoryShare = 0.25

const (
	// defaultTreeBytes is more than the default effort can fill.
	defaultTreeBytes = 2.5e8
	// timedTreeBytes is more than an hour fills.
	timedTreeBytes = 2e9
)

// treeBytes is the memory for a tree, or for the cutting planes. Unless the limit is tight it does not depend on
// the machine, so that neither does the result.
func (s *Settings) treeBytes() float64 {
	if s.Timed {
		return min(s.Memory()*memoryShare, timedTreeBytes)
	}
	return min(s.Memory()*memoryShare, defaultTreeBytes)
}

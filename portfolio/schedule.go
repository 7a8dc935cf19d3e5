package portfolio

import (
	"cmp"
	"context"
	"time"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/parallel"
)

// Cores is the number of cores that amounts of work are stated for. It is fixed, so that the machine does not
// change a result.
const Cores = 2

// Unlimited is the work of a stage that only a proof or the clock ends. A few times it still fits an int64.
const Unlimited = 1 << 60

// Stage is some subsolvers that run side by side, until none has a task left or one of the limits is reached.
type Stage struct {
	// Subsolvers may hold nil, which stands for one that does not apply to the problem.
	Subsolvers []Subsolver
	// Work is for each of the Cores; 0 is no limit. The last round may pass it.
	Work int64
	// RoundWork is charged for each round, besides the tasks' own.
	RoundWork int64
	// Rounds is the most rounds; 0 is no limit.
	Rounds int
	// Patience, unless 0, ends the stage when nothing has improved for that much work, nor for as much as it
	// took to make the last improvement.
	Patience int64
	// ValueOnly does not count a better bound as an improvement.
	ValueOnly bool
	// Done, unless nil, ends the stage. It is asked before each round.
	Done func() bool
	// Essential runs the first round even if the context has ended.
	Essential bool
	// Optional leaves the stage out if its first round alone needs more than Work.
	Optional bool
}

// Scheduler runs stages, and keeps their statistics. Stages on different incumbents may run at the same time.
type Scheduler struct {
	// Off holds the names of the subsolvers that never run.
	Off map[string]bool
	// Team runs the tasks of all stages.
	Team       *parallel.Team
	statistics statistics
}

// task is one task of one subsolver in a round.
type task struct {
	subsolver Subsolver
	index     int
	work      int64
	took      time.Duration
}

// Run runs a stage on an incumbent, until the stage ends or ctx does.
func (s *Scheduler) Run(ctx context.Context, in *Incumbent, stage Stage) {
	limit := cmp.Or(stage.Work, Unlimited)
	var spent, spentAtGain int64
	for round := 1; spent < limit; round++ {
		essential := stage.Essential && round == 1
		if effort.Ended(ctx) && !essential || stage.Done != nil && stage.Done() {
			return
		}
		tasks := s.plan(stage.Subsolvers, limit-spent)
		if len(tasks) == 0 || stage.Optional && round == 1 && tasks[0].work > limit {
			return
		}
		before := in.counts
		work := s.runRound(ctx, in, tasks)
		spent += max(1, work/Cores) + stage.RoundWork // a round that counted as 0 could repeat for ever
		if in.counts.gains > before.gains || in.counts.bounds > before.bounds && !stage.ValueOnly {
			spentAtGain = spent
		}
		outOfPatience := stage.Patience > 0 && spent-spentAtGain > max(stage.Patience, spentAtGain)
		if outOfPatience || round == stage.Rounds {
			return
		}
	}
}

// plan lists the tasks of a round, with those of each subsolver next to each other.
func (s *Scheduler) plan(subsolvers []Subsolver, left int64) (tasks []task) {
	for _, subsolver := range subsolvers {
		if subsolver == nil || s.Off[subsolver.Describe().Name] {
			continue
		}
		started := time.Now()
		for i, work := range subsolver.Plan(left) {
			tasks = append(tasks, task{subsolver: subsolver, index: i, work: work})
			if i == 0 {
				tasks[len(tasks)-1].took = time.Since(started)
			}
		}
	}
	return tasks
}

// runRound runs the tasks side by side, synchronizes their subsolvers in order, and returns the work of all.
func (s *Scheduler) runRound(ctx context.Context, in *Incumbent, tasks []task) (work int64) {
	s.Team.For(len(tasks), func(_, i int) {
		t := &tasks[i]
		started := time.Now()
		t.subsolver.Run(t.index, effort.New(ctx, t.work))
		t.took += time.Since(started)
	})
	var took time.Duration
	for i, t := range tasks {
		work += t.work
		took += t.took
		if isLastOfSubsolver := i+1 == len(tasks) || tasks[i+1].index == 0; isLastOfSubsolver {
			s.synchronize(ctx, in, t.subsolver, took)
			took = 0
		}
	}
	return work
}

// synchronize lets a subsolver submit, and credits it with the improvements and with the time that its tasks took.
func (s *Scheduler) synchronize(ctx context.Context, in *Incumbent, subsolver Subsolver, took time.Duration) {
	started := time.Now()
	before := in.counts
	in.submitter = subsolver.Describe()
	subsolver.Synchronize(ctx)
	s.statistics.add(Stat{
		Subsolver: in.submitter.Name,
		Time:      took + time.Since(started),
		Rounds:    1,
		Solutions: in.counts.solutions - before.solutions,
		Bounds:    in.counts.bounds - before.bounds,
	})
}

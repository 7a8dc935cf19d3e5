package portfolio

import (
	"context"
	"math"
	"time"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/parallel"
)

// Unlimited is the work of a stage that only a proof or the clock ends.
const Unlimited = math.MaxInt64

// Stage is some subsolvers that run side by side, until none has a task left or
// one of the limits is reached.
type Stage struct {
	Subsolvers []Subsolver
	// Work is for each of Cores cores; 0 is no limit.
	Work int64
	// RoundWork is charged for each round, besides the tasks' own.
	RoundWork int64
	// Patience, unless 0, ends the stage when nothing has improved for that much work,
	// nor for as long as it took to make the last improvement.
	Patience int64
	// ValueOnly does not count a better bound as an improvement.
	ValueOnly bool
	// Rounds, unless 0, is the most that it has.
	Rounds int
	// Done, if not nil, is asked before each round.
	Done func() bool
}

// Scheduler runs stages, and keeps their statistics.
type Scheduler struct{ Stats Stats }

// task is one task of one subsolver in a round.
type task struct {
	Subsolver
	index int
	work  int64
	stat  *Stat
	took  time.Duration
}

// Run runs a stage on an incumbent, until it ends or ctx does.
func (s *Scheduler) Run(ctx context.Context, in *Incumbent, workers int, stage Stage) {
	left := stage.Work
	if left == 0 {
		left = Unlimited
	}
	var tasks []task
	var spent, spentAtGain int64
	for round := 1; left > 0 && !effort.Ended(ctx) && (stage.Done == nil || !stage.Done()); round++ {
		if tasks = s.plan(in, stage.Subsolvers, left, tasks[:0]); len(tasks) == 0 {
			return
		}
		gains, raises := in.gains, in.raises
		parallel.For(workers, len(tasks), func(_, i int) {
			t, started := &tasks[i], time.Now()
			t.Run(t.index, effort.New(ctx, t.work))
			t.took = time.Since(started)
		})
		work := int64(0)
		for _, t := range tasks {
			if work += t.work; t.index == 0 {
				started := time.Now()
				in.current, in.stat = t.Describe(), t.stat
				t.Synchronize(ctx)
				t.took += time.Since(started)
			}
			t.stat.Time += t.took
		}
		work = work/Cores + stage.RoundWork
		if left, spent = left-work, spent+work; in.gains > gains || in.raises > raises && !stage.ValueOnly {
			spentAtGain = spent
		} else if stage.Patience > 0 && spent-spentAtGain > max(stage.Patience, spentAtGain) {
			return
		}
		if round == stage.Rounds {
			return
		}
	}
}

func (s *Scheduler) plan(in *Incumbent, subsolvers []Subsolver, left int64, tasks []task) []task {
	for _, subsolver := range subsolvers {
		started := time.Now()
		shares := subsolver.Plan(left)
		if len(shares) == 0 {
			continue
		}
		in.current = subsolver.Describe()
		in.stat = s.Stats.of(in.current.Name)
		in.stat.Rounds++
		in.stat.Time += time.Since(started)
		for i, work := range shares {
			tasks = append(tasks, task{Subsolver: subsolver, index: i, work: work, stat: in.stat})
		}
	}
	return tasks
}

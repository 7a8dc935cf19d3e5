package portfolio

import (
	"context"

	"github.com/localcc/localcc/internal/base/effort"
)

// Subsolver is a search or a bound. In each round it is planned, its tasks are
// run, and it is synchronized. Only Run is ever called at the same time as another method.
type Subsolver interface {
	Describe() Label
	// Plan returns the work of each task in the next round, given what is left of
	// the stage's. With no tasks, the subsolver sits the round out.
	Plan(left int64) []int64
	// Run does a task. It may read the incumbent, but may submit to it only if it
	// is the one task of its stage.
	Run(task int, budget *effort.Budget)
	// Synchronize submits what the tasks found.
	Synchronize(ctx context.Context)
}

// Label names a subsolver, and the phase that it stands for in progress reports.
type Label struct{ Name, Phase string }

// Describe lets a subsolver embed its Label.
func (l Label) Describe() Label { return l }

// Once is a Subsolver that works for one round.
type Once struct {
	Label
	// Work has an entry for each task.
	Work []int64
	Task func(task int, budget *effort.Budget)
	// Submit may be nil.
	Submit func()
}

// Plan hands out the work once.
func (o *Once) Plan(int64) (work []int64) {
	work, o.Work = o.Work, nil
	return work
}

// Run calls Task.
func (o *Once) Run(task int, budget *effort.Budget) { o.Task(task, budget) }

// Synchronize calls Submit.
func (o *Once) Synchronize(context.Context) {
	if o.Submit != nil {
		o.Submit()
	}
}

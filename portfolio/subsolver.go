package portfolio

import (
	"context"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
)

// Subsolver is a search or a bound. In each round it is planned, its tasks are run, and it is synchronized.
// Only Run is ever called at the same time as another method.
type Subsolver interface {
	Describe() Label
	// Plan returns the work of each task in the next round, given the work that the stage has left.
	// A subsolver that returns no tasks sits the round out.
	Plan(left int64) []int64
	// Run does one task. It may read the incumbent, but not change it.
	Run(task int, budget *effort.Budget)
	// Synchronize submits what the tasks found to the incumbent.
	Synchronize(ctx context.Context)
}

// Label names a subsolver, and the phase that it stands for in progress reports.
type Label struct{ Name, Phase string }

// Describe lets a subsolver embed its Label.
func (l Label) Describe() Label { return l }

// A Task does some work, and returns the function that submits what it found, or nil.
type Task func(budget *effort.Budget) (submit func())

// Once returns a Subsolver that runs each task one time, with so much work for each.
func Once(label Label, work int64, tasks ...Task) Subsolver {
	return &once{Label: label, work: work, tasks: tasks}
}

type once struct {
	Label
	work  int64
	tasks []Task
	// submits is nil until the round is planned.
	submits []func()
}

func (o *once) Plan(int64) []int64 {
	if o.submits != nil {
		return nil
	}
	o.submits = make([]func(), len(o.tasks))
	return slices.Repeat([]int64{o.work}, len(o.tasks))
}

func (o *once) Run(task int, budget *effort.Budget) { o.submits[task] = o.tasks[task](budget) }

func (o *once) Synchronize(context.Context) {
	for _, submit := range o.submits {
		if submit != nil {
			submit()
		}
	}
}

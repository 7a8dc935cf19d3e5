// Package fault defines the errors that cross package and language boundaries.
package fault

import (
	"errors"
	"fmt"
	"path"
	"runtime"
	"strconv"
	"strings"
)

// The kinds of fault, for errors.Is.
var (
	ErrInvalid  = errors.New("invalid input")
	ErrMemory   = errors.New("over the memory limit")
	ErrCallback = errors.New("callback failed")
	ErrInternal = errors.New("internal error")
)

// Vertex marks a message argument (verb %v) as a vertex, so that a front end
// can show the user's name for it.
type Vertex int

// Fault is an error of one of the kinds above.
type Fault struct {
	kind   error
	format string
	args   []any
}

// New returns a fault of the given kind with a fmt-style message.
func New(kind error, format string, args ...any) error {
	return &Fault{kind: kind, format: format, args: args}
}

// Invalid returns a fault in the caller's input.
func Invalid(format string, args ...any) error { return New(ErrInvalid, format, args...) }

func (f *Fault) Unwrap() error { return f.kind }

func (f *Fault) Error() string { return f.Render(strconv.Itoa) }

// Render writes the message with name standing in for each Vertex.
func (f *Fault) Render(name func(vertex int) string) string {
	args := make([]any, len(f.args))
	for i, arg := range f.args {
		if v, ok := arg.(Vertex); ok {
			arg = name(int(v))
		}
		args[i] = arg
	}
	return fmt.Sprintf(f.format, args...)
}

// Recover, when deferred, turns a panic into *err.
func Recover(err *error) {
	if r := recover(); r != nil {
		*err = OfPanic(r)
	}
}

// OfPanic returns the fault for a recovered value. Call it from the deferred
// function, where the stack is still that of the panic. A panic that carries a
// Fault is how a failed user callback unwinds a solver, and keeps its kind.
func OfPanic(recovered any) *Fault {
	if f, ok := recovered.(*Fault); ok {
		return f
	}
	return &Fault{
		kind:   ErrInternal,
		format: "internal error, please report it: %v%s",
		args:   []any{recovered, stackTrace()},
	}
}

// stackTrace has a short line for each call that led to the panic, innermost
// first, so that the ones that matter fit the C interface's message.
func stackTrace() string {
	callers := make([]uintptr, 64)
	count := runtime.Callers(0, callers)
	frames := runtime.CallersFrames(callers[:count])
	var trace strings.Builder
	pastPanic := false // the frames before runtime.gopanic are those of the recovery
	for {
		frame, more := frames.Next()
		if pastPanic && !strings.HasPrefix(frame.Function, "runtime.") {
			fmt.Fprintf(&trace, "\n  %s (%s:%d)", path.Base(frame.Function), path.Base(frame.File), frame.Line)
		}
		if !more {
			return trace.String()
		}
		pastPanic = pastPanic || frame.Function == "runtime.gopanic"
	}
}

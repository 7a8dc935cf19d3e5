// Package bridge is what gopy wraps for Python. Only numbers and strings cross
// it: a request and a reply are JSON, and numpy buffers go by address.
package bridge

import (
	"context"
	"encoding/json"
	"fmt"
	"sync"
	"time"
	"unsafe"

	"github.com/localcc/localcc/capi"
	_ "github.com/localcc/localcc/capi/hoststate"
)

// What Wait returns.
const (
	running = iota
	finished
	wantsValue
	wantsSubgradient
)

// session is one request, from Start to Free.
type session struct {
	job   *capi.Job
	reply reply
	call  *capi.Call // waiting for its Answer, or nil
}

// sessions are keyed by numbers that Python chooses, so that it can free one
// even if an interrupt arrives as Start returns.
var sessions sync.Map

// with runs action on a session. A panic would end the interpreter, so an unknown
// id or a fault here gives the fallback.
func with[T any](id int64, fallback T, action func(*session) T) (result T) {
	defer func() {
		if recover() != nil {
			result = fallback
		}
	}()
	s, _ := sessions.Load(id)
	return action(s.(*session))
}

// pointer converts the address of a buffer that Python owns. A plain conversion would do the same, but go vet
// rejects one, as it cannot know that the memory is not Go's.
func pointer(address uint64) unsafe.Pointer { return *(*unsafe.Pointer)(unsafe.Pointer(&address)) }

// Start begins a request. The buffers that it names must live until Free.
func Start(id int64, request string) {
	s := &session{reply: reply{Values: map[string]any{}, Arrays: map[string]array{}}}
	s.job = capi.Start(func(ctx context.Context, job *capi.Job) error {
		return serve(ctx, job, request, &s.reply)
	})
	sessions.Store(id, s)
}

// Wait returns 0 after the timeout, 1 when the job has finished, 2 when it wants
// the objective's value and 3 when it wants a subgradient too.
func Wait(id int64, seconds float64) int {
	return with(id, finished, func(s *session) int {
		done := false
		if s.call == nil {
			s.call, done = s.job.Wait(time.Duration(seconds * float64(time.Second)))
		}
		switch {
		case done:
			return finished
		case s.call == nil:
			return running
		case s.call.Subgradient == nil:
			return wantsValue
		default:
			return wantsSubgradient
		}
	})
}

// Argument copies the objective's argument to address, unless that is 0, and
// returns its length.
func Argument(id int64, address uint64) int {
	return with(id, 0, func(s *session) int {
		if address != 0 {
			copy(unsafe.Slice((*float64)(pointer(address)), len(s.call.Errors)), s.call.Errors)
		}
		return len(s.call.Errors)
	})
}

// Answer gives the objective's value, and the address of its subgradient if wanted.
func Answer(id int64, value float64, address uint64) bool {
	return with(id, false, func(s *session) bool {
		copy(s.call.Subgradient, unsafe.Slice((*float64)(pointer(address)), len(s.call.Subgradient)))
		s.call.Answer(value, true)
		s.call = nil
		return true
	})
}

// Progress returns the latest report as JSON, which is null before the first.
func Progress(id int64) string {
	return with(id, "null", func(s *session) string {
		if p := s.job.Progress(); p != nil {
			return encode(progressRow(*p))
		}
		return "null"
	})
}

// Log returns, as JSON, a verbose request's improvements since the last call.
func Log(id int64) string {
	return with(id, "[]", func(s *session) string {
		rows := [][]any{}
		for _, p := range s.job.TakeLog() {
			if p.Subsolver != "" {
				rows = append(rows, []any{p.Elapsed.Seconds(), p.Value, p.LowerBound, p.Subsolver})
			}
		}
		return encode(rows)
	})
}

// Cancel asks the job to finish with what it has.
func Cancel(id int64) bool {
	return with(id, false, func(s *session) bool {
		s.job.Cancel()
		return true
	})
}

// Reply returns a finished job's reply as JSON.
func Reply(id int64) string {
	broken := fmt.Sprintf(`{"status": %d, "message": "the reply was lost", "values": {}, "arrays": {}}`, capi.Internal)
	return with(id, broken, func(s *session) string {
		s.reply.setError(s.job.Err())
		return encode(s.reply)
	})
}

// Fetch moves one of the reply's arrays to address.
func Fetch(id int64, name string, address uint64) bool {
	return with(id, false, func(s *session) bool {
		s.reply.Arrays[name].write(pointer(address))
		delete(s.reply.Arrays, name)
		return true
	})
}

// Free ends the job and waits until it has let go of its buffers.
func Free(id int64) bool {
	return with(id, false, func(s *session) bool {
		sessions.Delete(id)
		s.job.Close()
		return true
	})
}

func encode(value any) string {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return string(text)
}

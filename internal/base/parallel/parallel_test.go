package parallel

import (
	"errors"
	"regexp"
	"testing"

	"github.com/localcc/localcc/internal/base/fault"
)

func readPastTheEnd(values []int, i int) int { return values[i] }

func TestAPanicInATaskKeepsItsStackTrace(t *testing.T) {
	err := func() (err error) {
		defer fault.Recover(&err)
		For(2, 2, func(_, outer int) {
			For(2, 4, func(_, i int) { readPastTheEnd(make([]int, 3), i*outer) })
		})
		return nil
	}()
	want := regexp.MustCompile(`index out of range.*\n  parallel.readPastTheEnd \(parallel_test.go:\d+\)\n`)
	if !errors.Is(err, fault.ErrInternal) || !want.MatchString(err.Error()) {
		t.Errorf("got %v", err)
	}
}

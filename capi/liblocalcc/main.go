// Command liblocalcc is the C library, built with -buildmode=c-shared. The
// functions of localcc.h are in entry.c, and each calls its namesake here.
package main

// #include "internal.h"
import "C"

import (
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/localcc/localcc/capi"
	_ "github.com/localcc/localcc/capi/hoststate"
	"github.com/localcc/localcc/internal/base/fault"
)

func main() {}

// guard runs one call, and turns its error or panic into a status and a message.
func guard(report *C.lcc_error, call func(*capi.Views) error) C.lcc_status {
	err := func() (err error) {
		defer fault.Recover(&err)
		return call(&capi.Views{})
	}()
	if report != nil {
		buffer, message := bytesOf(report), ""
		if err != nil {
			message = strings.ToValidUTF8(err.Error(), "?")
		}
		buffer[copy(buffer[:len(buffer)-1], message)] = 0
	}
	return C.lcc_status(capi.StatusOf(err))
}

func bytesOf[T any](value *T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(value)), unsafe.Sizeof(*value))
}

// A handle is a number that is never reused, so that a stale or foreign one is
// an error and not a crash.
var (
	handles    sync.Map
	lastHandle atomic.Uintptr
)

// output clears the caller's handle, and returns a function that sets it.
func output(v *capi.Views, name string, handle unsafe.Pointer) func(value any) {
	slot := capi.View[uintptr](v, name, handle, 1)
	clear(slot)
	return func(value any) {
		const spacing = 16 // as if it were a pointer from malloc
		slot[0] = lastHandle.Add(spacing)
		handles.Store(slot[0], value)
	}
}

func lookUp[T any](v *capi.Views, name string, handle C.uintptr_t) *T {
	stored, _ := handles.Load(uintptr(handle))
	value, ok := stored.(*T)
	if !ok {
		v.Fail("%s is NULL, has been freed, or is not a %s handle", name, name)
	}
	return value
}

func free[T any](name string, handle C.uintptr_t, report *C.lcc_error) C.lcc_status {
	return guard(report, func(v *capi.Views) error {
		if handle != 0 && lookUp[T](v, name, handle) != nil {
			handles.Delete(uintptr(handle))
		}
		return v.Err
	})
}

// sized views a struct of the caller's that starts with its size. Every release
// keeps such structs a multiple of 8 bytes long, with no field across a multiple.
func sized(v *capi.Views, name string, pointer unsafe.Pointer, size uint64) []byte {
	const word, longest = 8, 4096
	if size < word || size > longest || size%word != 0 {
		v.Fail("the size of %s is %d; it must be the sizeof the struct, as set by its init function", name, size)
		return nil
	}
	return capi.View[byte](v, name, pointer, int64(size))
}

// readSized lays the caller's struct, which may be NULL or older and shorter,
// over the defaults.
func readSized[T any](v *capi.Views, pointer unsafe.Pointer, defaults T) *T {
	if size := capi.Optional[uint64](v, "options", pointer, 1); size != nil {
		theirs := sized(v, "options", pointer, size[0])
		if unknown := theirs[copy(bytesOf(&defaults), theirs):]; slices.ContainsFunc(unknown, func(b byte) bool { return b != 0 }) {
			v.Fail("options has %d bytes and sets fields that this older library does not know", size[0])
		}
	}
	return &defaults
}

// writeSized copies as much of value as the caller's struct holds, and zeroes the rest.
func writeSized[T any](v *capi.Views, name string, pointer unsafe.Pointer, size C.uint64_t, value T) error {
	if theirs := sized(v, name, pointer, uint64(size)); v.Err == nil {
		clear(theirs[copy(theirs, bytesOf(&value)):])
		copy(theirs, bytesOf(&size))
	}
	return v.Err
}

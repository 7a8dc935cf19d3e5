// Package hoststate keeps the start of the Go runtime from changing the process
// that loads it. A shared library imports it only for that effect. The work is done in hoststate.c.
package hoststate

// void hoststate_runtime_started(void);
import "C"

// Package syscall, which cgo imports, has raised the limit on open files by now.
func init() { C.hoststate_runtime_started() }

//go:build !amd64

package vector

import "unsafe"

func prefetch(unsafe.Pointer, uintptr, []int32) {}

// accelerated is never set here, so nothing calls the functions below.
var accelerated = false

func transferAVX2(_, _, _, _ []float64, _ float64) {}

func violatedAVX2(*[lanes]float64, []float64, []int32, int32) {}

func momentsAVX2(*[3][lanes]float64, []float64, []int32, []float64, []float64) {}

func combineAVX2([]float64, [][]float64, []float64) {}

func pickAVX2(_, _ []float64, _ []int32, _ int32) {}

func belowAVX2(_ []uint64, _, _, _, _ []float64, _ float64) {}

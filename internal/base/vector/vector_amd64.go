package vector

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

var accelerated = cpu.X86.HasAVX2

//go:noescape
func prefetch(table unsafe.Pointer, stride uintptr, indices []int32)

// These take a positive multiple of four values.

//go:noescape
func transferAVX2(from, to, row, weights []float64, own float64)

//go:noescape
func violatedAVX2(sums *[lanes]float64, row []float64, labels []int32, own int32)

//go:noescape
func momentsAVX2(sums *[3][lanes]float64, row []float64, members []int32, slopes, curvatures []float64)

// These take a positive multiple of Block values.

//go:noescape
func combineAVX2(sum []float64, rows [][]float64, factors []float64)

//go:noescape
func pickAVX2(to, from []float64, labels []int32, own int32)

//go:noescape
func belowAVX2(masks []uint64, a, da, b, db []float64, step float64)

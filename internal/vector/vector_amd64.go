package vector

import "golang.org/x/sys/cpu"

var accelerated = cpu.X86.HasAVX2

// These take a positive multiple of four values.

//go:noescape
func transferAVX2(from, to, row, weights []float64, own float64)

//go:noescape
func violatedAVX2(sums *[lanes]float64, row []float64, labels []int32, own int32)

//go:noescape
func momentsAVX2(sums *[3][lanes]float64, row []float64, members []int32, slopes, curvatures []float64)

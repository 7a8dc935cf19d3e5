package effort

// Scaled is an amount of work that grows with the size of a problem.
type Scaled struct {
	// Fixed is the part that does not grow.
	Fixed int64
	// SmallPerSize, unless 0, lowers the fixed part of a small problem to this much for each unit of size.
	SmallPerSize int64
	// PerSize is added for each unit of size.
	PerSize int64
	// MostScaled, unless 0, is the most that PerSize adds.
	MostScaled int64
}

// For returns the work for a problem of this size.
func (s Scaled) For(size int64) int64 {
	fixed := s.Fixed
	if s.SmallPerSize > 0 {
		fixed = min(fixed, s.SmallPerSize*size)
	}
	scaled := s.PerSize * size
	if s.MostScaled > 0 {
		scaled = min(scaled, s.MostScaled)
	}
	return fixed + scaled
}

// Package sethash hashes the rows of a linear program, so that one that is found again is known.
package sethash

// Of hashes distinct numbers in any order, as a sum of their SplitMix64 outputs.
func Of[T ~int32](members []T) (key uint64) {
	for _, member := range members {
		x := (uint64(member) + 1) * 0x9e3779b97f4a7c15
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		key += x ^ x>>31
	}
	return key
}

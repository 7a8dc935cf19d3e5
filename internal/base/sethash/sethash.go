// Package sethash hashes sets as sums, so that the order of their members does not matter.
package sethash

// Of hashes distinct numbers.
func Of[T ~int32](members []T) (key uint64) {
	for _, member := range members {
		key += Mix((uint64(member) + 1) * 0x9e3779b97f4a7c15)
	}
	return key
}

// Mix is the hash of one member. It is the last step of the generator SplitMix64.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

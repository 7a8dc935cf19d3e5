// Package pairmap numbers unordered pairs of vertices. It takes one cache miss for a
// lookup where the built-in map takes two, and its users do little else.
package pairmap

import (
	"math/bits"
	"slices"
)

// Map is a hash table with linear probing. Make one with New.
type Map struct {
	entries []entry
	count   int
}

// entry is empty if high is 0, as the vertices of a pair differ.
type entry struct{ low, high, value int32 }

// New returns a map with room for so many pairs. It grows if there are more.
func New(pairs int) *Map { return &Map{entries: make([]entry, 8+3*pairs/2)} }

// Clone returns a copy.
func (m *Map) Clone() *Map { return &Map{slices.Clone(m.entries), m.count} }

// find returns the pair's entry, or the empty one in which the pair belongs.
func (m *Map) find(low, high int32) *entry {
	hash := (uint64(low)*0xbf58476d1ce4e5b9 ^ uint64(high)) * 0x9e3779b97f4a7c15
	i, _ := bits.Mul64(hash, uint64(len(m.entries))) // scales the hash to the table without a division
	for {
		if e := &m.entries[i]; e.high == 0 || e.low == low && e.high == high {
			return e
		}
		i++
		if i == uint64(len(m.entries)) {
			i = 0
		}
	}
}

// Get returns the pair's value, or -1.
func (m *Map) Get(u, v int32) int32 {
	if e := m.find(min(u, v), max(u, v)); e.high != 0 {
		return e.value
	}
	return -1
}

// Insert gives a pair this value unless it has one, and returns the value that it has.
func (m *Map) Insert(u, v, value int32) int32 {
	e := m.find(min(u, v), max(u, v))
	if e.high != 0 {
		return e.value
	}
	*e = entry{min(u, v), max(u, v), value}
	m.count++
	if 4*m.count > 3*len(m.entries) {
		m.grow()
	}
	return value
}

func (m *Map) grow() {
	old := m.entries
	m.entries = make([]entry, 2*len(old))
	for _, e := range old {
		if e.high != 0 {
			*m.find(e.low, e.high) = e
		}
	}
}

package search

// Vacancies hands out the numbers of empty clusters. A cluster may be filled again
// while its number is listed, so each number is checked on the way out.
type Vacancies struct {
	stack  []int32
	listed []bool
}

// NewVacancies returns an empty list for cluster numbers below n.
func NewVacancies(n int) Vacancies { return Vacancies{make([]int32, 0, n), make([]bool, n)} }

// Add lists a cluster that has become empty.
func (f *Vacancies) Add(c int32) {
	if !f.listed[c] {
		f.listed[c] = true
		f.stack = append(f.stack, c)
	}
}

// Peek returns an empty cluster. There is one whenever some cluster has two members.
func (f *Vacancies) Peek(empty func(c int32) bool) int32 {
	for {
		c := f.stack[len(f.stack)-1]
		if empty(c) {
			return c
		}
		f.listed[c] = false
		f.stack = f.stack[:len(f.stack)-1]
	}
}

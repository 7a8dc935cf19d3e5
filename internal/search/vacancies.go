package search

// Vacancies hands out cluster numbers that are not in use. A number may be
// taken back into use while it is listed, so each is checked on the way out.
type Vacancies struct {
	stack  []int32
	listed []bool
}

func NewVacancies(n int) Vacancies { return Vacancies{make([]int32, 0, n), make([]bool, n)} }

func (f *Vacancies) Add(c int32) {
	if !f.listed[c] {
		f.listed[c], f.stack = true, append(f.stack, c)
	}
}

// Peek returns an empty cluster. There is one whenever some cluster has two members.
func (f *Vacancies) Peek(empty func(c int32) bool) int32 {
	for {
		c := f.stack[len(f.stack)-1]
		if empty(c) {
			return c
		}
		f.listed[c], f.stack = false, f.stack[:len(f.stack)-1]
	}
}

package exact

// basis gives the basic variables in terms of the tight rows: inverse[b*stride+i]
// is how basic[b] moves with the left side of tight[i]. basic[0] is always t.
type basis struct {
	tight   []row
	basic   []column
	inverse []float64
	stride  int
	price   []float64 // by tight row: its multiplier, with the costs perturbed
}

func (b *basis) reset() {
	b.tight, b.basic = append(b.tight[:0], row{kind: floorRow}), append(b.basic[:0], column{-1, 0})
	b.reserve(0, 1)
	b.inverse[0], b.price = -1, append(b.price[:0], 1)
}

// reserve makes room for k+1 rows and columns, keeping the first kept of each.
func (b *basis) reserve(kept, k int) {
	if k < b.stride {
		return
	}
	old := *b
	b.stride = k + 4 + k/4
	b.inverse = make([]float64, b.stride*b.stride)
	for i := range kept {
		copy(b.line(i)[:kept], old.line(i))
	}
}

func (b *basis) line(i int) []float64 { return b.inverse[i*b.stride:][:b.stride] }

func (b *basis) copyFrom(from *basis) {
	k := len(from.tight)
	b.tight, b.basic = append(b.tight[:0], from.tight...), append(b.basic[:0], from.basic...)
	b.price = append(b.price[:0], from.price...)
	b.reserve(0, k)
	for i := range k {
		copy(b.line(i)[:k], from.line(i))
	}
}

// exchange updates the basis by one Gauss-Jordan step. A violated row (leave is
// k) and an entering variable border the inverse for the length of the step.
func (s *nodeLP) exchange(leave int, violated row, enter candidate, sign float64) {
	k := len(s.tight)
	lines, width, at := max(k, leave+1), k, int(enter.vertex)
	if enter.cluster >= 0 {
		width, at = k+1, k
		s.terms = s.terms[:0]
		for i, r := range s.tight {
			if a := s.coefficient(r, enter.column); a != 0 {
				s.terms = append(s.terms, term{i, -a})
			}
		}
		for b := range k {
			s.line(b)[k] = s.dot(b)
		}
		c := s.clusters[enter.cluster]
		s.line(leave)[k], c.basic[enter.vertex] = sign*c.alpha[enter.vertex], true
	}
	pivotLine := s.line(leave)[:width]
	scale := -1 / pivotLine[at]
	pivotLine[at] = -1
	s.terms = s.terms[:0]
	for i := range pivotLine {
		if pivotLine[i] = flushed(pivotLine[i] * scale); pivotLine[i] != 0 {
			s.terms = append(s.terms, term{i, pivotLine[i]})
		}
	}
	for b := range lines {
		if line := s.line(b); b != leave && line[at] != 0 {
			factor := flushed(line[at])
			if line[at] = 0; factor == 0 {
				continue
			}
			for _, term := range s.terms {
				line[term.at] += factor * term.value
			}
			s.work += len(s.terms)
		}
	}
	switch {
	case leave == k && enter.cluster >= 0:
		s.tight, s.price, s.basic = append(s.tight, violated), append(s.price, enter.ratio), append(s.basic, enter.column)
	case leave == k:
		s.tight[at], s.price[at] = violated, enter.ratio
	case enter.cluster >= 0:
		s.basic[leave] = enter.column
	default: // both go, and the last of each fills the gap
		last := k - 1
		copy(s.line(leave)[:k], s.line(last))
		for b := range last {
			s.line(b)[at] = s.line(b)[last]
		}
		s.tight[at], s.price[at], s.basic[leave] = s.tight[last], s.price[last], s.basic[last]
		s.tight, s.price, s.basic = s.tight[:last], s.price[:last], s.basic[:last]
	}
}

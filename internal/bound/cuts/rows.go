package cuts

import (
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/sethash"
)

// Conflict says that in every allowed clustering, the pairs of Apart that are apart and the pairs
// of Together that are together number at least Least. No pair is in it twice.
type Conflict struct {
	Apart, Together []graph.Pair
	Least           int
}

// Reset empties the conflict, and keeps its memory.
func (c *Conflict) Reset(least int) {
	c.Apart = c.Apart[:0]
	c.Together = c.Together[:0]
	c.Least = least
}

// Len is the number of pairs in the conflict.
func (c *Conflict) Len() int { return len(c.Apart) + len(c.Together) }

// Literal is twice a variable, plus 1 if it says that the pair is apart.
type Literal int32

func newLiteral(e int32, said State) Literal {
	if said == Apart {
		return Literal(2*e + 1)
	}
	return Literal(2 * e)
}

// Variable returns the variable that the literal is about.
func (l Literal) Variable() int32 { return int32(l >> 1) }

// Sign is 1 if the literal rises with its variable, and otherwise -1.
func (l Literal) Sign() float64 { return float64(1 - 2*(l&1)) }

// Row is a Conflict on the variables of a model.
type Row struct {
	Literals []Literal
	Least    int32
	// Multiplier is the row's dual variable.
	Multiplier float64
}

// Key is a hash of the row that does not depend on the order of its literals.
func (r *Row) Key() uint64 { return uint64(r.Least) + sethash.Of(r.Literals) }

// Row returns a conflict's row, whose literals it appends to buffer. It leaves out the pairs that the
// constraints decide, which makes the row stronger, and gives the others variables.
func (m *Model) Row(c *Conflict, buffer []Literal) Row {
	row := Row{Literals: buffer, Least: int32(c.Least)}
	add := func(pairs []graph.Pair, said State) {
		for _, pair := range pairs {
			switch m.state(pair[0], pair[1]) {
			case Free:
				row.Literals = append(row.Literals, newLiteral(m.variable(pair[0], pair[1]), said))
			case said:
				row.Least--
			}
		}
	}
	add(c.Together, Together)
	add(c.Apart, Apart)
	return row
}

// Violation is by how much the point falls short of a row.
func (m *Model) Violation(r *Row) float64 {
	short := float64(r.Least)
	for _, l := range r.Literals {
		short -= 0.5 + l.Sign()*(m.At(l.Variable())-0.5)
	}
	return short
}

// conflictViolation is Violation for a conflict, and makes no variables. It stops counting once the conflict holds.
func (m *Model) conflictViolation(c *Conflict) float64 {
	short := float64(c.Least - len(c.Apart))
	for _, pair := range c.Apart {
		short += m.Between(pair[0], pair[1])
	}
	for i := 0; i < len(c.Together) && short > 0; i++ {
		short -= m.Between(c.Together[i][0], c.Together[i][1])
	}
	return short
}

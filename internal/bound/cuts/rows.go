package cuts

import (
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/sethash"
)

// Conflict says that every allowed clustering parts or joins at least Least of these distinct pairs, as they are listed.
type Conflict struct {
	Apart, Together []graph.Pair
	Least           int
}

// Reset empties the conflict, and keeps its memory.
func (c *Conflict) Reset(least int) {
	c.Apart, c.Together, c.Least = c.Apart[:0], c.Together[:0], least
}

// Literal is twice a variable, plus 1 if it says that the pair is apart.
type Literal int32

// Variable is the literal's.
func (l Literal) Variable() int32 { return int32(l >> 1) }

// Sign is 1 if the literal rises with its variable, and otherwise -1.
func (l Literal) Sign() float64 { return float64(1 - 2*(l&1)) }

// Row is a Conflict on the variables of a model.
type Row struct {
	Literals []Literal
	Least    int32
	// Multiplier is the row's in the dual.
	Multiplier float64
}

// Key hashes a row as a set.
func (r *Row) Key() uint64 { return uint64(r.Least) + sethash.Of(r.Literals) }

// Row appends a conflict's literals to buffer. It leaves out the pairs that the constraints
// decide, which makes the row stronger, and gives the others variables.
func (m *Model) Row(c *Conflict, buffer []Literal) Row {
	row := Row{Literals: buffer, Least: int32(c.Least)}
	for apart, pairs := range [][]graph.Pair{c.Together, c.Apart} {
		for _, pair := range pairs {
			if state := m.state(pair[0], pair[1]); state == Free {
				row.Literals = append(row.Literals, Literal(2*m.variable(pair[0], pair[1]))+Literal(apart))
			} else if (state == Apart) == (apart == 1) {
				row.Least--
			}
		}
	}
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

// shortfall is Violation for a conflict, and makes no variables.
func (m *Model) shortfall(c *Conflict) float64 {
	short := float64(c.Least - len(c.Apart))
	for _, pair := range c.Apart {
		short += m.Between(pair[0], pair[1])
	}
	for i := 0; i < len(c.Together) && short > 0; i++ {
		short -= m.Between(c.Together[i][0], c.Together[i][1])
	}
	return short
}

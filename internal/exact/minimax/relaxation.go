package minimax

import (
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/vector"
	"github.com/localcc/localcc/internal/exact/minimax/nodelp"
)

const (
	// An LP that takes more than nodePivots has stalled, and branching is quicker.
	nodePivots = 200
	// nodePivotsPerMember are allowed on top, for the row of each member of the first cluster.
	nodePivotsPerMember = 20
	// pivotsBetweenChecks of the budget take well under a millisecond.
	pivotsBetweenChecks = 20
	// nodeOverdraft is the work that a node may do past the end of its budget, as a pause loses its probes.
	nodeOverdraft = 10_000_000
	// A row passes to the next node only if it is within keptSlack of the height, as each row slows every pivot.
	keptSlack = 0.5
)

// relaxation is the LP of a domain. It has a column for each vertex that is free in an open cluster.
// Its rows are those that were near the height at the last node, and those that have since been found above it.
type relaxation struct {
	domain *domain
	// scale multiplies the errors in the rows, so that a typical pair counts 1.
	scale float64
	// lowestHeight is the height, below 0, at which the LP stops improving.
	lowestHeight float64
	// start is where the next solve starts from.
	start warmStart

	lp          nodelp.LP
	rows        []rowName
	vertices    []int32      // by column
	columnOf    []int32      // by vertex, or none
	columnSizes [2][]float64 // by side and column: the vertex's size if it is on that side, and otherwise 0
	fixedSizes  [][2]float64 // by cluster and side: the size of the members when the LP was loaded

	// usage is the sum of the prices that each vertex's rows have had in refutations.
	usage []float32

	// The rest is scratch.
	violated []violation
	held     []float64 // by quota; 0 between uses
	isTied   []bool    // by vertex; false between uses
}

// warmStart is a basis that outlasts its LP. Its tight rows are the first of rows, and its ties name vertices in
// place of columns.
type warmStart struct {
	basis nodelp.Basis
	rows  []rowName
}

func (w *warmStart) copyFrom(from *warmStart) {
	w.basis.CopyFrom(&from.basis)
	w.rows = append(w.rows[:0], from.rows...)
}

func newRelaxation(d *domain, s strategy) *relaxation {
	n := d.g.N()
	r := &relaxation{
		domain:   d,
		scale:    1,
		columnOf: slices.Repeat([]int32{none}, n),
		usage:    make([]float32, n),
		isTied:   make([]bool, n),
	}
	positive := d.g.Positive(s.root)
	if positive > 0 {
		r.scale = min(math.MaxFloat64, float64(d.g.Degree(s.root))/positive)
	}
	r.lowestHeight = -max(1, s.lpRange*min(d.caps[s.root], positive)*r.scale)
	return r
}

// load builds the LP of the domain as it is now, at the warm start.
func (r *relaxation) load() {
	r.loadColumns()
	r.rows = r.rows[:0]
	if len(r.start.basis.Tight) == 0 {
		r.addRow(rowName{kind: lowestRow})
	}
	for _, name := range r.start.rows {
		r.addRow(name)
	}
	r.lp.Basis.CopyFrom(&r.start.basis)
	renameTies(r.lp.Basis.Ties, r.columnOf)
	r.lp.Start()
}

// renameTies turns the ties' columns into vertices, or the reverse. A vertex without a column maps to none,
// which is nodelp.Artificial.
func renameTies(ties []nodelp.Tie, names []int32) {
	for b, tie := range ties {
		if tie.Column != nodelp.Artificial {
			ties[b].Column = names[tie.Column]
		}
	}
}

func (r *relaxation) loadColumns() {
	d := r.domain
	d.hasNewVariables = false
	for _, u := range r.vertices {
		r.columnOf[u] = none
	}
	r.vertices = r.vertices[:0]
	r.fixedSizes = r.fixedSizes[:0]
	for _, c := range d.clusters {
		var fixed [2]float64
		for _, u := range c.variables {
			if c.status[u] == in {
				fixed[d.g.Side(u)] += d.g.Size(u)
			} else if c.status[u] == free && r.columnOf[u] == none {
				r.columnOf[u] = int32(len(r.vertices))
				r.vertices = append(r.vertices, u)
			}
		}
		r.fixedSizes = append(r.fixedSizes, fixed)
	}
	r.lp.Reset(len(r.vertices), len(d.clusters)+1)
	for side := range r.columnSizes {
		r.columnSizes[side] = append(r.columnSizes[side][:0], make([]float64, vector.Padded(len(r.vertices)))...)
	}
	for column, u := range r.vertices {
		r.columnSizes[d.g.Side(u)][column] = d.g.Size(u)
		for j, c := range d.clusters {
			if c.status[u] == free {
				r.lp.Allow(int32(column), optionOf(int32(j)), u)
			}
		}
	}
	d.work += 8 * len(r.vertices) * len(d.clusters)
}

// saveStart makes the LP's basis the warm start.
func (r *relaxation) saveStart() {
	start := &r.start
	tight := r.lp.Basis.Tight
	start.basis.CopyFrom(&r.lp.Basis)
	renameTies(start.basis.Ties, r.vertices)
	start.rows = start.rows[:0]
	for i, number := range tight {
		start.basis.Tight[i] = int32(i)
		start.rows = append(start.rows, r.rows[number])
	}
	for number, name := range r.rows {
		if !slices.Contains(tight, int32(number)) && (name.kind == lowestRow || r.lp.Excess(number) > -keptSlack) {
			start.rows = append(start.rows, name)
		}
	}
	r.domain.work += 3 * len(r.rows) * len(tight)
}

// spend charges a budget with the work done so far, in the domain and in the LP.
func (r *relaxation) spend(budget *effort.Budget) {
	budget.Spend(r.domain.work + r.lp.Work)
	r.domain.work = 0
	r.lp.Work = 0
}

// mustPause reports whether the work on a node has to stop, to be taken up again from the warm start.
func mustPause(budget *effort.Budget) bool {
	return budget.Cancelled() || budget.Left() < -nodeOverdraft
}

// solve reports false if the LP refutes the node. Otherwise it leaves the LP's shares in the domain. They are
// optimal unless the LP stalled, had to pause, or outgrew so many bytes.
func (r *relaxation) solve(budget *effort.Budget, bytes float64) (alive bool) {
	r.load()
	pivots := nodePivots + nodePivotsPerMember*len(r.domain.clusters[0].members)
	for ; pivots > 0; pivots -= pivotsBetweenChecks {
		outcome := r.lp.Solve(pivotsBetweenChecks)
		if outcome == nodelp.Unstable { // settle for the shares of a cold start
			r.start = warmStart{}
			r.load()
			outcome = r.lp.Solve(0)
			pivots = 0
		}
		if outcome == nodelp.Refuted {
			r.countUsage()
			return false
		}
		if outcome == nodelp.Optimal {
			r.readShares()
			added := r.separate()
			if !added {
				r.saveStart()
				return true
			}
		}
		r.spend(budget)
		if mustPause(budget) || r.lp.Bytes() > bytes {
			break
		}
	}
	r.lp.Solve(0)
	r.readShares()
	r.saveStart()
	return true
}

// countUsage adds the prices of a refutation to the usage of their vertices.
func (r *relaxation) countUsage() {
	for i, number := range r.lp.Basis.Tight {
		if name := r.rows[number]; name.kind == insideRow || name.kind == outsideRow {
			r.usage[name.index] += float32(r.lp.Basis.Price(i))
		}
	}
}

// readShares copies the LP's shares into the domain.
func (r *relaxation) readShares() {
	d := r.domain
	r.markTied(true)
	for j, c := range d.clusters {
		option := optionOf(int32(j))
		for _, u := range c.variables {
			column := r.columnOf[u]
			x := 0.0
			if r.isTied[u] {
				x = min(1, max(0, r.lp.Share(column, option)))
			} else if c.status[u] == in || column != none && r.lp.Key(column) == option {
				x = 1
			}
			if x != c.x[u] {
				d.setShare(c, u, x)
			}
		}
		d.work += 4 * len(c.variables)
	}
	r.markTied(false)
}

func (r *relaxation) markTied(mark bool) {
	for _, tie := range r.lp.Basis.Ties {
		if tie.Column != nodelp.Artificial {
			r.isTied[r.vertices[tie.Column]] = mark
		}
	}
}

// fixByCost is reduced-cost fixing: it decides each variable whose other value the LP's multipliers refute.
// It reports whether the node is still alive, and whether its LP has to be solved again.
func (r *relaxation) fixByCost() (alive, solveAgain bool) {
	d := r.domain
	least := r.lp.Certify()
	if least > 0 {
		return false, false
	}
	refuted := func(column int, j int32) bool { return least+r.lp.CertifiedRise(int32(column), optionOf(j)) > 0 }
	for column, u := range r.vertices {
		clustersLeft := 0
		last := int32(none)
		for j, c := range d.clusters {
			if c.status[u] != free {
				continue
			}
			if !refuted(column, int32(j)) {
				clustersLeft++
				last = int32(j)
				continue
			}
			alive = d.decide(int32(j), u, out)
			if !alive {
				return false, false
			}
			if c.x[u] > 0 || (c.loadAt(u)-d.caps[u])*r.scale > r.lp.Height() {
				solveAgain = true
			}
			r.lp.Forbid(int32(column), optionOf(int32(j)))
		}
		if clustersLeft == 1 && refuted(column, none) {
			alive = d.decide(last, u, in)
			if !alive {
				return false, false
			}
			solveAgain = true
		}
	}
	d.work += 6 * len(r.vertices) * len(d.clusters)
	return true, solveAgain
}

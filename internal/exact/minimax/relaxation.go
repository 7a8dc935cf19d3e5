package minimax

import (
	"cmp"
	"math"
	"slices"

	"github.com/localcc/localcc/internal/base/effort"
	"github.com/localcc/localcc/internal/base/vector"
	"github.com/localcc/localcc/internal/exact/minimax/nodelp"
	"github.com/localcc/localcc/internal/problem"
)

// relaxation is the LP of a domain. It has a column for each vertex that is free in an open
// cluster, and only the rows that were near the height, or have been found above it.
type relaxation struct {
	domain
	// perUnit scales the rows so that a typical pair counts 1. Below floorHeight the LP does not go.
	perUnit, floorHeight float64
	// room is the memory left for clusters, frames and the LP, in bytes.
	room float64
	// start is where the next solve starts from. Its ties name vertices, and not columns.
	start warmStart

	lp       nodelp.LP
	rows     []row
	vertices []int32 // by column
	columnOf []int32
	// sizes are those of the columns on each side, and settledSizes those of each cluster's members.
	sizes        [2][]float64
	settledSizes [][2]float64

	// activity is how much each vertex's rows have been used in refutations.
	activity []float32

	violated []violation
	held     []float64 // by quota; zero between uses
	isTied   []bool
}

func newRelaxation(p *problem.Problem, caps []float64, plan strategy, room float64) relaxation {
	g := p.Graph
	r := relaxation{domain: newDomain(p, caps), perUnit: 1, room: room, columnOf: slices.Repeat([]int32{none}, g.N()), isTied: make([]bool, g.N()), activity: make([]float32, g.N())}
	if g.Positive(plan.root) > 0 {
		r.perUnit = min(math.MaxFloat64, float64(g.Degree(plan.root))/g.Positive(plan.root))
	}
	r.floorHeight = -max(1, plan.floor*min(caps[plan.root], g.Positive(plan.root))*r.perUnit)
	return r
}

// warmStart is a basis, and rows of which its tight ones are the first.
type warmStart struct {
	basis nodelp.Basis
	rows  []row
}

func (w *warmStart) copyFrom(from *warmStart) {
	w.basis.CopyFrom(&from.basis)
	w.rows = append(w.rows[:0], from.rows...)
}

type violation struct {
	row
	excess float64
}

// load makes the LP of the domain as it is now.
func (r *relaxation) load() {
	for _, u := range r.vertices {
		r.columnOf[u] = none
	}
	r.vertices, r.settledSizes, r.grown = r.vertices[:0], r.settledSizes[:0], false
	for _, c := range r.clusters {
		var settled [2]float64
		for _, u := range c.columns {
			if c.status[u] == in {
				settled[r.g.Side(u)] += r.g.Size(u)
			} else if c.status[u] == free && r.columnOf[u] == none {
				r.columnOf[u], r.vertices = int32(len(r.vertices)), append(r.vertices, u)
			}
		}
		r.settledSizes = append(r.settledSizes, settled)
	}
	r.lp.Reset(len(r.vertices), len(r.clusters)+1)
	for side := range r.sizes {
		r.sizes[side] = append(r.sizes[side][:0], make([]float64, vector.Padded(len(r.vertices)))...)
	}
	for column, u := range r.vertices {
		r.sizes[r.g.Side(u)][column] = r.g.Size(u)
		for j, c := range r.clusters {
			if c.status[u] == free {
				r.lp.Allow(int32(column), optionOf(int32(j)), u)
			}
		}
	}
	r.work += 8 * len(r.vertices) * len(r.clusters)
	if r.rows = r.rows[:0]; len(r.start.basis.Tight) == 0 {
		r.add(row{kind: floorRow})
	}
	for _, name := range r.start.rows {
		r.add(name)
	}
	r.lp.CopyFrom(&r.start.basis)
	for b, tie := range r.lp.Ties {
		if tie.Column != nodelp.Artificial {
			r.lp.Ties[b].Column = r.columnOf[tie.Column]
		}
	}
	r.lp.Start()
}

func (r *relaxation) add(name row) {
	r.rows = append(r.rows, name)
	r.lp.Add(r.build(name))
}

// remember makes the LP's basis the next start.
func (r *relaxation) remember() {
	start := &r.start
	start.basis.CopyFrom(&r.lp.Basis)
	start.rows = start.rows[:0]
	for i, number := range r.lp.Tight {
		start.basis.Tight[i], start.rows = int32(i), append(start.rows, r.rows[number])
	}
	for number, name := range r.rows {
		if !slices.Contains(r.lp.Tight, int32(number)) && (name.kind == floorRow || r.lp.Excess(number) > -KeptSlack) {
			start.rows = append(start.rows, name)
		}
	}
	for b, tie := range r.lp.Ties {
		if tie.Column != nodelp.Artificial {
			start.basis.Ties[b].Column = r.vertices[tie.Column]
		}
	}
	r.work += 3 * len(r.rows) * len(r.lp.Tight)
}

// spend charges the work done so far.
func (r *relaxation) spend(budget *effort.Budget) {
	budget.Spend(r.work + r.lp.Work)
	r.work, r.lp.Work = 0, 0
}

// paused reports whether a solve has to stop, to be taken up again from its basis.
func paused(budget *effort.Budget) bool {
	return budget.Cancelled() || budget.Left() < -NodeOverdraft
}

// solve reports whether the node can have a solution. If so, the domain's shares are the
// LP's optimum, unless the method stalled or paused.
func (r *relaxation) solve(budget *effort.Budget) bool {
	r.load()
	for left := NodePivots + NodePivotsPerMember*len(r.clusters[0].members); left > 0; left -= PivotsBetweenChecks {
		outcome := r.lp.Solve(PivotsBetweenChecks)
		if outcome == nodelp.Ruined {
			r.start = warmStart{}
			r.load()
			outcome, left = r.lp.Solve(0), 0
		}
		if outcome == nodelp.Refuted {
			r.blame()
			return false
		}
		if outcome == nodelp.Optimal {
			if r.readShares(); !r.separate() {
				r.remember()
				return true
			}
		}
		if r.spend(budget); paused(budget) || r.lp.Bytes() > r.room {
			break
		}
	}
	r.lp.Solve(0)
	r.readShares()
	r.remember()
	return true
}

// blame adds the multipliers of a refutation to their vertices' activity.
func (r *relaxation) blame() {
	for i, number := range r.lp.Tight {
		if name := r.rows[number]; name.kind == insideRow || name.kind == outsideRow {
			r.activity[name.vertex] += float32(r.lp.Price(i))
		}
	}
}

// readShares copies the LP's point into the domain.
func (r *relaxation) readShares() {
	for _, tie := range r.lp.Ties {
		if tie.Column != nodelp.Artificial {
			r.isTied[r.vertices[tie.Column]] = true
		}
	}
	for j, c := range r.clusters {
		option := optionOf(int32(j))
		for _, u := range c.columns {
			x := 0.0
			if column := r.columnOf[u]; r.isTied[u] {
				x = min(1, max(0, r.lp.Share(column, option)))
			} else if c.status[u] == in || column != none && r.lp.Key(column) == option {
				x = 1
			}
			if x != c.x[u] {
				r.set(c, u, x)
			}
		}
		r.work += 4 * len(c.columns)
	}
	for _, tie := range r.lp.Ties {
		if tie.Column != nodelp.Artificial {
			r.isTied[r.vertices[tie.Column]] = false
		}
	}
}

// separate adds the rows that are furthest above the height, and reports whether there were any.
func (r *relaxation) separate() bool {
	const tolerance = 1e-6
	r.violated = r.violated[:0]
	height := r.lp.Height()
	offer := func(name row, value float64) {
		if value > height+tolerance && !slices.Contains(r.rows, name) {
			r.violated = append(r.violated, violation{name, value})
		}
	}
	for j, c := range r.clusters {
		for _, u := range c.members {
			offer(row{kind: insideRow, cluster: int32(j), vertex: u}, (r.errorInside(c, u)-r.caps[u])*r.perUnit)
		}
		r.offerQuotas(int32(j), offer)
		r.work += 5*len(c.members) + 3*len(r.watched)
	}
	for _, u := range r.watched {
		if err, clusters := r.errorOutside(u, out); clusters != 0 && r.clusterOf[u] < 0 {
			offer(row{kind: outsideRow, vertex: u, clusters: clusters}, (err-r.caps[u])*r.perUnit)
		}
	}
	slices.SortFunc(r.violated, func(a, b violation) int { return cmp.Compare(b.excess, a.excess) })
	for _, next := range r.violated[:min(len(r.violated), SeparatedRows)] {
		r.add(next.row)
	}
	return len(r.violated) > 0
}

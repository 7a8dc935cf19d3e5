package minimax

import (
	"math"
	"math/bits"

	"github.com/localcc/localcc/internal/base/vector"
	"github.com/localcc/localcc/internal/exact/minimax/nodelp"
)

// A row names a constraint of a node's LP, whose height is how far the worst vertex is above its cap.
type row struct {
	kind     rowKind
	cluster  int32
	vertex   int32
	clusters uint64
}

type rowKind uint8

const (
	floorRow   rowKind = iota // the height is at least the floor
	insideRow                 // a member's error is at most its cap
	outsideRow                // so is the weight from a vertex to the clusters that it is out of
	quotaRow                  // a cluster's shares of a quota's members are within it; the vertex is the quota
)

// insideRow names u's row as a member of cluster j, and reports whether it can bind.
func (d *domain) insideRow(j, u int32) (_ row, matters bool) {
	return row{kind: insideRow, cluster: j, vertex: u}, d.caps[u] < math.Inf(1)
}

// outsideRow is the same for u out of the clusters in which its status is out, or also the given one.
func (d *domain) outsideRow(u int32, also status) (_ row, matters bool) {
	_, clusters := d.errorOutside(u, also)
	return row{kind: outsideRow, vertex: u, clusters: clusters}, d.isWatched[u]
}

func (r *relaxation) addInside(j, u int32) {
	if name, matters := r.insideRow(j, u); matters {
		r.add(name)
	}
}

func (r *relaxation) addOutside(u int32, also status) {
	if name, matters := r.outsideRow(u, also); matters {
		r.add(name)
	}
}

// optionOf is the LP's name for a cluster, or for none.
func optionOf(cluster int32) int32 { return cluster + 1 }

// build reads a row off the graph, in units of 1 / perUnit.
func (r *relaxation) build(name row) nodelp.Row {
	built := r.lp.NewRow()
	switch name.kind {
	case floorRow:
		built.Constant, built.Magnitude = r.floorHeight, -r.floorHeight
	case insideRow:
		r.buildInside(&built, name.cluster, name.vertex)
	case outsideRow:
		r.buildOutside(&built, name.clusters, name.vertex)
	case quotaRow:
		r.buildQuota(&built, name.cluster, name.vertex)
	}
	return built
}

func (r *relaxation) buildInside(built *nodelp.Row, j, v int32) {
	g, coefficients, facing := r.g, built.Coefficients, r.g.Facing(v)
	built.Counts[optionOf(j)] = 1
	strangers := r.settledSizes[j][facing]
	repulsion := g.Missing() * g.Size(v)
	magnitude := 2*g.Positive(v) + r.caps[v] + repulsion*strangers
	if r.columnOf[v] == none && !g.Bipartite() {
		strangers -= g.Size(v)
	}
	if g.Sized() {
		for column, size := range r.sizes[facing] {
			coefficients[column] = repulsion * size * r.perUnit
		}
	} else {
		vector.Combine(coefficients, r.sizes[facing:facing+1], []float64{repulsion * r.perUnit})
	}
	if column := r.columnOf[v]; column != none {
		coefficients[column] = 0
	}
	err := g.Positive(v)
	neighbors, weights := g.Neighbors(v)
	for i, u := range neighbors {
		if column := r.columnOf[u]; column != none {
			coefficients[column] = -weights[i] * r.perUnit
		} else if r.clusterOf[u] == j && u != v {
			err, strangers, magnitude = err-weights[i], strangers-g.Size(u), magnitude+math.Abs(weights[i])
		}
	}
	built.Constant, built.Magnitude = (err+repulsion*strangers-r.caps[v])*r.perUnit, magnitude*r.perUnit
	r.work += 2*len(neighbors) + len(coefficients)/2
}

func (r *relaxation) buildOutside(built *nodelp.Row, clusters uint64, v int32) {
	for set := clusters; set != 0; set &= set - 1 {
		built.Counts[optionOf(int32(bits.TrailingZeros64(set)))] = 1
	}
	err := 0.0
	neighbors, weights := r.g.Neighbors(v)
	for i, u := range neighbors {
		if w := weights[i]; w <= 0 {
			continue
		} else if column := r.columnOf[u]; column != none {
			built.Coefficients[column] = w * r.perUnit
		} else if j := r.clusterOf[u]; j != none && clusters>>j&1 == 1 {
			err += w
		}
	}
	built.Constant, built.Magnitude = (err-r.caps[v])*r.perUnit, (err+r.caps[v])*r.perUnit
	r.work += 2*len(neighbors) + len(built.Coefficients)/4
}

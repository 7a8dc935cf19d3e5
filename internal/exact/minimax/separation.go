package minimax

import (
	"cmp"
	"slices"
)

// separatedRows is the most rows that the LP gains at a time, as each row slows every pivot.
const separatedRows = 4

// violation is a row that the LP lacks, and its value at the LP's shares.
type violation struct {
	name  rowName
	value float64
}

// separate adds the rows that are furthest above the height, and reports whether there were any.
func (r *relaxation) separate() (added bool) {
	const tolerance = 1e-6
	d := r.domain
	r.violated = r.violated[:0]
	height := r.lp.Height()
	offer := func(name rowName, value float64) {
		if value > height+tolerance && !slices.Contains(r.rows, name) {
			r.violated = append(r.violated, violation{name, value})
		}
	}
	for j, c := range d.clusters {
		for _, u := range c.members {
			offer(rowName{kind: insideRow, cluster: int32(j), index: u}, (d.errorInside(c, u)-d.caps[u])*r.scale)
		}
		r.offerQuotas(int32(j), offer)
		d.work += 5*len(c.members) + 3*len(d.watched)
	}
	for _, u := range d.watched {
		if err, clusters := d.errorOutside(u, out); clusters != 0 && d.isUnassigned(u) {
			offer(rowName{kind: outsideRow, index: u, clusters: clusters}, (err-d.caps[u])*r.scale)
		}
	}
	slices.SortFunc(r.violated, func(a, b violation) int { return cmp.Compare(b.value, a.value) })
	for _, next := range r.violated[:min(len(r.violated), separatedRows)] {
		r.addRow(next.name)
	}
	return len(r.violated) > 0
}

// offerQuotas offers the row of each quota of which cluster j has a share.
func (r *relaxation) offerQuotas(j int32, offer func(name rowName, value float64)) {
	rules := r.domain.problem.Rules
	quotas := rules.Quotas()
	if len(quotas) == 0 {
		return
	}
	if r.held == nil {
		r.held = make([]float64, len(quotas))
	}
	c := r.domain.clusters[j]
	for _, u := range c.variables {
		for _, q := range rules.QuotasOf(u) {
			r.held[q] += c.x[u]
		}
	}
	for _, u := range c.variables {
		for _, q := range rules.QuotasOf(u) {
			if r.held[q] > 0 {
				offer(rowName{kind: quotaRow, cluster: j, index: q}, r.held[q]-float64(quotas[q].Most))
			}
			r.held[q] = 0
		}
	}
	r.domain.work += 10 * len(c.variables)
}

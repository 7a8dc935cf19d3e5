package minimax

import (
	"slices"

	"github.com/localcc/localcc/internal/exact/minimax/nodelp"
)

func (r *relaxation) buildQuota(built *nodelp.Row, j, q int32) {
	rules, c := r.problem.Rules, r.clusters[j]
	built.Counts[optionOf(j)], built.Constant = 1, -float64(rules.Quotas()[q].Most)
	for _, u := range c.members {
		if r.columnOf[u] == none && rules.Counts(u, q) {
			built.Constant++
		}
	}
	for column, u := range r.vertices {
		if rules.Counts(u, q) {
			built.Coefficients[column] = 1
		}
	}
	built.Magnitude = float64(2 * len(rules.Quotas()[q].Members))
	r.work += 4 * (len(c.members) + len(r.vertices))
}

// offerQuotas offers the row of each quota that cluster j has a share of.
func (r *relaxation) offerQuotas(j int32, offer func(name row, value float64)) {
	rules, c := r.problem.Rules, r.clusters[j]
	if len(rules.Quotas()) == 0 {
		return
	}
	if r.held == nil {
		r.held = make([]float64, len(rules.Quotas()))
	}
	for _, u := range c.columns {
		for _, q := range rules.QuotasOf(u) {
			r.held[q] += c.x[u]
		}
	}
	for _, u := range c.columns {
		for _, q := range rules.QuotasOf(u) {
			if r.held[q] > 0 {
				offer(row{kind: quotaRow, cluster: j, vertex: q}, r.held[q]-float64(rules.Quotas()[q].Most))
			}
			r.held[q] = 0
		}
	}
	r.work += 10 * len(c.columns)
}

// propagate puts the other members of a quota out of cluster j once it is full.
// It reports whether that is consistent.
func (d *domain) propagate(j, q int32) bool {
	c, rules := d.clusters[j], d.problem.Rules
	quota, held := rules.Quotas()[q], int32(0)
	for _, u := range c.members {
		if rules.Counts(u, q) {
			held++
		}
	}
	if d.work += 4 * len(c.members); held != quota.Most {
		return held < quota.Most
	}
	d.work += 10 * len(quota.Members)
	return !slices.ContainsFunc(quota.Members, func(w int32) bool { return c.status[w] != in && !d.decide(j, w, out) })
}

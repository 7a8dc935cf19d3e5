package exact

import (
	"iter"
	"slices"

	"github.com/localcc/localcc/problem"
)

func (s *rows) quota(r row) problem.Quota { return s.problem.Rules.Quotas()[r.vertex] }

// counted yields the vertices that have a variable in a quotaRow.
func (s *rows) counted(r row) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		columns := s.clusters[r.cluster].columns
		s.work += 4 * len(columns)
		for _, u := range columns {
			if s.problem.Rules.Counts(u, r.vertex) && !yield(u) {
				return
			}
		}
	}
}

// offerQuotas offers the row of each quota that cluster j has a share of.
func (s *rows) offerQuotas(j int32, offer func(r row, excess, terms float64)) {
	rules, c := s.problem.Rules, s.clusters[j]
	if len(rules.Quotas()) == 0 {
		return
	}
	if s.held == nil {
		s.held = make([]float64, len(rules.Quotas()))
	}
	for _, u := range c.columns {
		for _, q := range rules.QuotasOf(u) {
			s.held[q] += c.x[u]
		}
	}
	for _, u := range c.columns {
		for _, q := range rules.QuotasOf(u) {
			most := float64(rules.Quotas()[q].Most)
			offer(row{kind: quotaRow, cluster: j, vertex: q}, s.held[q]-most, most)
			s.held[q] = 0
		}
	}
	s.work += 10 * len(c.columns)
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

package linkage

import (
	"context"
	"slices"

	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
)

// Pairs are scored pairs of the records 0..Records-1, in any order. With nil Scores, each is a match.
type Pairs struct {
	Records          int
	Sources, Targets []int32
	Scores           []float64
	// Groups is nil, or has a label for each record. A record with a negative one is free.
	Groups []int32
}

// Check refuses arrays that do not fit together.
func (p Pairs) Check() error {
	if len(p.Sources) != len(p.Targets) || p.Scores != nil && len(p.Scores) != len(p.Sources) {
		return fault.Invalid("got %d sources, %d targets and %d scores", len(p.Sources), len(p.Targets), len(p.Scores))
	}
	if p.Groups != nil && len(p.Groups) != p.Records {
		return fault.Invalid("groups has %d labels, but there are %d records", len(p.Groups), p.Records)
	}
	for i, u := range p.Sources {
		if v := p.Targets[i]; min(u, v) < 0 || int(max(u, v)) >= p.Records {
			return fault.Invalid("the pair (%d, %d) is out of range for %d records", u, v, p.Records)
		}
	}
	return graph.Square(p.Records).Check()
}

// defaultMissing is the weight of a pair that nobody scored. It is a twentieth of a sure match, so that an entity
// holds together though few of its pairs were compared. It is as much as a score 0.12 above a threshold of 0.5, so
// that weak matches do not chain. From half of it to twice it, the accuracy on the benchmark's sets hardly changes.
const defaultMissing = 0.5

// Graph returns the signed graph of the pairs. Of opts it uses Symmetrize, MemoryLimit, Sizes and Missing.
// A nil Missing stands for a weight that suits records.
func (p Pairs) Graph(ctx context.Context, scoring Scoring, opts graph.Options) (*graph.Graph, error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	if err := scoring.Check(p); err != nil {
		return nil, err
	}
	opts.Weigh = scoring.Weight
	if p.Scores == nil {
		opts.Weigh = func(float64) float64 { return Sure }
	}
	if opts.Missing == nil {
		opts.Missing = new(defaultMissing)
	}
	opts.Threshold = new(0.0) // subtracts nothing, but keeps a score of 0 listed
	opts.Sizes = p.sizes(opts.Sizes)
	return graph.Build(ctx, graph.List(graph.Square(p.Records), p.Sources, p.Targets, p.Scores), opts)
}

// sizes returns the given sizes, but 0 for each free record that was compared with no other free record.
// Such records are the "many" of a many-to-one match. Nobody scored them against each other, so their unlisted
// pairs are no evidence and must not keep them apart.
func (p Pairs) sizes(given []float64) []float64 {
	if given != nil && len(given) != p.Records {
		return given // for graph.Build to refuse
	}
	if !slices.ContainsFunc(p.Groups, func(group int32) bool { return group < 0 }) {
		return given
	}
	sizes := make([]float64, p.Records)
	for v, group := range p.Groups {
		if group >= 0 {
			sizes[v] = 1
		}
	}
	for i, u := range p.Sources {
		if u != p.Targets[i] && p.bothFree(i) {
			sizes[u], sizes[p.Targets[i]] = 1, 1
		}
	}
	for v, size := range given {
		sizes[v] *= size
	}
	return sizes
}

// bothFree reports whether there are groups, and neither record of pair i has one.
func (p *Pairs) bothFree(i int) bool {
	return p.Groups != nil && p.Groups[p.Sources[i]] < 0 && p.Groups[p.Targets[i]] < 0
}

// Around returns the part that has the marked records, their pairs, and the other records of those pairs.
// Record i of the part is records[i]. The records come as they do in order, which lists all of them,
// or ascend if that is nil.
func (p Pairs) Around(marked []bool, order []int32) (part Pairs, records []int32, err error) {
	if err := p.Check(); err != nil {
		return part, nil, err
	}
	if len(marked) != p.Records || order != nil && len(order) != p.Records {
		return part, nil, fault.Invalid("got %d marks and %d places for %d records", len(marked), len(order), p.Records)
	}
	if i := slices.IndexFunc(order, func(v int32) bool { return v < 0 || int(v) >= p.Records }); i >= 0 {
		return part, nil, fault.Invalid("the order has the record %d, but there are %d", order[i], p.Records)
	}
	included := slices.Clone(marked)
	for i, u := range p.Sources {
		v := p.Targets[i]
		if !marked[u] && !marked[v] {
			continue
		}
		included[u], included[v] = true, true
		part.Sources = append(part.Sources, u)
		part.Targets = append(part.Targets, v)
		if p.Scores != nil {
			part.Scores = append(part.Scores, p.Scores[i])
		}
	}
	if order == nil {
		order = graph.Singletons(p.Records)
	}
	position := make([]int32, p.Records)
	for _, v := range order {
		if included[v] {
			position[v] = int32(len(records))
			records = append(records, v)
		}
	}
	for i, u := range part.Sources {
		part.Sources[i], part.Targets[i] = position[u], position[part.Targets[i]]
	}
	part.Records = len(records)
	part.Groups = graph.Gather(p.Groups, records)
	return part, records, nil
}

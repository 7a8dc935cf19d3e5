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

// Graph returns the signed graph of the pairs. Of opts it takes the rule for repeated
// pairs, the memory limit, the sizes, and Missing, for which nil is the default for records.
func (p Pairs) Graph(ctx context.Context, scoring Scoring, opts graph.Options) (*graph.Graph, error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	if err := scoring.Check(p); err != nil {
		return nil, err
	}
	if opts.Weigh = scoring.Weight; p.Scores == nil {
		opts.Weigh = func(float64) float64 { return Sure }
	}
	if opts.Missing == nil {
		opts.Missing = new(float64(UnlistedRecords))
	}
	opts.Threshold, opts.Sizes = new(0.0), p.sizes(opts.Sizes)
	return graph.Build(ctx, graph.List(graph.Square(p.Records), p.Sources, p.Targets, p.Scores), opts)
}

// sizes gives size 0 to each free record that was compared only with records of a group.
// That is the "many" of many-to-one, whose pairs with each other are unlisted because nobody scored them.
func (p Pairs) sizes(given []float64) []float64 {
	if !slices.ContainsFunc(p.Groups, func(group int32) bool { return group < 0 }) || given != nil && len(given) != p.Records {
		return given
	}
	sizes := make([]float64, p.Records)
	for v, group := range p.Groups {
		if group >= 0 {
			sizes[v] = 1
		}
	}
	for i, u := range p.Sources {
		if v := p.Targets[i]; u != v && p.Groups[u] < 0 && p.Groups[v] < 0 {
			sizes[u], sizes[v] = 1, 1
		}
	}
	for v, size := range given {
		sizes[v] *= size
	}
	return sizes
}

// Around returns the pairs that have a marked record, on just the records in them and the
// marked ones. Record i of those is records[i]. They keep the order that they have in
// order, which lists every record, or with nil their own.
func (p Pairs) Around(marked []bool, order []int32) (part Pairs, records []int32, err error) {
	if err := p.Check(); err != nil {
		return part, nil, err
	}
	if len(marked) != p.Records || order != nil && len(order) != p.Records {
		return part, nil, fault.Invalid("got %d marks and %d places for %d records", len(marked), len(order), p.Records)
	}
	included := slices.Clone(marked)
	for i, u := range p.Sources {
		if v := p.Targets[i]; marked[u] || marked[v] {
			included[u], included[v] = true, true
			if part.Sources, part.Targets = append(part.Sources, u), append(part.Targets, v); p.Scores != nil {
				part.Scores = append(part.Scores, p.Scores[i])
			}
		}
	}
	position := make([]int32, p.Records)
	for i := range int32(p.Records) {
		v := i
		if order != nil {
			v = order[i]
		}
		if included[v] {
			position[v], records = int32(len(records)), append(records, v)
		}
	}
	for i, u := range part.Sources {
		part.Sources[i], part.Targets[i] = position[u], position[part.Targets[i]]
	}
	part.Records, part.Groups = len(records), graph.Gather(p.Groups, records)
	return part, records, nil
}

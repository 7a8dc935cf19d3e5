package bridge

import (
	"encoding/json"
	"strings"
	"time"

	"github.com/localcc/localcc/bicluster"
	"github.com/localcc/localcc/capi"
	"github.com/localcc/localcc/engine"
	"github.com/localcc/localcc/graph"
	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/linkage"
	"github.com/localcc/localcc/objective"
)

// request mirrors what python/src/localcc/_calls/request.py writes.
type request struct {
	Task   string
	Shape  graph.Shape
	Matrix bool
	Graph  graph.Options

	Objective objective.Kind
	P         float64
	K         int
	Side      bicluster.Side
	Method    engine.Method
	Rounding  engine.Rounding
	Tol       *float64
	MaxError  *float64
	MaxSize   int
	Slack     *float64
	TimeLimit float64
	Seed      uint64
	Workers   int
	Verbose   bool

	// Each of these serves only some tasks.
	Vertex      int
	Points      int
	Scoring     linkage.Scoring
	NextID      int64
	Communities engine.CommunityOptions

	// Buffers maps a name to an address and a number of values.
	Buffers map[string][2]uint64

	views   capi.Views
	started time.Time
}

func parseRequest(text string) (*request, error) {
	r := &request{started: time.Now()}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(r); err != nil {
		return nil, fault.Invalid("an option is out of range: %v", err)
	}
	r.Graph.Sizes = buffer[float64](r, "sizes")
	r.Graph.Storage = buffer[float64](r, "storage")
	return r, nil
}

// buffer views the named buffer, or returns nil if the request has none. A bad one sets r.views.Err.
func buffer[T any](r *request, name string) []T {
	found, ok := r.Buffers[name]
	if !ok {
		return nil
	}
	return capi.View[T](&r.views, name, pointer(found[0]), int64(found[1]))
}

func (r *request) entries() graph.Entries {
	weights := buffer[float64](r, "weights")
	if offsets := buffer[int64](r, "offsets"); offsets != nil {
		return graph.CSR(r.Shape, offsets, buffer[int32](r, "targets"), weights)
	}
	if sources := buffer[int32](r, "sources"); sources != nil {
		entries := graph.List(r.Shape, sources, buffer[int32](r, "targets"), weights)
		entries.Matrix = r.Matrix
		return entries
	}
	return graph.Dense(r.Shape, weights)
}

// pairs views the scored pairs whose buffers' names have this prefix.
func (r *request) pairs(prefix string, records int) linkage.Pairs {
	return linkage.Pairs{
		Records: records,
		Sources: buffer[int32](r, prefix+"sources"),
		Targets: buffer[int32](r, prefix+"targets"),
		Scores:  buffer[float64](r, prefix+"weights"),
		Groups:  buffer[int32](r, prefix+"groups"),
	}
}

func (r *request) options() engine.Options {
	return engine.Options{
		Objective:     objective.Spec{Kind: r.Objective, P: r.P, K: r.K},
		Side:          r.Side,
		VertexWeights: buffer[float64](r, "vertex_weights"),
		Tolerances:    buffer[float64](r, "tolerances"),
		MaxError:      r.MaxError,
		MustLink:      buffer[graph.Pair](r, "must_link"),
		CannotLink:    buffer[graph.Pair](r, "cannot_link"),
		Groups:        buffer[int32](r, "groups"),
		MaxSize:       r.MaxSize,
		Slack:         r.Slack,
		Method:        r.Method,
		Rounding:      r.Rounding,
		Tol:           r.Tol,
		Init:          buffer[int32](r, "init"),
		TimeLimit:     r.views.TimeLimit(r.TimeLimit),
		Seed:          r.Seed,
		Workers:       r.Workers,
		MemoryLimit:   r.Graph.MemoryLimit,
	}
}

// withTimeLeft takes the time since the request came off the time limit, if there is one.
func (r *request) withTimeLeft(opts engine.Options) engine.Options {
	if opts.TimeLimit > 0 {
		opts.TimeLimit = max(1, opts.TimeLimit-time.Since(r.started))
	}
	return opts
}

package engine_test

import (
	"context"
	"fmt"

	"github.com/localcc/localcc/engine"
	"github.com/localcc/localcc/graph"
)

// The hub of a star takes half of its leaves.
func ExampleCluster() {
	ctx := context.Background()
	star := graph.List(graph.Square(7), []int32{0, 0, 0, 0, 0, 0}, []int32{1, 2, 3, 4, 5, 6}, nil)
	g, err := graph.Build(ctx, star, graph.Options{})
	if err != nil {
		panic(err)
	}
	result, err := engine.Cluster(ctx, g, engine.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Value, result.Optimal)
	// Output: 3 true
}

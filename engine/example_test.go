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

// A lower error at the hub of a star costs one more wrong pair in all.
func ExampleTradeoff() {
	ctx := context.Background()
	star := graph.List(graph.Square(7), []int32{0, 0, 0, 0, 0, 0}, []int32{1, 2, 3, 4, 5, 6}, nil)
	g, err := graph.Build(ctx, star, graph.Options{})
	if err != nil {
		panic(err)
	}
	curve, err := engine.Tradeoff(ctx, g, 20, engine.Options{})
	if err != nil {
		panic(err)
	}
	for _, point := range curve {
		fmt.Println(point.Value, point.Total())
	}
	// Output:
	// 4 5
	// 3 6
}

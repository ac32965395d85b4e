package count_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ttess/ttess/arrangement"
	"github.com/ttess/ttess/count"
)

func ExampleExact() {
	lines, err := arrangement.Grid(8, 8)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(count.Exact(context.Background(), lines, count.Options{}))
	// Output: 12446878062782 <nil>
}

func ExampleAll() {
	lines, err := arrangement.Grid(1, 1)
	if err != nil {
		log.Fatal(err)
	}
	total := 0.0
	for t := range count.All(context.Background(), lines) {
		total += t.Stats().Length
	}
	fmt.Println(total)
	// Output: 12
}

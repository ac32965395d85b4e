package ttess_test

import (
	"fmt"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/geom"
)

func ExampleNew() {
	domain, _ := geom.Rectangle(4, 2)
	across := geom.Through(geom.Point{X: 0, Y: 1}, geom.Point{X: 1, Y: 1})
	up := geom.Through(geom.Point{X: 1, Y: 0}, geom.Point{X: 1, Y: 1})
	segments := []ttess.Segment{
		{Line: across, Start: ttess.Boundary, End: ttess.Boundary},
		{Line: up, Start: ttess.Boundary, End: 0},
	}
	t, _ := ttess.New(domain, segments)
	for _, cell := range t.Cells() {
		fmt.Println(cell.Corners().Area())
	}

	segments[1].End = ttess.Boundary
	_, err := ttess.New(domain, segments)
	fmt.Println(err)
	// Output:
	// 1
	// 3
	// 4
	// rule 7: segments 0 and 1 cross, at (1, 1)
}

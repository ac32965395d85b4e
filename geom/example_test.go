package geom_test

import (
	"fmt"

	"github.com/ttess/ttess/geom"
)

// Predicates are exact: this line misses a point by less than floating point can compute.
func Example() {
	square, _ := geom.Rectangle(2, 2)
	rising := geom.Through(geom.Point{}, geom.Point{X: 3, Y: 1})
	_, _, hits := square.Chord(rising)
	fmt.Println(square.Area(), hits)
	fmt.Println(geom.Side(rising, geom.Point{X: 1.5, Y: 0.5}), geom.Side(rising, geom.Point{X: 1, Y: 1.0 / 3}))
	// Output:
	// 4 true
	// 0 -1
}

package region_test

import (
	"fmt"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/region"
)

// A tessellation covers the convex hull of an L, and its cells are clipped to the L.
func Example() {
	outline := geom.Polygon{{X: 0, Y: 0}, {X: 4, Y: 0}, {X: 4, Y: 2}, {X: 2, Y: 2}, {X: 2, Y: 4}, {X: 0, Y: 4}}
	area, _ := region.New(region.Spec{Polygons: []region.Polygon{{outline}}})
	cut := geom.Through(geom.Point{X: 3, Y: 0}, geom.Point{X: 3, Y: 1})
	t, _ := ttess.New(area.Domain(), []ttess.Segment{{Line: cut, Start: ttess.Boundary, End: ttess.Boundary}})

	pieces, _ := area.Clip(t)
	for _, piece := range pieces {
		fmt.Printf("%.1f\n", piece.Area)
	}
	// Unordered output:
	// 10.0
	// 2.0
}

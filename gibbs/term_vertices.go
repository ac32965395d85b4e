package gibbs

import "github.com/ttess/ttess/geom"

// Vertices is the number of vertices that are not on the boundary.
type Vertices struct{}

// Name returns "vertices".
func (Vertices) Name() string { return "vertices" }

// Growth is linear: a segment has two ends.
func (Vertices) Growth() (down, up Growth) { return Linear, Linear }

// Segment returns the number of vertices inside the segment.
func (Vertices) Segment(_, _ geom.Point, edges int) float64 { return float64(edges - 1) }

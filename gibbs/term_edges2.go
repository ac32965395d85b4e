package gibbs

import "github.com/ttess/ttess/geom"

// Edges2 is the sum over segments of the squared number of edges. A positive
// weight discourages segments on which many others end.
type Edges2 struct{}

// Name returns "edges2".
func (Edges2) Name() string { return "edges2" }

// Growth is quadratic, unless a minimum area bounds the number of segments.
func (Edges2) Growth() (down, up Growth) { return Linear, LinearGivenMinArea }

// Segment returns the squared number of edges.
func (Edges2) Segment(_, _ geom.Point, edges int) float64 { return float64(edges) * float64(edges) }

package gibbs

import "github.com/ttess/ttess/geom"

// Length is the total length of the segments. A positive weight shortens them.
type Length struct{}

// Name returns "length".
func (Length) Name() string { return "length" }

// Growth is linear: no segment is longer than the domain.
func (Length) Growth() (down, up Growth) { return Linear, Linear }

// Segment returns the segment's length.
func (Length) Segment(start, end geom.Point, _ int) float64 { return end.Sub(start).Norm() }

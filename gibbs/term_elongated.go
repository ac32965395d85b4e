package gibbs

import "github.com/ttess/ttess/geom"

// Elongated is the number of cells whose [geom.Polygon.Elongation] passes
// Ratio. A negative weight favours strips.
type Elongated struct {
	Ratio float64 // at least 1
}

// Name returns "elongated".
func (Elongated) Name() string { return "elongated" }

// Growth is linear: a cell adds at most 1.
func (Elongated) Growth() (down, up Growth) { return Linear, Linear }

// Cell returns 1 for an elongated cell, and 0 for any other.
func (e Elongated) Cell(corners geom.Polygon) float64 {
	if corners.Elongation() > e.Ratio {
		return 1
	}
	return 0
}

package gibbs

import "github.com/ttess/ttess/geom"

// MinAngle is the sum over cells of the smallest corner angle. A negative
// weight favours cells with no sharp corner.
type MinAngle struct{}

// Name returns "min-angle".
func (MinAngle) Name() string { return "min-angle" }

// Growth is linear: a cell adds at most π.
func (MinAngle) Growth() (down, up Growth) { return Linear, Linear }

// Cell returns the cell's smallest angle.
func (MinAngle) Cell(corners geom.Polygon) float64 { return corners.MinAngle() }

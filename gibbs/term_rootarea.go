package gibbs

import (
	"math"

	"github.com/ttess/ttess/geom"
)

// RootArea is the sum of the square roots of the cells' areas. A positive weight gives
// uneven areas, and unlike a negative one on [Area2] never lets one cell take all.
type RootArea struct{}

// Name returns "root-area".
func (RootArea) Name() string { return "root-area" }

// Growth is linear: k + 1 cells in an area A have at most √((k + 1)A).
func (RootArea) Growth() (down, up Growth) { return Linear, Linear }

// Cell returns the square root of the cell's area.
func (RootArea) Cell(corners geom.Polygon) float64 { return math.Sqrt(corners.Area()) }

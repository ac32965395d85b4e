package gibbs

import (
	"math"

	"github.com/ttess/ttess/geom"
)

// RootArea is the sum of the square roots of the cells' areas. A positive weight gives
// uneven areas. A chain is then slow to leave an empty start, unless [Area2] has some weight.
type RootArea struct{}

// Name returns "root-area".
func (RootArea) Name() string { return "root-area" }

// Growth is linear: k + 1 cells in an area A have at most √((k + 1)A).
func (RootArea) Growth() (down, up Growth) { return Linear, Linear }

// Cell returns the square root of the cell's area.
func (RootArea) Cell(corners geom.Polygon) float64 { return math.Sqrt(corners.Area()) }

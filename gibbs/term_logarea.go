package gibbs

import (
	"math"

	"github.com/ttess/ttess/geom"
)

// LogArea is the sum of the logarithms of the cells' areas. A negative weight
// makes small cells rare, and unlike [Area2] leaves large ones alone.
type LogArea struct{}

// Name returns "log-area".
func (LogArea) Name() string { return "log-area" }

// Growth is linear upwards, since no cell is larger than the domain.
func (LogArea) Growth() (down, up Growth) { return LinearGivenMinArea, Linear }

// Cell returns the logarithm of the cell's area.
func (LogArea) Cell(corners geom.Polygon) float64 { return math.Log(corners.Area()) }

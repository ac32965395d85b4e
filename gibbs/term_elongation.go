package gibbs

import (
	"math"

	"github.com/ttess/ttess/geom"
)

// Elongation is the sum of the logarithms of the cells' length-to-width ratios. A
// positive weight gives compact cells, and a negative one strips.
type Elongation struct{}

// Name returns "elongation".
func (Elongation) Name() string { return "elongation" }

// Growth is linear upwards only if cells cannot be ever thinner.
func (Elongation) Growth() (down, up Growth) { return Linear, LinearGivenMinArea }

// Cell returns the logarithm of [geom.Polygon.Elongation].
func (Elongation) Cell(corners geom.Polygon) float64 { return math.Log(corners.Elongation()) }

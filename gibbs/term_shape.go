package gibbs

import (
	"math"

	"github.com/ttess/ttess/geom"
)

// Shape is the sum over cells of perimeter / (4 √area), which is 1 for a
// square. A positive weight favours compact cells.
type Shape struct{}

// Name returns "shape".
func (Shape) Name() string { return "shape" }

// Growth has no upper bound, since one sliver can add any amount.
func (Shape) Growth() (down, up Growth) { return Linear, LinearGivenMinArea }

// Cell returns the cell's shape index.
func (Shape) Cell(corners geom.Polygon) float64 {
	return corners.Perimeter() / (4 * math.Sqrt(corners.Area()))
}

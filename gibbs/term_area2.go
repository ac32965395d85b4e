package gibbs

import "github.com/ttess/ttess/geom"

// Area2 is the sum of squared cell areas. A positive weight evens them out.
type Area2 struct{}

// Name returns "area2".
func (Area2) Name() string { return "area2" }

// Growth is linear: the sum is at most the domain's squared area.
func (Area2) Growth() (down, up Growth) { return Linear, Linear }

// Cell returns the cell's squared area.
func (Area2) Cell(corners geom.Polygon) float64 {
	area := corners.Area()
	return area * area
}

package fit

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Look is the figures that the eye goes by, over the cells that are part of a map.
type Look struct {
	Cells      float64 `json:"cells"`
	AreaCV     float64 `json:"area_cv"`           // the areas' standard deviation over their mean
	Elongation float64 `json:"median_elongation"` // of length over width
	Acute      float64 `json:"acute_per_cell"`
}

// Look returns that of the data, which must have a cell that is part of the map.
func (d Data) Look() Look {
	f := d.figures()
	n := len(f.areas)
	mean, spread := stat.PopMeanStdDev(f.areas, nil)
	look := Look{Cells: float64(n), AreaCV: spread / mean, Elongation: (f.elongations[(n-1)/2] + f.elongations[n/2]) / 2}
	for _, angle := range f.angles {
		look.Acute += max(0, 90-angle) * math.Pi / 180 / float64(n)
	}
	return look
}

package gibbs

import "math"

// The weights of Fields, for cells of unit area. They were chosen to match the
// fields of the R package landsepi in the spread of their areas, their angles
// and their perimeters. The length term also keeps large maps from breaking up
// into long strips.
const (
	fieldsIntensity = 0.078
	fieldsArea2     = 4.5
	fieldsAcute     = 5
	fieldsLength    = 0.4
)

// Fields returns a model that looks like farmland, with cells of about the
// given mean area: four-sided, nearly right-angled, and with areas whose
// coefficient of variation is about a third.
func Fields(cellArea float64) Model {
	side := math.Sqrt(cellArea)
	return Model{
		Intensity: fieldsIntensity / side,
		Terms: []Weighted{
			{Area2{}, fieldsArea2 / (cellArea * cellArea)},
			{Acute{}, fieldsAcute},
			{Length{}, fieldsLength / side},
		},
	}
}

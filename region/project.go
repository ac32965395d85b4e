package region

import (
	"slices"

	"github.com/ttess/ttess/geom"
)

// Project returns polygons of the region's own coordinates in its working plane.
// Their edges stay straight, which suits parcels but not a whole outline.
func (r *Region) Project(parts []Polygon) []Polygon {
	return mapRings(parts, func(ring geom.Polygon) geom.Polygon {
		ring = slices.Clone(ring)
		for i := 0; i < len(ring) && r.globe != nil; i++ {
			ring[i] = r.globe.forward(ring[i])
		}
		return ring
	})
}

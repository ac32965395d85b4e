package shapefile

import (
	"cmp"
	"math"
	"slices"

	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/region"
)

// nest sorts rings into outlines and their holes by what lies in what. The
// format tells them apart by their direction, which writers often get wrong.
func nest(rings []geom.Polygon) (polygons []region.Polygon) {
	type boxed struct {
		ring    geom.Polygon
		lo, hi  geom.Point
		area    float64
		polygon int // that it is the outline of; −1 for a hole
	}
	var all []boxed
	for _, ring := range rings {
		if len(ring) > 0 {
			lo, hi := ring.Bounds()
			all = append(all, boxed{ring, lo, hi, math.Abs(ring.Area()), -1})
		}
	}
	slices.SortStableFunc(all, func(a, b boxed) int { return cmp.Compare(b.area, a.area) })
	for i, b := range all {
		around := -1
		for _, a := range slices.Backward(all[:i]) {
			if a.area > b.area && a.lo.X <= b.lo.X && a.lo.Y <= b.lo.Y && a.hi.X >= b.hi.X && a.hi.Y >= b.hi.Y && surrounds(a.ring, b.ring) {
				around = a.polygon
				break
			}
		}
		if around >= 0 {
			polygons[around] = append(polygons[around], b.ring)
		} else {
			all[i].polygon, polygons = len(polygons), append(polygons, region.Polygon{b.ring})
		}
	}
	return polygons
}

// surrounds tries the middles of a few edges, since rings may touch at vertices.
func surrounds(outer, inner geom.Polygon) bool {
	const samples = 3
	votes := 0
	for k := range samples {
		i := k * (len(inner) - 1) / samples
		p, inside := inner[i].Add(inner[(i+1)%len(inner)]).Scale(0.5), false
		a := outer[len(outer)-1]
		for _, b := range outer {
			if (a.Y > p.Y) != (b.Y > p.Y) && (b.Sub(a).Det(p.Sub(a)) > 0) == (b.Y > a.Y) {
				inside = !inside
			}
			a = b
		}
		if inside {
			votes++
		}
	}
	return 2*votes > samples
}

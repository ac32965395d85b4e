package geom

import (
	"cmp"
	"slices"
)

// Hull returns the convex hull of the points as a domain. It fails if they
// are not finite or lie on one line.
func Hull(points []Point) (*Domain, error) {
	if err := checkFinite(points); err != nil {
		return nil, err
	}
	sorted := slices.Clone(points)
	slices.SortFunc(sorted, func(p, q Point) int { return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y)) })
	sorted = slices.Compact(sorted)
	var hull []Point
	for range 2 { // the lower chain, then the upper
		base := len(hull)
		for _, p := range sorted {
			for n := len(hull); n >= base+2 && Side(Through(hull[n-2], hull[n-1]), p) <= 0; n-- {
				hull = hull[:n-1]
			}
			hull = append(hull, p)
		}
		slices.Reverse(sorted)
	}
	return NewDomain(hull)
}

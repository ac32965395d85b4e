package region

import (
	"github.com/ttess/ttess"
	"github.com/ttess/ttess/geom"
)

// Count returns how many cells of t have area inside the outline. That is the
// number of pieces that [Region.Clip] returns, found without cutting any.
// An overlap no deeper than rounding, about 12 digits, is not area.
func (r *Region) Count(t *ttess.Tessellation) int {
	n := 0
	for _, cell := range t.Cells() {
		if r.keeps(cell.Corners()) {
			n++
		}
	}
	return n
}

// keeps reports whether a convex cell has area inside the outline. Either its
// middle is inside, or the outline passes through it.
func (r *Region) keeps(corners geom.Polygon) bool {
	if r.index.contains(middle(corners)) {
		return true
	}
	lo, hi := corners.Bounds()
	for i := range r.index.near(lo, hi) {
		// Noding moves an edge by snap at most, so an overlap this deep survives it.
		if e := r.index.edges[i]; !e.misses(lo, hi) && e.enters(corners, 2*r.snap) {
			return true
		}
	}
	return false
}

// misses reports whether the box around e is clear of the given one.
func (e edge) misses(lo, hi geom.Point) bool {
	return e[0].X < lo.X && e[1].X < lo.X || e[0].X > hi.X && e[1].X > hi.X ||
		e[0].Y < lo.Y && e[1].Y < lo.Y || e[0].Y > hi.Y && e[1].Y > hi.Y
}

// enters reports whether e gets further than depth inside a convex polygon.
func (e edge) enters(corners geom.Polygon, depth float64) bool {
	from, to := 0.0, 1.0
	for side := range edgesOf(corners) {
		d := side[1].Sub(side[0])
		length := d.Norm()
		if length <= depth { // rounding has left it no direction
			continue
		}
		a, b := d.Det(e[0].Sub(side[0]))-depth*length, d.Det(e[1].Sub(side[0]))-depth*length
		switch {
		case a <= 0 && b <= 0:
			return false
		case a < 0:
			from = max(from, a/(a-b))
		case b < 0:
			to = min(to, a/(a-b))
		}
	}
	return from < to
}

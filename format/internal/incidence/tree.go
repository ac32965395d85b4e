package incidence

import (
	"cmp"
	"math"
	"slices"

	"github.com/ttess/ttess/geom"
)

// A site is a rounded point with its number.
type site struct {
	at geom.Point
	id int
}

// A tree is a k-d tree. It holds points and is searched by segment, because the
// boxes of long slanting segments would overlap too much to index.
type tree struct {
	lo, hi geom.Point
	sites  []site // of a leaf
	halves []tree
}

const leafSize = 8

// newTree reorders the sites.
func newTree(sites []site) tree {
	t := tree{lo: geom.Point{X: math.Inf(1), Y: math.Inf(1)}, hi: geom.Point{X: math.Inf(-1), Y: math.Inf(-1)}}
	for _, s := range sites {
		t.lo = geom.Point{X: min(t.lo.X, s.at.X), Y: min(t.lo.Y, s.at.Y)}
		t.hi = geom.Point{X: max(t.hi.X, s.at.X), Y: max(t.hi.Y, s.at.Y)}
	}
	if len(sites) <= leafSize {
		t.sites = sites
		return t
	}
	if t.hi.X-t.lo.X > t.hi.Y-t.lo.Y {
		slices.SortFunc(sites, func(a, b site) int { return cmp.Compare(a.at.X, b.at.X) })
	} else {
		slices.SortFunc(sites, func(a, b site) int { return cmp.Compare(a.at.Y, b.at.Y) })
	}
	t.halves = []tree{newTree(sites[:len(sites)/2]), newTree(sites[len(sites)/2:])}
	return t
}

// along visits every site that may lie between the two points of l.
func (t *tree) along(l geom.Line, visit func(id int)) {
	p, q := l.Points()
	lo, hi := geom.Polygon{p, q}.Bounds()
	d := q.Sub(p)
	// Rounding moves each coordinate by 2⁻⁵³ of the largest at most. Within the
	// segment's box, that and the arithmetic change the determinant by less than
	// 16 such errors times the segment's extent, or a few of their squares.
	blur := 0x1p-47 * max(-lo.X, -lo.Y, hi.X, hi.Y)
	t.search(&strip{p, d, lo, hi, blur*(math.Abs(d.X)+math.Abs(d.Y)+blur) + 0x1p-1000}, visit)
}

func (t *tree) search(s *strip, visit func(id int)) {
	if s.misses(t.lo, t.hi) {
		return
	}
	for _, site := range t.sites {
		if !s.misses(site.at, site.at) {
			visit(site.id)
		}
	}
	for i := range t.halves {
		t.halves[i].search(s, visit)
	}
}

// A strip holds every rounded point of a segment. Rounding keeps order, so the
// box needs no margin.
type strip struct {
	from, along, lo, hi geom.Point
	tolerance           float64
}

func (s *strip) misses(lo, hi geom.Point) bool {
	lo = geom.Point{X: max(lo.X, s.lo.X), Y: max(lo.Y, s.lo.Y)}.Sub(s.from)
	hi = geom.Point{X: min(hi.X, s.hi.X), Y: min(hi.Y, s.hi.Y)}.Sub(s.from)
	if lo.X > hi.X || lo.Y > hi.Y {
		return true
	}
	a, b, c, d := s.along.X*lo.Y, s.along.X*hi.Y, s.along.Y*lo.X, s.along.Y*hi.X
	return min(a, b)-max(c, d) > s.tolerance || max(a, b)-min(c, d) < -s.tolerance
}

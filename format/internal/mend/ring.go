package mend

import (
	"cmp"
	"fmt"
	"slices"

	sf "github.com/peterstace/simplefeatures/geom"
	"github.com/peterstace/simplefeatures/rtree"

	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/region"
)

const (
	maxCrossings = 2000 // of one ring with itself
	// A rounded crossing may leave a loop crossing itself anew. One that still
	// does after this many rounds is no wider than the rounding.
	maxRounds = 4
)

// enclosed returns what a ring goes round an odd number of times or, if that is
// nothing because the ring was traced twice, what it goes round at all.
func enclosed(ring geom.Polygon, round int) (sf.Geometry, error) {
	if len(ring) < 3 || round == maxRounds {
		return sf.Geometry{}, nil
	}
	if g := geometryOf(region.Polygon{ring}); g.Validate() == nil {
		return g, nil
	}
	noded, err := node(ring)
	if err != nil {
		return sf.Geometry{}, err
	}
	var pieces []sf.Geometry
	for _, loop := range loops(noded) {
		g, err := enclosed(loop, round+1)
		if err != nil {
			return g, err
		}
		if !g.IsEmpty() {
			pieces = append(pieces, g)
		}
	}
	g, err := odd(pieces)
	if err == nil && g.IsEmpty() {
		return sf.UnionMany(pieces)
	}
	return g, err
}

// odd returns what lies in an odd number of the pieces.
func odd(pieces []sf.Geometry) (sf.Geometry, error) {
	switch len(pieces) {
	case 0:
		return sf.Geometry{}, nil
	case 1:
		return pieces[0], nil
	}
	a, errA := odd(pieces[:len(pieces)/2])
	b, errB := odd(pieces[len(pieces)/2:])
	if err := cmp.Or(errA, errB); err != nil {
		return a, err
	}
	return sf.SymmetricDifference(a, b)
}

// node gives a ring a vertex wherever it meets itself.
func node(ring geom.Polygon) (geom.Polygon, error) {
	next := func(i int) geom.Point { return ring[(i+1)%len(ring)] }
	box := func(i int) rtree.Box {
		lo, hi := geom.Polygon{ring[i], next(i)}.Bounds()
		return rtree.Box{MinX: lo.X, MinY: lo.Y, MaxX: hi.X, MaxY: hi.Y}
	}
	items := make([]rtree.BulkItem, len(ring))
	for i := range items {
		items[i] = rtree.BulkItem{Box: box(i), RecordID: i}
	}
	index, gained, found := rtree.BulkLoad(items), make([]geom.Polygon, len(ring)), 0
	for i, a := range ring {
		b := next(i)
		l := geom.Through(a, b)
		err := index.RangeSearch(box(i), func(j int) error {
			c, d := ring[j], next(j)
			side, m := geom.Side(l, c), geom.Through(c, d)
			switch {
			case side == 0 && c.Sub(a).Dot(c.Sub(b)) < 0:
				gained[i], found = append(gained[i], c), found+1
			case i < j && side*geom.Side(l, d) < 0 && geom.Side(m, a)*geom.Side(m, b) < 0:
				p := geom.Cross(l, m)
				gained[i], gained[j], found = append(gained[i], p), append(gained[j], p), found+1
			}
			if found > maxCrossings {
				return fmt.Errorf("a ring crosses itself more than the limit of %d times", maxCrossings)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	var noded geom.Polygon
	for i, a := range ring {
		slices.SortFunc(gained[i], func(p, q geom.Point) int { return cmp.Compare(p.Sub(a).Norm(), q.Sub(a).Norm()) })
		noded = append(append(noded, a), gained[i]...)
	}
	return open(noded), nil
}

// loops cuts a ring wherever it returns to a vertex.
func loops(ring geom.Polygon) (all []geom.Polygon) {
	var path geom.Polygon
	visited := map[geom.Point]int{}
	for _, v := range ring {
		if i, ok := visited[v]; ok {
			for _, p := range path[i:] {
				delete(visited, p)
			}
			all, path = append(all, slices.Clone(path[i:])), path[:i]
		}
		visited[v], path = len(path), append(path, v)
	}
	return append(all, path)
}

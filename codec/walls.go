package codec

import (
	"math"
	"slices"

	"github.com/peterstace/simplefeatures/rtree"

	"github.com/ttess/ttess/geom"
)

// Walls finds what an orphan hits as it grows backwards.
//
// It indexes the segments once, after initialisation. Later they are cut, which
// it sees, or grow backwards, which it need not: they grow only within their
// true selves, and the paper shows that an orphan meets its true parent where
// that was already alive.
type walls struct {
	*plane
	birth  []crossroad // after initialisation
	death  []crossroad // shared with the decoder
	index  *rtree.RTree
	margin float64 // more than the rounding of any point
	stride float64 // about the side of a cell
}

func newWalls(t *pretessellation) *walls {
	lo, hi := t.domain.Corners().Bounds()
	w := &walls{
		plane: t.plane, birth: slices.Clone(t.birth), death: t.death,
		margin: 0x1p-39 * max(-lo.X, -lo.Y, hi.X, hi.Y), stride: math.Sqrt(t.domain.Area() / float64(t.k+1)),
	}
	items := make([]rtree.BulkItem, t.k)
	for l := range items {
		items[l] = rtree.BulkItem{Box: w.box(t.birth[l].point(), t.death[l].point()), RecordID: l}
	}
	w.index = rtree.BulkLoad(items)
	return w
}

func (w *walls) box(p, q geom.Point) rtree.Box {
	return rtree.Box{
		MinX: min(p.X, q.X) - w.margin, MinY: min(p.Y, q.Y) - w.margin,
		MaxX: max(p.X, q.X) + w.margin, MaxY: max(p.Y, q.Y) + w.margin,
	}
}

// lastBefore returns the last crossroad before start where its own line meets
// the inside of a segment, or the boundary.
func (w *walls) lastBefore(start crossroad) crossroad {
	best, from := w.entry[start.line], start.point()
	for reach := w.stride; ; reach *= 2 {
		// The search that covers all the way to the best so far is the last.
		to := best.point()
		way := to.Sub(from)
		whole := !(way.Norm() > reach)
		if !whole {
			to = from.Add(way.Scale(reach / way.Norm()))
		}
		_ = w.index.RangeSearch(w.box(from, to), func(record int) error { // which never fails
			m := int32(record)
			// The line must pass strictly between the ends of m.
			if m != start.line && w.side(w.birth[m], start.line)*w.side(w.death[m], start.line) < 0 {
				if c := w.crossroad(start.line, m); w.before(best, c) && w.before(c, start) {
					best = c
				}
			}
			return nil
		})
		if whole {
			return best
		}
	}
}

package format

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/format/internal/vector"
	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/region"
)

// A border is an edge between two cells, which it has on its left and its right.
type border struct {
	from, to    geom.Point
	left, right int
}

// borders yields each shared edge once. It relies on neighbours sharing their
// vertices bit for bit. describe gives a piece's number and its polygons.
func borders(pieces iter.Seq[region.Piece], describe func(region.Piece) (int, []region.Polygon)) iter.Seq[border] {
	return func(yield func(border) bool) {
		waiting := map[[2]geom.Point]int{}
		for piece := range pieces {
			number, parts := describe(piece)
			for _, part := range parts {
				for _, ring := range part {
					for i, from := range ring {
						to := ring[(i+1)%len(ring)]
						other, found := waiting[[2]geom.Point{to, from}]
						if !found {
							waiting[[2]geom.Point{from, to}] = number
							continue
						}
						delete(waiting, [2]geom.Point{to, from})
						if other != number && !yield(border{from, to, number, other}) {
							return
						}
					}
				}
			}
		}
	}
}

func adjacencyTable(pieces iter.Seq[region.Piece]) vector.Table {
	lengths, id := map[[2]int]float64{}, 0
	for b := range borders(pieces, func(p region.Piece) (int, []region.Polygon) { id++; return id, p.Plane }) {
		lengths[[2]int{b.right, b.left}] += b.to.Sub(b.from).Norm() // the cell on the right came first
	}
	pairs := slices.SortedFunc(maps.Keys(lengths), func(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) })
	return vector.Table{
		Geometry: vector.NoGeometry,
		Columns:  []vector.Column{{Name: "cell"}, {Name: "neighbour"}, {Name: "length", Kind: vector.Real}},
		Rows: func(yield func(vector.Row) bool) {
			for _, pair := range pairs {
				if !yield(vector.Row{Values: []vector.Value{{Number: float64(pair[0])}, {Number: float64(pair[1])}, {Number: lengths[pair]}}}) {
					return
				}
			}
		},
	}
}

// segmentTable lists the segments. In a study area they are put together from
// the borders of the clipped cells, so that they lie exactly on those.
func segmentTable(doc Document, pieces iter.Seq[region.Piece]) vector.Table {
	t := doc.Tessellation
	shape := func(i int) ([]region.Polygon, float64) {
		start, end := t.Ends(i)
		return []region.Polygon{{{start, end}}}, end.Sub(start).Norm()
	}
	if doc.Region != nil {
		between, lengths, edges := separators(t), make([]float64, t.Len()), make([][]border, t.Len())
		for b := range borders(pieces, func(p region.Piece) (int, []region.Polygon) { return p.Cell, p.Plane }) {
			if i, _, found := between.align(b); found {
				lengths[i] += b.to.Sub(b.from).Norm()
			}
		}
		for b := range borders(pieces, func(p region.Piece) (int, []region.Polygon) { return p.Cell, p.Own }) {
			if i, b, found := between.align(b); found {
				edges[i] = append(edges[i], b)
			}
		}
		shape = func(i int) ([]region.Polygon, float64) { return chain(edges[i]), lengths[i] }
	}
	return vector.Table{
		Geometry: vector.Lines,
		Columns:  []vector.Column{{Name: "id"}, {Name: "length", Kind: vector.Real}},
		Rows: func(yield func(vector.Row) bool) {
			for i := range t.Len() {
				parts, length := shape(i)
				if len(parts) > 0 && !yield(vector.Row{Values: []vector.Value{{Number: float64(i + 1)}, {Number: length}}, Parts: parts}) {
					return
				}
			}
		},
	}
}

// A separation maps the cells on the left and the right of a segment to it.
type separation map[[2]int]int

func separators(t *ttess.Tessellation) separation {
	through := map[geom.Point][]int{} // the segments through each vertex
	for i := range t.Len() {
		start, end := t.Ends(i)
		through[start] = append(through[start], i, t.Segment(i).Start)
		through[end] = append(through[end], i, t.Segment(i).End)
	}
	whole, _ := Document{Tessellation: t}.pieces() // only clipping can fail
	between := separation{}
	for b := range borders(whole, func(p region.Piece) (int, []region.Polygon) { return p.Cell, p.Plane }) {
		for _, i := range through[b.from] {
			if i == ttess.Boundary || !slices.Contains(through[b.to], i) {
				continue
			}
			if start, end := t.Ends(i); end.Sub(start).Dot(b.to.Sub(b.from)) > 0 {
				between[[2]int{b.left, b.right}] = i
			} else {
				between[[2]int{b.right, b.left}] = i
			}
		}
	}
	return between
}

// align returns the segment that a border is on, and the border in its direction.
func (s separation) align(b border) (segment int, aligned border, found bool) {
	if segment, found = s[[2]int{b.left, b.right}]; found {
		return segment, b, true
	}
	segment, found = s[[2]int{b.right, b.left}]
	return segment, border{b.to, b.from, b.right, b.left}, found
}

// chain joins edges that run the same way into paths.
func chain(edges []border) (paths []region.Polygon) {
	next, reached := map[geom.Point]geom.Point{}, map[geom.Point]bool{}
	for _, e := range edges {
		next[e.from], reached[e.to] = e.to, true
	}
	for _, e := range edges {
		if reached[e.from] {
			continue
		}
		path := geom.Polygon{e.from}
		for p, more := e.to, true; more && len(path) <= len(edges); p, more = next[p] {
			path = append(path, p)
		}
		paths = append(paths, region.Polygon{path})
	}
	return paths
}

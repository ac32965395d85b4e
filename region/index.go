package region

import (
	"iter"
	"math"
	"slices"

	"github.com/ttess/ttess/geom"
)

// An edgeIndex finds the edges of an outline by place.
type edgeIndex struct {
	edges []edge
	boxes grid
	bands grid // one column, so that a row lists an edge once
}

func newEdgeIndex(parts []Polygon) *edgeIndex {
	lo, hi := outerPoints(parts).Bounds()
	var edges []edge
	for ring := range ringsOf(parts) {
		edges = slices.AppendSeq(edges, edgesOf(ring))
	}
	side := min(2*int(math.Sqrt(float64(len(edges)))), 512)
	return &edgeIndex{edges, newGrid(edges, lo, hi, side, side), newGrid(edges, lo, hi, 1, 4*side)}
}

// near yields the numbers of the edges that meet a box, some more than once,
// and of others close by.
func (x *edgeIndex) near(lo, hi geom.Point) iter.Seq[int] {
	return func(yield func(int) bool) {
		g := &x.boxes
		left, right := g.column(lo.X), g.column(hi.X)
		for row, top := g.row(lo.Y), g.row(hi.Y); row <= top; row++ {
			for _, i := range g.list(row, left, right) {
				if !yield(int(i)) {
					return
				}
			}
		}
	}
}

// contains reports whether p is inside the outline. Within rounding of an edge,
// it may answer either way.
func (x *edgeIndex) contains(p geom.Point) bool {
	inside := false
	for _, i := range x.bands.list(x.bands.row(p.Y), 0, 0) {
		e := &x.edges[i]
		if rising := e[1].Y > p.Y; rising != (e[0].Y > p.Y) && rising == (e[1].Sub(e[0]).Det(p.Sub(e[0])) > 0) {
			inside = !inside
		}
	}
	return inside
}

// A grid lists the edges that pass through each of its boxes. The lists lie end
// to end, row by row, so a run of boxes in a row is one slice.
type grid struct {
	origin, density geom.Point
	columns, rows   int
	first, items    []int32
}

func newGrid(edges []edge, lo, hi geom.Point, columns, rows int) grid {
	density := geom.Point{X: float64(columns) / (hi.X - lo.X), Y: float64(rows) / (hi.Y - lo.Y)}
	g := grid{origin: lo, density: density, columns: columns, rows: rows, first: make([]int32, columns*rows+1)}
	for _, e := range edges {
		g.visit(e, func(box int) { g.first[box]++ })
	}
	for box := range columns * rows {
		g.first[box+1] += g.first[box]
	}
	g.items = make([]int32, g.first[columns*rows])
	for i, e := range edges {
		g.visit(e, func(box int) {
			g.first[box]--
			g.items[g.first[box]] = int32(i)
		})
	}
	return g
}

// visit calls f on each box that e passes through.
func (g *grid) visit(e edge, f func(box int)) {
	if e[0].Y > e[1].Y {
		e = edge{e[1], e[0]}
	}
	from := e[0].X
	for row, top := g.row(e[0].Y), g.row(e[1].Y); row <= top; row++ {
		to := e[1].X
		if row < top {
			to = e.at((float64(row+1)/g.density.Y - (e[0].Y - g.origin.Y)) / (e[1].Y - e[0].Y)).X
		}
		for column, last := g.column(min(from, to)), g.column(max(from, to)); column <= last; column++ {
			f(row*g.columns + column)
		}
		from = to
	}
}

func (g *grid) column(x float64) int { return slot((x-g.origin.X)*g.density.X, g.columns) }
func (g *grid) row(y float64) int    { return slot((y-g.origin.Y)*g.density.Y, g.rows) }

func slot(position float64, slots int) int {
	if position > 0 {
		return int(min(position, float64(slots-1)))
	}
	return 0
}

func (g *grid) list(row, left, right int) []int32 {
	return g.items[g.first[row*g.columns+left]:g.first[row*g.columns+right+1]]
}

package ttess

import (
	"iter"
	"math"

	"github.com/ttess/ttess/geom"
)

// Cell is one convex face of a tessellation.
type Cell struct {
	t     *Tessellation
	index int
}

// Cells yields the cells with their numbers, from 0 to [Tessellation.Len].
// The order depends only on the domain and the list of segments.
func (t *Tessellation) Cells() iter.Seq2[int, Cell] {
	return func(yield func(int, Cell) bool) {
		for i := range t.Len() + 1 {
			if !yield(i, Cell{t, i}) {
				return
			}
		}
	}
}

// Corners returns the points where the cell's outline turns, counter-clockwise.
func (c Cell) Corners() geom.Polygon { return c.appendCorners(make(geom.Polygon, 0, 6)) }

func (c Cell) appendCorners(ring geom.Polygon) geom.Polygon {
	m := c.t.planar()
	for corner := range m.Corners(c.index) {
		ring = append(ring, m.At[corner>>1])
	}
	return ring
}

// Ring returns every vertex on the cell's outline, counter-clockwise: its
// corners, and the points where segments end on it from outside. Neighbouring
// rings share their vertices bit for bit, as GIS software expects.
func (c Cell) Ring() geom.Polygon {
	m := c.t.planar()
	ring := make(geom.Polygon, 0, 8)
	for corner := range m.Corners(c.index) {
		ring = m.AppendSide(ring, corner)
	}
	return ring
}

// Angles returns the angle at each of [Cell.Corners], in radians. They come
// from the lines, so they stay accurate beside the shortest edge.
func (c Cell) Angles() []float64 { return c.appendAngles(make([]float64, 0, 6)) }

func (c Cell) appendAngles(angles []float64) []float64 {
	m := c.t.planar()
	last := int32(0)
	for corner := range m.Corners(c.index) {
		last = corner
	}
	in := m.Heading(last)
	for corner := range m.Corners(c.index) {
		out := m.Heading(corner)
		angles = append(angles, math.Atan2(math.Abs(in.Det(out)), -in.Dot(out)))
		in = out
	}
	return angles
}

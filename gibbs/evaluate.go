package gibbs

import (
	"math"

	"github.com/ttess/ttess"
)

// Energy returns H for a tessellation, which is +Inf if a cell is under the
// minimum area. The intensity plays no part in it.
func (m Model) Energy(t *ttess.Tessellation) float64 {
	if m.MinArea > 0 {
		for _, cell := range t.Cells() {
			if cell.Corners().Area() < m.MinArea {
				return math.Inf(1)
			}
		}
	}
	h := 0.0
	for _, w := range m.Terms {
		if w.Weight != 0 {
			h += w.Weight * value(w.Term, t)
		}
	}
	return h
}

// value returns the sum that a term stands for.
func value(term Term, t *ttess.Tessellation) float64 {
	sum := 0.0
	if term, ok := term.(SegmentTerm); ok {
		for i := range t.Len() {
			start, end := t.Ends(i)
			sum += term.Segment(start, end, t.Edges(i))
		}
	}
	if term, ok := term.(CellTerm); ok {
		for _, cell := range t.Cells() {
			sum += term.Cell(cell.Corners())
		}
	}
	if term, ok := term.(CornerTerm); ok {
		for _, cell := range t.Cells() {
			for _, angle := range cell.Angles() {
				sum += term.Corner(angle)
			}
		}
	}
	return sum
}

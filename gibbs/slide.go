package gibbs

import "math"

// slide proposes to move a uniform segment sideways, by a symmetric step. Parallel
// lines have the measure dp, so it needs no correction. Under set directions it is
// the only move that shifts a long segment without taking it apart.
func (c *Chain) slide(key uint64) {
	c.moves.Slide.Proposed++
	m := c.mesh
	if m.Segments() == 0 {
		return
	}
	way, _, edges := c.shift.Pick(m, key)
	reach := 0.5 * math.Sqrt(c.area/float64(c.Cells())) / float64(edges)
	if c.shift.Propose(m, way, 0, reach*(2*c.uniform()-1)) && c.acceptChange(1, 1, c.energy.moveRow(m, &c.shift)) {
		c.moves.Slide.Accepted++
		c.shift.Apply(m)
		c.energy.commitRow(0)
	}
}

package ttess

import (
	"slices"

	"github.com/ttess/ttess/geom"
)

// Equal reports whether t and u have exactly the same domain, and the same
// segments under the same numbers. A segment's direction, and the two points
// that define its line, do not matter.
func (t *Tessellation) Equal(u *Tessellation) bool {
	sides, others := t.domain.Sides(), u.domain.Sides()
	first := slices.IndexFunc(others, func(side geom.Line) bool { return geom.Aligned(side, sides[0]) })
	if first < 0 || t.Len() != u.Len() || !slices.EqualFunc(sides, slices.Concat(others[first:], others[:first]), geom.Aligned) {
		return false
	}
	for i, l := range t.lines {
		hosts := u.hosts[i]
		if l != u.lines[i] {
			if !geom.Aligned(l, u.lines[i]) {
				return false
			}
			if l.Direction().Dot(u.lines[i].Direction()) < 0 {
				hosts[0], hosts[1] = hosts[1], hosts[0]
			}
		}
		if hosts != t.hosts[i] {
			return false
		}
	}
	return true
}

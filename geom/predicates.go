package geom

// Turn returns +1 if m points to the left of l, −1 if to the right, and 0 if
// they are parallel. Turn(l, m) = −Turn(m, l).
func Turn(l, m Line) int {
	if s := turnRounded(l, m); s != 0 {
		return s
	}
	if l.exact == nil && m.exact == nil &&
		(l.p.X == l.q.X && m.p.X == m.q.X || l.p.Y == l.q.Y && m.p.Y == m.q.Y) {
		return 0
	}
	return l.exactVector().det(m.exactVector()).Sign()
}

func turnRounded(l, m Line) int {
	if l.exact == nil && m.exact == nil {
		return quickDet(l.q.Sub(l.p), m.q.Sub(m.p)).sign()
	}
	return l.vector().det(m.vector()).sign()
}

// Side returns +1 if p is on the left of l, −1 if on the right, and 0 if on l.
func Side(l Line, p Point) int { return sideOfStart(l, Line{p: p}) }

// sideOfStart is Side for the first point of m, which may be rational.
func sideOfStart(l, m Line) int {
	if l.exact == nil && m.exact == nil {
		if s := quickDet(l.q.Sub(l.p), m.p.Sub(l.p)).sign(); s != 0 {
			return s
		}
	}
	if s := l.vector().det(between(l.start(), m.start())).sign(); s != 0 {
		return s
	}
	lp, _ := l.ExactPoints()
	mp, _ := m.ExactPoints()
	return l.exactVector().det(mp.sub(lp)).Sign()
}

// Aligned reports whether l and m are the same line, in either direction.
func Aligned(l, m Line) bool { return Turn(l, m) == 0 && sideOfStart(l, m) == 0 }

// Order compares two crossroads along l. It returns −1 if l meets m before n,
// +1 if after, and 0 if the three lines share a point. Neither m nor n may be
// parallel to l. For a given l it is a total preorder, it ignores the
// directions of m and n, and reversing l reverses it.
func Order(l, m, n Line) int {
	if s := orderRounded(l, m, n); s != 0 {
		return s
	}
	return exactPosition(l, m).Cmp(exactPosition(l, n))
}

func orderRounded(l, m, n Line) int {
	if l.exact == nil && m.exact == nil && n.exact == nil {
		d, dm, dn := l.q.Sub(l.p), m.q.Sub(m.p), n.q.Sub(n.p)
		belowM, belowN := quickDet(d, dm), quickDet(d, dn)
		aboveM, aboveN := quickDet(m.p.Sub(l.p), dm), quickDet(n.p.Sub(l.p), dn)
		return aboveM.mul(belowN).sub(aboveN.mul(belowM)).sign() * belowM.sign() * belowN.sign()
	}
	from, d := l.start(), l.vector()
	dm, dn := m.vector(), n.vector()
	tm := between(from, m.start()).det(dm).quo(d.det(dm))
	tn := between(from, n.start()).det(dn).quo(d.det(dn))
	return tm.sub(tn).sign()
}

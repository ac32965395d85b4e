package geom

import "math"

const (
	// roundoff bounds the relative error of one rounded operation, 2⁻⁵³. It is
	// doubled so that it can be applied to the rounded result.
	roundoff = 0x1p-52
	// slack covers the roundings, five at most, made in computing a radius.
	slack = 1 + 0x1p-49
	// underflow bounds the absolute error of results too small to be normal.
	underflow = 0x1p-1000
)

// A ball is a number known to lie within radius of mid. Every operation
// returns a ball that holds the true result. A fused multiply-add only removes
// a rounding, so the bounds hold with it too. An overflow gives an infinite or
// NaN radius, which decides nothing.
type ball struct{ mid, radius float64 }

func rounded(mid, inherited float64) ball {
	return ball{mid, (inherited+roundoff*math.Abs(mid))*slack + underflow}
}

func (a ball) add(b ball) ball { return rounded(a.mid+b.mid, a.radius+b.radius) }
func (a ball) sub(b ball) ball { return rounded(a.mid-b.mid, a.radius+b.radius) }

func (a ball) mul(b ball) ball {
	return rounded(a.mid*b.mid, math.Abs(a.mid)*b.radius+(math.Abs(b.mid)+b.radius)*a.radius)
}

func (a ball) quo(b ball) ball {
	least := math.Abs(b.mid) - b.radius
	if !(least > b.radius) {
		return ball{0, math.Inf(1)}
	}
	q := a.mid / b.mid
	return rounded(q, (a.radius+math.Abs(q)*b.radius)/least)
}

// sign returns the sign of the number, or 0 if the ball leaves it open.
func (a ball) sign() int {
	switch {
	case a.mid > a.radius:
		return 1
	case -a.mid > a.radius:
		return -1
	}
	return 0
}

// quickDet returns the determinant of two vectors whose coordinates were each
// rounded once. A product then has three roundings, and the difference a fourth.
func quickDet(p, q Point) ball {
	a, b := p.X*q.Y, p.Y*q.X
	return ball{a - b, 3*roundoff*(math.Abs(a)+math.Abs(b)) + underflow}
}

type ballPoint struct{ x, y ball }

func between(p, q ballPoint) ballPoint { return ballPoint{q.x.sub(p.x), q.y.sub(p.y)} }

func (p ballPoint) det(q ballPoint) ball { return p.x.mul(q.y).sub(p.y.mul(q.x)) }

func (l Line) enclose(p Point) ballPoint {
	if l.exact != nil {
		return ballPoint{rounded(p.X, 0), rounded(p.Y, 0)}
	}
	return ballPoint{ball{mid: p.X}, ball{mid: p.Y}}
}

func (l Line) start() ballPoint  { return l.enclose(l.p) }
func (l Line) vector() ballPoint { return between(l.start(), l.enclose(l.q)) }

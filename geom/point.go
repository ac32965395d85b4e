package geom

import (
	"math"
	"math/big"
	"strconv"
)

// Point is a point of the plane, or a vector.
type Point struct{ X, Y float64 }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p − q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Scale returns p times s.
func (p Point) Scale(s float64) Point { return Point{p.X * s, p.Y * s} }

// Dot returns the scalar product of p and q.
func (p Point) Dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

// Det returns the determinant of p and q, positive if q points to the left of p.
func (p Point) Det(q Point) float64 { return p.X*q.Y - p.Y*q.X }

// Norm returns the length of p.
func (p Point) Norm() float64 { return math.Sqrt(p.Dot(p)) }

// String formats p as "(x, y)" with ten significant digits.
func (p Point) String() string {
	return "(" + strconv.FormatFloat(p.X, 'g', 10, 64) + ", " + strconv.FormatFloat(p.Y, 'g', 10, 64) + ")"
}

func (p Point) finite() bool { return p.X-p.X == 0 && p.Y-p.Y == 0 }

// Exact returns p as a pair of fractions. p must be finite.
func (p Point) Exact() Exact {
	return Exact{new(big.Rat).SetFloat64(p.X), new(big.Rat).SetFloat64(p.Y)}
}

// Exact is a point with rational coordinates, for input such as one third or
// one tenth that a float64 cannot hold. Its numbers are shared, never changed.
type Exact struct{ X, Y *big.Rat }

// Round returns the nearest Point, and whether it equals p.
func (p Exact) Round() (nearest Point, equal bool) {
	x, okX := p.X.Float64()
	y, okY := p.Y.Float64()
	return Point{x, y}, okX && okY
}

func (p Exact) equal(q Exact) bool { return p.X.Cmp(q.X) == 0 && p.Y.Cmp(q.Y) == 0 }

func (p Exact) sub(q Exact) Exact {
	return Exact{new(big.Rat).Sub(p.X, q.X), new(big.Rat).Sub(p.Y, q.Y)}
}

func (p Exact) det(q Exact) *big.Rat {
	d := new(big.Rat).Mul(p.X, q.Y)
	return d.Sub(d, new(big.Rat).Mul(p.Y, q.X))
}

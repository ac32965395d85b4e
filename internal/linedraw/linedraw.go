// Package linedraw draws the lines of a line measure that cross a given segment.
//
// Those that cross a length ds have the measure ρ · f · |sin α| · ds · R(dθ), with
// α their angle to it. So they are drawn by thinning: candidates come at the rate
// ρ · Max per unit length, with directions from R, and are kept with probability
// |sin α| · f / Max.
package linedraw

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/internal/flat"
	"github.com/ttess/ttess/measure"
)

// Source draws from a valid line measure. It is not safe for concurrent use.
type Source struct {
	Max float64 // the greatest factor
	Err error   // set if the density has left its range

	random     *rand.Rand
	directions []direction
	density    *measure.Density
}

type direction struct {
	mean   geom.Point
	spread float64 // in radians
	reach  float64 // the sum of the weights up to this one
}

// New returns a source that takes its numbers from random.
func New(lines measure.Lines, random *rand.Rand) *Source {
	s := &Source{Max: 1, random: random, density: lines.Density}
	if s.density != nil {
		s.Max = s.density.Max
	}
	reach := 0.0
	for _, d := range lines.Directions {
		reach += cmp.Or(d.Weight, 1)
		s.directions = append(s.directions, direction{flat.Unit(d.Angle), d.Spread * math.Pi / 180, reach})
	}
	if len(s.directions) == 0 {
		s.directions = []direction{{geom.Point{X: 1}, math.Inf(1), 1}}
	}
	return s
}

// uniformSpread is one past which a wrapped normal law is uniform to 20 digits.
const uniformSpread = 5

// Direction returns a unit vector along a direction of R.
func (s *Source) Direction() geom.Point {
	d := s.directions
	if len(d) > 1 {
		for u := s.random.Float64() * d[len(d)-1].reach; len(d) > 1 && u >= d[0].reach; {
			d = d[1:]
		}
	}
	var turn float64
	switch spread := d[0].spread; {
	case spread == 0:
		return d[0].mean
	case spread > uniformSpread:
		turn = math.Pi * s.random.Float64()
	default:
		turn = spread * s.random.NormFloat64()
	}
	sin, cos := math.Sincos(turn)
	return geom.Point{X: cos*d[0].mean.X - sin*d[0].mean.Y, Y: sin*d[0].mean.X + cos*d[0].mean.Y}
}

// Varies reports whether the factor is other than 1.
func (s *Source) Varies() bool { return s.density != nil }

// Factor returns f for a line. A value out of range counts as 0, and sets Err.
func (s *Source) Factor(l geom.Line) float64 {
	f := s.density.Of(l)
	if !(f >= 0 && f <= s.Max) {
		p, q := l.Points()
		s.Err = fmt.Errorf("the density is %g on the line through %v and %v, but must be from 0 to its maximum, %g", f, p, q, s.Max)
		return 0
	}
	return f
}

// Keeps thins a candidate by its density.
func (s *Source) Keeps(l geom.Line) bool { return s.random.Float64()*s.Max < s.Factor(l) }

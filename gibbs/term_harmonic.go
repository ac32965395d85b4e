package gibbs

import "github.com/ttess/ttess/geom"

// Harmonic is the sum over segments of their length times a wave in their
// direction θ. Waves in 2θ favour one direction, and waves in 4θ two at right angles.
type Harmonic int

// The waves. A negative weight on Cos4 favours the axes, and on Sin4 22.5° and 112.5°.
const (
	Cos2 Harmonic = iota
	Sin2
	Cos4
	Sin4
)

// Name returns "cos2", "sin2", "cos4" or "sin4".
func (h Harmonic) Name() string { return [...]string{"cos2", "sin2", "cos4", "sin4"}[h&3] }

// Growth is linear, as that of the length is.
func (Harmonic) Growth() (down, up Growth) { return Linear, Linear }

// Segment returns the segment's length times the wave.
func (h Harmonic) Segment(start, end geom.Point, _ int) float64 { return waves(end.Sub(start))[h&3] }

// waves returns all four, for a segment along a vector.
func waves(way geom.Point) [4]float64 {
	length := way.Norm()
	if length == 0 {
		return [4]float64{}
	}
	over := 1 / length
	cos, sin := (way.X-way.Y)*(way.X+way.Y)*over, 2*way.X*way.Y*over
	return [4]float64{cos, sin, (cos - sin) * (cos + sin) * over, 2 * cos * sin * over}
}

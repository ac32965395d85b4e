package gibbs

import "math"

// Acute is the sum over all cell corners of max(0, π/2 − angle). A positive
// weight favours right angles.
type Acute struct{}

// Name returns "acute".
func (Acute) Name() string { return "acute" }

// Growth is linear: a vertex adds at most π/2.
func (Acute) Growth() (down, up Growth) { return Linear, Linear }

// Corner returns how far the angle falls short of a right angle.
func (Acute) Corner(angle float64) float64 { return max(0, math.Pi/2-angle) }

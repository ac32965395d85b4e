package spec

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/measure"
)

// Direction is a preferred direction of the lines, in degrees.
type Direction struct {
	Angle  float64  `toml:"angle"`
	Spread *float64 `toml:"spread"`
	Weight *float64 `toml:"weight"`
}

// Gradient is a change in the lines' intensity across the domain.
type Gradient struct {
	Ratio float64 `toml:"ratio"`
	Angle float64 `toml:"angle"`
}

// Lines returns the line measure that s states on a domain.
func (s Spec) Lines(domain *geom.Domain) (lines measure.Lines, err error) {
	if s.Spread != nil && !slices.ContainsFunc(s.Directions, func(d Direction) bool { return d.Spread == nil }) {
		return lines, errors.New("a spread has no effect without a direction that has none of its own")
	}
	for _, d := range s.Directions {
		weight := *cmp.Or(d.Weight, new(1.0))
		if weight == 0 {
			return lines, fmt.Errorf("the weight of direction %g must be a positive number, not 0", d.Angle)
		}
		lines.Directions = append(lines.Directions, measure.Direction{Angle: d.Angle, Spread: *cmp.Or(d.Spread, s.Spread, new(0.0)), Weight: weight})
	}
	if g := s.Gradient; g != nil {
		if lines.Density, err = measure.Gradient(domain, g.Ratio, g.Angle); err != nil {
			return lines, err
		}
	}
	return lines, lines.Validate()
}

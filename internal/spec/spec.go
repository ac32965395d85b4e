// Package spec holds a model as users state it, in flags or in a TOML file,
// before a domain gives its sizes a meaning.
package spec

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/gibbs"
	"github.com/ttess/ttess/measure"
)

// Spec is a model with parts left open. At most one of Intensity, Tau and
// Cells is set.
type Spec struct {
	Preset         string             `toml:"preset,omitempty"`
	Intensity      *float64           `toml:"intensity"`
	Tau            *float64           `toml:"tau"`
	Cells          *int               `toml:"cells"`
	MinArea        *float64           `toml:"min-area"`
	ElongatedRatio *float64           `toml:"elongated-ratio"`
	Terms          map[string]float64 `toml:"terms"`
	Directions     []Direction        `toml:"directions,omitempty"`
	Spread         *float64           `toml:"spread"` // of the directions that state none
	Gradient       *Gradient          `toml:"gradient"`
	Divide         string             `toml:"divide,omitempty"`
}

// Sized reports whether s says how fine the tessellation is.
func (s Spec) Sized() bool { return s.Intensity != nil || s.Tau != nil || s.Cells != nil }

// Override returns s with whatever other sets in its place.
func (s Spec) Override(other Spec) Spec {
	if other.Sized() {
		s.Intensity, s.Tau, s.Cells = other.Intensity, other.Tau, other.Cells
	}
	s.MinArea = cmp.Or(other.MinArea, s.MinArea)
	s.ElongatedRatio = cmp.Or(other.ElongatedRatio, s.ElongatedRatio)
	s.Spread, s.Gradient, s.Divide = cmp.Or(other.Spread, s.Spread), cmp.Or(other.Gradient, s.Gradient), cmp.Or(other.Divide, s.Divide)
	if other.Directions != nil {
		s.Directions = other.Directions
	} else if other.Spread != nil {
		s.Directions = slices.Clone(s.Directions)
		for i := range s.Directions {
			s.Directions[i].Spread = nil
		}
	}
	terms := map[string]float64{}
	maps.Copy(terms, s.Terms)
	maps.Copy(terms, other.Terms)
	s.Terms = terms
	return s
}

// check finds what is wrong with s whatever the domain. It returns the key at
// fault with the error.
func (s Spec) check() (key string, err error) {
	positive := func(v *float64) bool { return v == nil || *v > 0 && !math.IsInf(*v, 0) }
	switch {
	case !positive(s.Intensity):
		return "intensity", fmt.Errorf("the intensity must be a positive number, not %g", *s.Intensity)
	case !positive(s.Tau):
		return "tau", fmt.Errorf("tau must be a positive number, not %g", *s.Tau)
	case s.Cells != nil && *s.Cells < 1:
		return "cells", fmt.Errorf("the number of cells must be at least 1, not %d", *s.Cells)
	case s.MinArea != nil && *s.MinArea != 0 && !positive(s.MinArea):
		return "min-area", fmt.Errorf("the minimum area must be zero or a positive number, not %g", *s.MinArea)
	}
	if _, err := presetNamed(s.Preset); err != nil {
		return "preset", err
	}
	for _, name := range slices.Sorted(maps.Keys(s.Terms)) {
		if _, err := gibbs.TermNamed(name); err != nil {
			return name, err
		}
		if w := s.Terms[name]; math.IsNaN(w) || math.IsInf(w, 0) {
			return name, fmt.Errorf("the weight of term %s must be a finite number, not %g", name, w)
		}
	}
	square, _ := geom.Rectangle(1, 1)
	if _, err := (Spec{Gradient: s.Gradient}).Lines(square); err != nil {
		return "gradient", err
	}
	if _, err := s.Lines(square); err != nil {
		return "directions", err
	}
	return s.checkApplies()
}

// Check returns what is wrong with s whatever the domain.
func (s Spec) Check() error {
	_, err := s.check()
	return err
}

// intensity returns ρ as s states it, or 0 if it states the cells.
func (s Spec) intensity(lines measure.Lines, domain *geom.Domain) float64 {
	if s.Tau != nil {
		return *s.Tau / lines.Hitting(domain)
	}
	return *cmp.Or(s.Intensity, new(0.0))
}

// Resolve returns the model that s means on a domain. It must be [Spec.Sized],
// and not [Spec.Direct]. If it gives Cells, Resolve sets them in control, whose Count it
// respects, and the model's intensity is only a first guess.
func (s Spec) Resolve(ctx context.Context, domain *geom.Domain, control *gibbs.Control) (gibbs.Model, error) {
	if _, err := s.check(); err != nil {
		return gibbs.Model{}, err
	}
	if _, used := s.Terms["elongated"]; s.ElongatedRatio != nil && !used {
		return gibbs.Model{}, errors.New("elongated-ratio has no effect without a weight for the term elongated")
	}
	lines, err := s.Lines(domain)
	if err != nil {
		return gibbs.Model{}, err
	}
	preset, _ := presetNamed(s.Preset)
	var model gibbs.Model
	switch {
	case preset.name == ACSChain:
		model, err = s.acsChain(ctx, lines, domain, control)
	case s.Cells != nil:
		control.Cells = *s.Cells
		model, err = preset.forCells(ctx, lines, domain, *control)
	default:
		model = preset.forIntensity(s.intensity(lines, domain))
	}
	if err != nil {
		return model, err
	}
	model.Lines = lines
	if s.MinArea != nil {
		model.MinArea = *s.MinArea
	}
	model.Terms = s.weigh(model.Terms)
	return model, nil
}

// weigh returns a preset's terms with the weights of s in their place. They
// come in a fixed order, so that flags and files give the same chain.
func (s Spec) weigh(preset []gibbs.Weighted) []gibbs.Weighted {
	weights := map[string]float64{}
	var terms []gibbs.Weighted
	for _, w := range preset {
		if weights[w.Term.Name()] = w.Weight; !slices.Contains(gibbs.TermNames(), w.Term.Name()) {
			terms = append(terms, w)
		}
	}
	maps.Copy(weights, s.Terms)
	for _, name := range gibbs.TermNames() {
		term, _ := gibbs.TermNamed(name)
		if _, ok := term.(gibbs.Elongated); ok && s.ElongatedRatio != nil {
			term = gibbs.Elongated{Ratio: *s.ElongatedRatio}
		}
		if weights[name] != 0 {
			terms = append(terms, gibbs.Weighted{Term: term, Weight: weights[name]})
		}
	}
	return terms
}

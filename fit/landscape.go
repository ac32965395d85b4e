package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ttess/ttess/gibbs"
	"github.com/ttess/ttess/measure"
)

// DirectionTerms returns the terms that together estimate preferred directions.
func DirectionTerms() []gibbs.Term {
	return []gibbs.Term{gibbs.Cos2, gibbs.Sin2, gibbs.Cos4, gibbs.Sin4}
}

// LandscapeTerms returns the terms that suit field maps.
func LandscapeTerms() []gibbs.Term {
	return append([]gibbs.Term{gibbs.Length{}, gibbs.Area2{}, gibbs.LogArea{}, gibbs.Elongation{}, gibbs.Acute{}}, DirectionTerms()...)
}

// Landscape is [MaximumLikelihood] with [LandscapeTerms] in place of the options' own.
// It changes those that spoil the fit, and the estimate's notes say so: a term whose
// estimate does not exist, directions with which the chains go astray, and area2 or
// length with a negative weight, which would not carry over to a larger domain.
func Landscape(ctx context.Context, data Data, opts Options) (*Estimate, error) {
	if err := data.check(); err != nil {
		return nil, err
	}
	var notes []string
	opts.Terms = LandscapeTerms()
	if few := data.fewDirections(); few != nil && opts.Lines.Plain() {
		opts.Lines.Directions, opts.Terms = few, slices.DeleteFunc(opts.Terms, func(term gibbs.Term) bool { return term == gibbs.Acute{} })
		notes = append(notes, fmt.Sprintf("The segments take only %d directions, so the model's lines take just those.", len(few)))
	}
	if !opts.Lines.Plain() {
		opts.Terms = slices.DeleteFunc(opts.Terms, isHarmonic)
	}
	f, err := newFamily(data, opts)
	for err == nil {
		f.wary = true
		e, failure := f.maximise(ctx)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if note := f.simplify(e, failure); note != "" {
			notes = append(notes, note)
		} else if err = failure; err == nil {
			e.Notes = append(notes, e.Notes...)
			return e, nil
		}
	}
	return nil, err
}

// simplify changes the terms that spoilt a fit, and says so. It returns "" if none did.
func (f *family) simplify(e *Estimate, failure error) (note string) {
	before := len(f.Terms)
	switch at, blamed := errors.AsType[*termError](failure); {
	case failure == nil && rewards(e.Model, gibbs.Area2{}):
		f.Terms[slices.Index(f.Terms, gibbs.Term(gibbs.Area2{}))] = gibbs.RootArea{}
		// Without a little of it, the first cut of an empty domain would never pay.
		largest := slices.Max(f.figures().areas)
		f.held = []gibbs.Weighted{{Term: gibbs.Area2{}, Weight: 0.1 / (largest * largest)}}
		return "The term root-area is fitted in place of area2, whose negative weight would make one cell of a larger domain. It keeps a small positive one."
	case failure == nil && rewards(e.Model, gibbs.Length{}):
		f.Terms = slices.DeleteFunc(f.Terms, func(term gibbs.Term) bool { return term == gibbs.Length{} })
		note = "The term length is left out, since its negative weight would fill a larger domain with strips."
	case failure == nil && !e.astray:
	case blamed && !slices.ContainsFunc(DirectionTerms(), at.names):
		f.Terms = slices.DeleteFunc(f.Terms, at.names)
		note = fmt.Sprintf("The term %s is left out, since %s.", at.name, at.why)
	default:
		f.Terms = slices.DeleteFunc(f.Terms, isHarmonic)
		note = "The preferred directions are left out, since the fit did not settle with them."
	}
	if len(f.Terms) == before {
		return ""
	}
	return note
}

// rewards reports whether a term has a negative weight.
func rewards(m gibbs.Model, term gibbs.Term) bool {
	return slices.ContainsFunc(m.Terms, func(w gibbs.Weighted) bool { return w.Term == term && w.Weight < 0 })
}

func isHarmonic(term gibbs.Term) bool {
	_, is := term.(gibbs.Harmonic)
	return is
}

// fewDirections returns those of the segments if they are few, up to rounding, and else nil.
func (d Data) fewDirections() (few []measure.Direction) {
	const most, leastSegments, apart = 4, 10, 0.01 // degrees
	for i := range d.Tessellation.Len() {
		way := d.Tessellation.Segment(i).Line.Direction()
		angle := math.Mod(math.Atan2(way.Y, way.X)*180/math.Pi+360, 180)
		j := slices.IndexFunc(few, func(f measure.Direction) bool { return math.Abs(math.Remainder(f.Angle-angle, 180)) < apart })
		if j >= 0 {
			few[j].Weight++
		} else if few = append(few, measure.Direction{Angle: angle, Weight: 1}); len(few) > most {
			return nil
		}
	}
	if d.Tessellation.Len() < leastSegments || len(few) < 2 {
		return nil
	}
	return few
}

// favoured words the directions that harmonic terms make cheapest, or returns "" if they are weak.
func favoured(e *Estimate) string {
	var weights [4]float64
	sure := false
	for i, w := range e.Model.Terms {
		if h, ok := w.Term.(gibbs.Harmonic); ok {
			weights[h&3], sure = w.Weight, sure || math.Abs(w.Weight) > 2.5*e.Parameters[1+i].Error
		}
	}
	cost := func(degrees int) float64 {
		a := float64(degrees) * math.Pi / 90
		return weights[0]*math.Cos(a) + weights[1]*math.Sin(a) + weights[2]*math.Cos(2*a) + weights[3]*math.Sin(2*a)
	}
	var best []int
	for degrees := range 180 {
		if c := cost(degrees); c < 0 && c < cost(degrees-1) && c <= cost(degrees+1) {
			best = append(best, degrees)
		}
	}
	switch {
	case !sure || best == nil:
		return ""
	case len(best) == 1:
		return fmt.Sprintf("The model favours the direction %d°, counter-clockwise from x.", best[0])
	}
	return fmt.Sprintf("The model favours the directions %d° and %d°, counter-clockwise from x.", best[0], best[1])
}

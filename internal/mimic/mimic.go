// Package mimic fits a model to an imported map, tests it, draws look-alikes and
// reports on them.
package mimic

import (
	"context"
	"fmt"
	"slices"

	"github.com/ttess/ttess/fit"
	"github.com/ttess/ttess/format"
	"github.com/ttess/ttess/gibbs"
	"github.com/ttess/ttess/parcel"
)

// DefaultSimulations is the number that a test uses unless it is told another.
const DefaultSimulations = 199

// shown is the most look-alikes that a result keeps.
const shown = 6

// Options says what to make.
type Options struct {
	Fit         fit.Options // with no terms, those of [fit.Landscape]
	Samples     int
	Simulations int    // of the test, or 0 for no test. The samples are the first of them
	Version     string // of the program
}

// Result is all that is known about a map and its look-alikes.
type Result struct {
	Estimate *fit.Estimate `json:"fit"`
	Goodness *fit.Goodness `json:"check"`
	Map      fit.Look      `json:"map"`
	Alike    fit.Look      `json:"look_alikes"` // the mean of all that were drawn
	// Copied is the mean share of the map's land that lies in the very same cell in a look-alike.
	Copied float64 `json:"copied"`
	// Unsettled says why the chains that drew them have not settled, if they have not.
	Unsettled string `json:"unsettled,omitempty"`

	imported parcel.Imported
	opts     Options
	first    []format.Document
}

// Run passes each look-alike to emit. The cells that are outside the map are the same in all.
func Run(ctx context.Context, imported parcel.Imported, opts Options, emit func(format.Document) error) (*Result, error) {
	data, estimate := fit.Data{Tessellation: imported.Tessellation, Outside: imported.Outside}, fit.MaximumLikelihood
	if opts.Fit.Terms == nil {
		estimate = fit.Landscape
	}
	e, err := estimate(ctx, data, opts.Fit)
	if err != nil {
		return nil, err
	}
	checker, err := fit.NewChecker(data)
	if err != nil {
		return nil, err
	}
	r := &Result{Estimate: e, Map: data.Look(), imported: imported, opts: opts}
	control := gibbs.Control{
		Samples: max(opts.Samples, opts.Simulations+1), Fixed: data.Outside, Seed: opts.Fit.Seed, Jobs: opts.Fit.Jobs,
		MaxCells: 20 * (data.Tessellation.Len() + 10),
		Progress: func(p gibbs.Progress) { opts.Fit.Progress(p.Phase, float64(p.Done)/float64(p.Total)) },
	}
	originals := areasOf(data)
	report, err := gibbs.Simulate(ctx, e.Model, data.Tessellation, control, func(s gibbs.Sample) error {
		drawn := fit.Data{Tessellation: s.Tessellation, Outside: s.Fixed}
		r.Copied += sharedShare(originals, areasOf(drawn)) / float64(control.Samples)
		if r.count(drawn.Look(), 1/float64(control.Samples)); s.Number <= opts.Simulations+1 {
			checker.Add(drawn)
		}
		if s.Number > opts.Samples {
			return nil
		}
		doc := format.Document{
			Tessellation: s.Tessellation, Region: imported.Region, Outside: s.Fixed,
			Origin: format.Origin{Version: opts.Version, Model: s.Model.String(), Seed: &opts.Fit.Seed, Sample: s.Number},
		}
		if s.Number <= shown {
			r.first = append(r.first, doc)
		}
		return emit(doc)
	})
	if err != nil {
		return nil, fmt.Errorf("drawing from the fitted model: %w", err)
	}
	if r.Unsettled = report.Reason; opts.Simulations > 0 {
		r.Goodness, err = checker.Result()
	}
	return r, err
}

// areasOf returns, in order of size, those of the cells that are part of a map.
func areasOf(d fit.Data) (areas []float64) {
	for number, cell := range d.Tessellation.Cells() {
		if _, outside := slices.BinarySearch(d.Outside, number); !outside {
			areas = append(areas, cell.Corners().Area())
		}
	}
	slices.Sort(areas)
	return areas
}

// sharedShare returns the share of some land whose cells have, up to rounding, the areas of others.
func sharedShare(originals, areas []float64) float64 {
	shared, all := 0.0, 0.0
	for _, area := range areas {
		if i, _ := slices.BinarySearch(originals, area*(1-1e-9)); i < len(originals) && originals[i] <= area*(1+1e-9) {
			shared += area
		}
		all += area
	}
	return shared / all
}

func (r *Result) count(look fit.Look, weight float64) {
	r.Alike.Cells += weight * look.Cells
	r.Alike.AreaCV += weight * look.AreaCV
	r.Alike.Elongation += weight * look.Elongation
	r.Alike.Acute += weight * look.Acute
}

// Comparison is one figure of the map beside that of its look-alikes.
type Comparison struct {
	Name       string
	Map, Alike float64
}

// Comparisons returns those that the eye goes by.
func (r *Result) Comparisons() []Comparison {
	return []Comparison{
		{"cells", r.Map.Cells, r.Alike.Cells},
		{"area CV", r.Map.AreaCV, r.Alike.AreaCV},
		{"median elongation", r.Map.Elongation, r.Alike.Elongation},
		{"acute per cell", r.Map.Acute, r.Alike.Acute},
	}
}

// Warnings returns, a sentence each, the reasons to trust the result less.
func (r *Result) Warnings() (all []string) {
	if !r.Estimate.Settled {
		all = append(all, "The fit has not settled: "+r.Estimate.Reason+". The look-alikes may be off in their figures.")
	}
	if r.Unsettled != "" {
		all = append(all, "The chains that drew the look-alikes have not settled: "+r.Unsettled+
			". The look-alikes may share their large features with each other or the map, and the p-values are rough.")
	}
	if r.Copied > 0.1 {
		all = append(all, fmt.Sprintf("On average %.0f%% of a look-alike's land is a copy of the map. Parcels that stand apart from the others have no room to change.", 100*r.Copied))
	}
	return all
}

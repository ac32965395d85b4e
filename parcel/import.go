package parcel

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/region"
)

// Parcel is a valid multipolygon in a plane. Its outer rings run
// counter-clockwise, and its holes clockwise. Parcels may overlap.
type Parcel = []region.Polygon

// Options says how to approximate. The zero value suits most.
type Options struct {
	Seed   uint64
	Effort float64 // multiplies the number of steps; 0 means 1
	// Progress, if not nil, is often told the share that is done.
	Progress func(share float64)
}

// Result is a tessellation, and how it fits a map.
type Result struct {
	Tessellation *ttess.Tessellation
	// Exact says that the map is this tessellation, up to rounding.
	Exact bool
	Fit
}

// MaxParcels is the most parcels that [Import] takes.
const MaxParcels = 200_000

// Import returns a tessellation of a domain that is like some parcels. Their
// parts outside the domain are left out. It takes time in proportion to their number.
func Import(ctx context.Context, parcels []Parcel, domain *geom.Domain, opts Options) (Result, error) {
	switch {
	case len(parcels) > MaxParcels:
		return Result{}, fmt.Errorf("the map has %d parcels, and the limit is %d", len(parcels), MaxParcels)
	case !(opts.Effort >= 0 && opts.Effort <= 1000):
		return Result{}, fmt.Errorf("the effort must be a positive number up to 1000, not %g", opts.Effort)
	}
	s := newSurvey(parcels, domain)
	if len(s.shapes) == 0 {
		lo, hi := domain.Corners().Bounds()
		if points := outerPoints(parcels); len(points) > 0 {
			from, to := points.Bounds()
			return Result{}, fmt.Errorf("no parcel has any area in the domain: that spans %v to %v, and the parcels %v to %v", lo, hi, from, to)
		}
		return Result{}, errors.New("no parcel has any area in the domain")
	}
	if t := recoverExactly(ctx, s); t != nil {
		return Result{t, true, s.fit(t)}, nil
	}
	opts.Effort = cmp.Or(opts.Effort, 1)
	t, err := approximate(ctx, s, opts)
	if err != nil {
		return Result{}, err
	}
	return Result{t, false, s.fit(t)}, nil
}

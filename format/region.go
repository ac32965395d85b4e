package format

import (
	"errors"
	"fmt"

	"github.com/ttess/ttess/format/internal/vector"
	"github.com/ttess/ttess/region"
)

// ReadRegion reads a study area from a file that [ReadMap] takes: the union of
// its polygons. Several are mended as parcels are, but a lone polygon that
// crosses itself is refused. The notes say what was guessed, mended or left out.
func ReadRegion(path string, opts MapOptions) (r *region.Region, notes []string, err error) {
	err = withLayer(path, opts.Layer, func(l *vector.Layer, _ *fileFormat) error {
		if r, err = regionOf(l, opts.Coordinates); err == nil {
			notes = notesOf(path, l)
		}
		return err
	})
	return r, notes, err
}

func regionOf(l *vector.Layer, coordinates Coordinates) (*region.Region, error) {
	if err := needPolygons(l); err != nil {
		return nil, fmt.Errorf("the outline is empty: %w", err)
	}
	lonLat, err := settleCoordinates(l, coordinates)
	if err != nil {
		return nil, err
	}
	if len(l.Features) > 1 || len(l.Features[0].Polygons) > 1 {
		if err := mendLayer(l, lonLat); err != nil {
			return nil, err
		}
	}
	spec := region.Spec{CRS: l.CRS, LonLat: lonLat}
	var places []string // by polygon
	for _, f := range l.Features {
		for _, p := range f.Polygons {
			spec.Polygons, places = append(spec.Polygons, p), append(places, f.Place)
		}
	}
	r, err := region.New(spec)
	if bad, ok := errors.AsType[*region.PolygonError](err); ok {
		err = at(places[bad.Index], bad.Err)
	}
	if err != nil && coordinates == Detect && lonLat {
		spec.LonLat = false
		if _, planar := region.New(spec); planar == nil {
			err = fmt.Errorf("%w (if the coordinates are not longitude and latitude, use --coordinates planar)", err)
		}
	}
	return r, err
}

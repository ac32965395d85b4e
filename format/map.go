package format

import (
	"github.com/ttess/ttess/format/internal/vector"
	"github.com/ttess/ttess/region"
)

// Map is a layer of parcels, in its own coordinates.
type Map struct {
	Parcels []Parcel
	CRS     string // as region.Spec holds it; empty if the file names none
	LonLat  bool   // whether the coordinates are longitude and latitude
	// Extension is that of the file's format, in lower case, such that a file
	// written with it is of the same kind.
	Extension string
	// Notes says what was assumed, mended or left out, a sentence each,
	// after the name of the file.
	Notes []string
}

// Parcel is one feature of a map.
type Parcel struct {
	Name string // for messages, as in `feature 12 (id "A7")`
	// Polygons is a valid multipolygon with area. Outer rings run
	// counter-clockwise and holes clockwise, and none repeats its first point.
	Polygons []region.Polygon

	id string // the file's own label, which WriteMap keeps
}

// MapOptions says how to read a map. The zero value suits most.
type MapOptions struct {
	Layer       string // needed if the file has several
	Coordinates Coordinates
}

// ReadMap reads the polygons of a GeoJSON, GeoPackage, Shapefile, zipped
// Shapefile, CSV or CaliFloPP file. The path "-" is standard input, for the text
// formats. Invalid polygons are mended and other features are left out, with a
// note. The map has at least one parcel. An error names the file and the feature.
func ReadMap(path string, opts MapOptions) (*Map, error) {
	m := new(Map)
	err := withLayer(path, opts.Layer, func(l *vector.Layer, f *fileFormat) (err error) {
		if err := needPolygons(l); err != nil {
			return err
		}
		if m.LonLat, err = settleCoordinates(l, opts.Coordinates); err != nil {
			return err
		}
		noteForms(l)
		if err := mendLayer(l, m.LonLat); err != nil {
			return err
		}
		for _, f := range l.Features {
			m.Parcels = append(m.Parcels, Parcel{f.Name(), f.Polygons, f.ID})
		}
		m.CRS, m.Extension, m.Notes = l.CRS, f.extensions[0], notesOf(path, l)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return m, nil
}

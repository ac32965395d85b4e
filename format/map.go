package format

import "github.com/ttess/ttess/region"

// Map is a layer of parcels, in its own coordinates.
type Map struct {
	Parcels []Parcel
	CRS     string // as region.Spec holds it; empty if the file names none
	LonLat  bool   // whether the coordinates are longitude and latitude
	// Extension is that of the file's format, in lower case, such that a file
	// written with it is of the same kind.
	Extension string
	// Notes says what was assumed, mended or left out, a sentence each.
	Notes []string
}

// Parcel is one feature of a map.
type Parcel struct {
	Name string // for messages, as in `feature 12 (id "A7")`
	// Polygons is a valid multipolygon with area. Outer rings run
	// counter-clockwise and holes clockwise, and none repeats its first point.
	Polygons []region.Polygon
}

// MapOptions says how to read a map. The zero value suits most.
type MapOptions struct {
	Layer       string // needed if the file has several
	Coordinates Coordinates
}

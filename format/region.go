package format

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/internal/crs"
	"github.com/ttess/ttess/region"
)

// Coordinates says what the numbers in a map file are.
type Coordinates int

// The kinds of coordinates.
const (
	// Detect lets the file's crs member decide. With none, coordinates within
	// ±180 and ±90 are longitude and latitude, unless the box around them
	// reaches (0, 0) or spans more than 20.
	Detect Coordinates = iota
	// LonLat is longitude and latitude, in degrees.
	LonLat
	// Planar is x and y, in any unit.
	Planar
)

// maxGuessedSpan is the widest box that is guessed to be in degrees.
const maxGuessedSpan = 20

// ReadRegion reads a study area from a GeoJSON file: the union of its polygons.
// The notes tell the user what was guessed or left out.
func ReadRegion(path string, coordinates Coordinates) (r *region.Region, notes []string, err error) {
	err = withText(path, func(text io.Reader) error {
		l, err := readGeoJSON(text)
		if err == nil {
			r, notes, err = l.region(coordinates)
		}
		return err
	})
	for i, note := range notes {
		notes[i] = path + ": " + note
	}
	return r, notes, err
}

func (l *layer) region(coordinates Coordinates) (*region.Region, []string, error) {
	if len(l.polygons) == 0 {
		if len(l.skipped) == 0 {
			return nil, nil, errors.New("the outline is empty: the file has no polygon")
		}
		return nil, nil, fmt.Errorf("the outline is empty: the file has no polygon, only %s", firstFew(l.skipped))
	}
	var notes []string
	if len(l.skipped) > 0 {
		notes = append(notes, "only polygons count, so left out "+firstFew(l.skipped))
	}
	spec := region.Spec{Polygons: l.polygons, CRS: l.crs, LonLat: coordinates == LonLat}
	if coordinates == Detect {
		var note string
		if spec.LonLat, note = l.detect(); note != "" {
			notes = append(notes, note)
		}
	}
	r, err := region.New(spec)
	if bad, ok := errors.AsType[*region.PolygonError](err); ok {
		err = at(l.places[bad.Index], bad.Err)
	}
	if err != nil {
		if coordinates == Detect && spec.LonLat {
			spec.LonLat = false
			if _, planar := region.New(spec); planar == nil {
				err = fmt.Errorf("%w (if the coordinates are not longitude and latitude, use --coordinates planar)", err)
			}
		}
		return nil, nil, err
	}
	return r, notes, nil
}

func firstFew(items []string) string {
	const few = 3
	if len(items) > few {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:few], "; "), len(items)-few)
	}
	return strings.Join(items, "; ")
}

// detect reports whether the layer is in degrees, with a note if that is a guess.
func (l *layer) detect() (lonLat bool, note string) {
	var points geom.Polygon
	for _, p := range l.polygons {
		points = append(points, slices.Concat(p...)...)
	}
	lo, hi := points.Bounds()
	inRange := max(-lo.X, hi.X) <= 180 && max(-lo.Y, hi.Y) <= 90
	const ifDegrees = "; use --coordinates lonlat if they are longitude and latitude"
	switch {
	case crs.LonLat(l.crs):
		return true, ""
	case l.crs != "" && (!inRange || crs.Metres(l.crs)):
		return false, ""
	case l.crs != "":
		return false, fmt.Sprintf("took the coordinates of the unfamiliar system %.60q as planar%s", l.crs, ifDegrees)
	case !inRange:
		return false, "no crs is given, so took the coordinates as planar, since they pass ±180 or ±90 (--coordinates planar says so)"
	case lo.X <= 0 && hi.X >= 0 && lo.Y <= 0 && hi.Y >= 0:
		return false, "no crs is given, so took the coordinates as planar, since they reach (0, 0)" + ifDegrees
	}
	for i, p := range points { // an area may straddle the antimeridian
		if p.X < 0 {
			points[i].X += 360
		}
	}
	west, east := points.Bounds()
	if min(hi.X-lo.X, east.X-west.X) > maxGuessedSpan || hi.Y-lo.Y > maxGuessedSpan {
		return false, fmt.Sprintf("no crs is given, so took the coordinates as planar, since they span more than %d%s", maxGuessedSpan, ifDegrees)
	}
	return true, "no crs is given, so took the coordinates as longitude and latitude, and measured in metres; use --coordinates planar if they are not"
}

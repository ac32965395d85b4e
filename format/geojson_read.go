package format

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/ttess/ttess/format/internal/jsonvalue"
	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/region"
)

// A layer is the polygons of a map file, as they were written.
type layer struct {
	polygons []region.Polygon
	places   []string // by polygon: where it is in the file, such as "feature 3, polygon 2"
	crs      string
	skipped  []string // what was not a polygon
}

var featureType = regexp.MustCompile(`"type"\s*:\s*"Feature"`)

// readGeoJSON also takes several objects, one after another.
func readGeoJSON(r io.Reader) (*layer, error) {
	stream, l := jsonvalue.NewStream(r), new(layer)
	for objects := 0; ; objects++ {
		v, err := stream.Next()
		if syntax, ok := errors.AsType[*jsonvalue.SyntaxError](err); ok {
			if n := len(featureType.FindAllIndex(syntax.Before, -1)); n > 0 {
				return nil, fmt.Errorf("near feature %d, %w", objects+n, err)
			}
		}
		switch {
		case errors.Is(err, io.EOF) && objects == 0:
			return nil, errEmpty
		case errors.Is(err, io.EOF):
			return l, nil
		case err != nil && objects == 0 && !errors.As(err, new(*jsonvalue.SyntaxError)):
			return nil, fmt.Errorf("%w; a study area must be GeoJSON", err)
		case err != nil:
			return nil, err
		}
		place := ""
		if objects > 0 {
			place = fmt.Sprint("object ", objects+1)
		}
		if err := l.add(v, place); err != nil {
			return nil, v.Locate(err)
		}
	}
}

// within returns the place of part i of something.
func within(place, noun string, i int) string {
	return strings.TrimPrefix(fmt.Sprintf("%s, %s %d", place, noun, i+1), ", ")
}

// at puts a place, which may be empty, in front of an error, which may be nil.
func at(place string, err error) error {
	if place == "" || err == nil {
		return err
	}
	return fmt.Errorf("%s: %w", place, err)
}

func (l *layer) add(v jsonvalue.Value, place string) error {
	var m [6]jsonvalue.Value
	if err := v.Members(m[:], "type", "crs", "features", "geometries", "geometry", "coordinates"); err != nil {
		return at(place, err)
	}
	if err := l.setCRS(m[1]); err != nil {
		return at(place, at("crs", err))
	}
	switch kind, _ := m[0].Text(); strings.ToLower(kind) {
	case "featurecollection":
		return addEach(m[2], "features", place, "feature", l.add)
	case "geometrycollection":
		return addEach(m[3], "geometries", place, "geometry", l.add)
	case "feature":
		if !m[4].Absent() {
			return l.add(m[4], place)
		}
		l.skip(place, "no geometry")
	case "multipolygon":
		if m[5].Tuple(nil) {
			l.skip(place, "empty")
		}
		return addEach(m[5], "coordinates", place, "polygon", l.addPolygon)
	case "polygon":
		return l.addPolygon(m[5], place)
	case "point", "multipoint", "linestring", "multilinestring":
		l.skip(place, "a "+kind)
	default:
		return at(place, at("type", m[0].Unexpected(`a GeoJSON type such as "Polygon" or "FeatureCollection"`)))
	}
	return nil
}

func addEach(list jsonvalue.Value, member, place, noun string, add func(jsonvalue.Value, string) error) error {
	if err := list.Expect(jsonvalue.List); err != nil {
		return at(place, at(member, err))
	}
	for i, item := range list.Items() {
		if err := add(item, within(place, noun, i)); err != nil {
			return err
		}
	}
	return nil
}

func (l *layer) addPolygon(v jsonvalue.Value, place string) error {
	p, err := parsePolygon(v)
	switch {
	case err != nil:
		return at(place, at("coordinates", err))
	case !slices.ContainsFunc(p, func(ring geom.Polygon) bool { return len(ring) > 0 }):
		l.skip(place, "empty")
	default:
		l.polygons, l.places = append(l.polygons, p), append(l.places, place)
	}
	return nil
}

func (l *layer) skip(place, reason string) {
	if place == "" {
		place = "the geometry"
	}
	l.skipped = append(l.skipped, place+" ("+reason+")")
}

// setCRS reads a crs member in any of the forms from before RFC 7946.
func (l *layer) setCRS(v jsonvalue.Value) error {
	if v.Absent() {
		return nil
	}
	name, err := v.Text()
	if err != nil {
		var m [3]jsonvalue.Value
		if err := v.Members(m[:], "properties"); err != nil {
			return err
		}
		if err := m[0].Members(m[:], "name", "href", "code"); err != nil {
			return at("properties", err)
		}
		switch {
		case !m[2].Absent():
			name = "EPSG:" + strings.Trim(string(m[2].Raw()), `"`)
		case !m[1].Absent():
			if name, err = m[1].Text(); err != nil {
				return at("href", err)
			}
		default:
			if name, err = m[0].Text(); err != nil {
				return at("name", err)
			}
		}
	}
	if l.crs != "" && l.crs != name {
		return v.Errorf("the file mixes two systems, %.60q and %.60q", l.crs, name)
	}
	l.crs = name
	return nil
}

func parsePolygon(v jsonvalue.Value) (region.Polygon, error) {
	return parseList(v, "ring", func(v jsonvalue.Value) (geom.Polygon, error) {
		return parseList(v, "point", parsePosition)
	})
}

// parsePosition ignores what follows x and y.
func parsePosition(v jsonvalue.Value) (geom.Point, error) {
	var pair [2]jsonvalue.Value
	if v.Tuple(pair[:]); v.Kind() != jsonvalue.List || pair[1].Kind() == jsonvalue.Missing {
		return geom.Point{}, v.Unexpected("a point [x, y]")
	}
	x, y, err := parseBoth(pair, jsonvalue.Value.Float)
	return geom.Point{X: x, Y: y}, err
}

package region_test

import (
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/region"
)

func ring(xy ...float64) geom.Polygon {
	var g geom.Polygon
	for i := 0; i < len(xy); i += 2 {
		g = append(g, geom.Point{X: xy[i], Y: xy[i+1]})
	}
	return g
}

func box(west, south, east, north float64) geom.Polygon {
	return ring(west, south, east, south, east, north, west, north)
}

func planar(polygons ...region.Polygon) region.Spec { return region.Spec{Polygons: polygons} }

func lonLat(polygons ...region.Polygon) region.Spec {
	return region.Spec{Polygons: polygons, LonLat: true}
}

func build(t testing.TB, spec region.Spec) *region.Region {
	t.Helper()
	r, err := region.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

var ell = ring(0, 0, 4, 0, 4, 2, 2, 2, 2, 4, 0, 4)

func TestAreaAndConvexity(t *testing.T) {
	// The area of the degree square on the equator, from the closed form for a zone of WGS84.
	const degreeSquare = 12308463894
	for name, c := range map[string]struct {
		spec   region.Spec
		area   float64
		convex bool
	}{
		"clockwise, closed, repeats": {planar(region.Polygon{ring(0, 0, 0, 2, 0, 2, 3, 2, 3, 0, 0, 0)}), 6, true},
		"point on a side":            {planar(region.Polygon{ring(0, 0, 1, 0, 1, 1, 0.3, 0.3)}), 0.5, true},
		"ell":                        {planar(region.Polygon{ell}), 12, false},
		"hole":                       {planar(region.Polygon{box(0, 0, 3, 3), box(1, 1, 2, 2)}), 8, false},
		"overlapping":                {planar(region.Polygon{box(0, 0, 2, 1)}, region.Polygon{box(1, 0, 3, 1)}), 3, true},
		"apart":                      {planar(region.Polygon{box(0, 0, 1, 1)}, region.Polygon{box(2, 0, 3, 1)}), 2, false},
		"degree square":              {lonLat(region.Polygon{box(10, 0, 11, 1)}), degreeSquare, true},
		"southern":                   {lonLat(region.Polygon{box(-50, -1, -49, 0)}), degreeSquare, true},
		"across the antimeridian":    {lonLat(region.Polygon{box(179.5, 0, -179.5, 1)}), degreeSquare, true},
		"cut at the antimeridian":    {lonLat(region.Polygon{box(179.5, 0, 180, 1)}, region.Polygon{box(-180, 0, -179.5, 1)}), degreeSquare, true},
	} {
		r := build(t, c.spec)
		if math.Abs(r.Area()/c.area-1) > 1e-6 || r.Convex() != c.convex {
			t.Errorf("%s: area %v, convex %v; want %v, %v", name, r.Area(), r.Convex(), c.area, c.convex)
		}
		if again := build(t, r.Spec()); !reflect.DeepEqual(again.Outline(), r.Outline()) {
			t.Errorf("%s: its own Spec gives another outline", name)
		}
	}
}

func TestRefusals(t *testing.T) {
	far := lonLat(region.Polygon{box(4, 44, 5, 45)})
	far.Centre = &geom.Point{X: 4, Y: math.NaN()}
	for _, c := range []struct {
		spec region.Spec
		want string
	}{
		{planar(), "empty"},
		{planar(region.Polygon{}), "empty"},
		{planar(region.Polygon{ring(0, 0, 1, 1, 2, 2)}), "flat"},
		{planar(region.Polygon{ring(1, 1, 1, 1)}), "flat"},
		{planar(region.Polygon{box(1e6, 0, 1e6+1e-7, 1)}), "flat"},
		{planar(region.Polygon{ring(0, 0, 2, 2, 2, 0, 0, 2)}), "crosses or touches itself at (1, 1)"},
		{planar(region.Polygon{ring(0, 0, 4, 0, 4, 4, 2, 0, 0, 4)}), "itself at (2, 0)"},
		{planar(region.Polygon{ring(0, 0, 1, 0, math.NaN(), 1)}), "NaN"},
		{planar(region.Polygon{box(0, 0, 1, 1), box(2, 2, 3, 3)}), "holes do not fit"},
		{lonLat(region.Polygon{box(5e5, 6e6, 6e5, 7e6)}), "not a longitude"},
		{lonLat(region.Polygon{box(-20, -30, 50, 35)}), "too large"},
		{lonLat(region.Polygon{box(-180, -60, 180, 60)}), "too large"},
		{lonLat(region.Polygon{box(0, 85, 10, 90)}), "pole"},
		{far, "centre"},
	} {
		if _, err := region.New(c.spec); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want an error with %q", c.spec.Polygons, err, c.want)
		}
	}
	_, err := region.New(planar(region.Polygon{ell}, region.Polygon{ring(0, 0, 1, 1)}))
	if bad, ok := errors.AsType[*region.PolygonError](err); !ok || bad.Index != 1 {
		t.Errorf("got %v, want the second polygon named", err)
	}
}

func TestRegionSharesNoMemory(t *testing.T) {
	spec := planar(region.Polygon{box(0, 0, 1, 1)})
	r := build(t, spec)
	spec.Polygons[0][0][0].X, r.Spec().Polygons[0][0][0].X, r.Outline()[0][0][0].X = 9, 9, 9
	if r.Spec().Polygons[0][0][0].X != 0 || r.Outline()[0][0][0].X != 0 {
		t.Error("a caller changed the region")
	}
}

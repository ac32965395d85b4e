package geom_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ttess/ttess/geom"
)

func ring(xy ...float64) (g geom.Polygon) {
	for i := 0; i < len(xy); i += 2 {
		g = append(g, geom.Point{X: xy[i], Y: xy[i+1]})
	}
	return g
}

func TestNewDomainTidiesItsCorners(t *testing.T) {
	d, err := geom.NewDomain(ring(0, 0, 0, 2, 0, 2, 3, 2, 3, 1, 3, 0, 0, 0))
	if err != nil {
		t.Fatal(err)
	}
	if want := ring(0, 0, 3, 0, 3, 2, 0, 2); !slices.Equal(d.Corners(), want) || d.Area() != 6 || d.Perimeter() != 10 {
		t.Errorf("corners %v, area %g, perimeter %g", d.Corners(), d.Area(), d.Perimeter())
	}
}

func TestNewDomainNamesTheFault(t *testing.T) {
	for _, c := range []struct {
		corners geom.Polygon
		want    string
	}{
		{nil, "empty"},
		{ring(1, 1), "flat"},
		{ring(0, 0, 1, 1, 2, 2), "flat"},
		{ring(0, 0, 1, 1, 1, 0, 0, 1), "crosses itself"},
		{ring(0, 3, 2, -3, -3, 1, 3, 1, -2, -3), "crosses itself"},
		{ring(0, 0, 2, 0, 1, 0.5, 1, 2), "not convex at (1, 0.5)"},
		{ring(0, 0, 3, 0, 2, 0, 2, 2), "doubles back at (3, 0)"},
		{ring(0, 0, 1, 0, math.NaN(), 1), "point 3"},
		{ring(0, 0, 1e200, 0, 0, 1), "limit"},
	} {
		if _, err := geom.NewDomain(c.corners); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v, want %q", c.corners, err, c.want)
		}
	}
}

func TestHull(t *testing.T) {
	d, err := geom.Hull(ring(1, 1, 2, 2, 0, 0, 1, 0, 2, 0, 0, 2, 2, 2, 0.5, 1.5))
	if want := ring(0, 0, 2, 0, 2, 2, 0, 2); err != nil || !slices.Equal(d.Corners(), want) {
		t.Errorf("got %v, %v", d, err)
	}
}

func TestChord(t *testing.T) {
	d, _ := geom.Rectangle(2, 2)
	for _, c := range []struct {
		line         geom.Polygon
		enter, leave geom.Gate
		ok           bool
	}{
		{ring(0, 1, 1, 1), geom.Gate{Side: 3}, geom.Gate{Side: 1}, true},
		{ring(1, 1, 0, 0), geom.Gate{Side: 2, AtCorner: true}, geom.Gate{Side: 0, AtCorner: true}, true},
		{line: ring(0, 0, 1, 0)},
		{line: ring(1, -1, -1, 1)},
		{line: ring(5, 0, 5, 1)},
	} {
		enter, leave, ok := d.Chord(geom.Through(c.line[0], c.line[1]))
		if ok != c.ok || ok && (enter != c.enter || leave != c.leave) {
			t.Errorf("%v: got %v, %v, %v", c.line, enter, leave, ok)
		}
	}
}

func TestPolygonMeasures(t *testing.T) {
	tilted := ring(0, 0, 9, 12, 9, 12, 5, 15, -4, 3) // 15 × 5, with a repeated corner
	triangle := ring(0, 0, 4, 0, 0, 3)
	for i, c := range [][2]float64{
		{tilted.Area(), 75}, {tilted.Perimeter(), 40}, {tilted.Elongation(), 3}, {tilted.MinAngle(), math.Pi / 2},
		{triangle.MinAngle(), math.Atan(0.75)}, {triangle.Elongation(), 5 / 2.4},
	} {
		if math.Abs(c[0]-c[1]) > 1e-12 {
			t.Errorf("case %d: got %g, want %g", i, c[0], c[1])
		}
	}
}

package region

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/ttess/ttess/geom"
)

// The figures are the output of PROJ for +proj=laea +ellps=WGS84.
func TestAzimuthalAgreesWithPROJ(t *testing.T) {
	for _, c := range []struct{ centre, point, want geom.Point }{
		{geom.Point{X: 10, Y: 52}, geom.Point{X: 5, Y: 50}, geom.Point{X: -358200.5490, Y: -210281.1468}},
		{geom.Point{X: -46, Y: -12}, geom.Point{X: -45.5, Y: -12.75}, geom.Point{X: 54297.4470, Y: -83017.8377}},
		{geom.Point{X: 180, Y: -17}, geom.Point{X: 181.5, Y: -16}, geom.Point{X: 160550.2606, Y: 110061.1266}},
		{geom.Point{X: 30, Y: 0}, geom.Point{X: 20, Y: 10}, geom.Point{X: -1099153.6101, Y: 1108638.2632}},
		{geom.Point{X: 15, Y: 78}, geom.Point{X: 30, Y: 81}, geom.Point{X: 259254.3181, Y: 368396.0768}},
	} {
		if got := newAzimuthal(c.centre).forward(c.point); got.Sub(c.want).Norm() > 1e-3 {
			t.Errorf("%v about %v is at %v, want %v", c.point, c.centre, got, c.want)
		}
	}
}

// The worked example of EPSG method 9820 is on GRS80, which differs from WGS84
// by a tenth of a millimetre.
func TestAzimuthalAgreesWithEPSGExample(t *testing.T) {
	got := newAzimuthal(geom.Point{X: 10, Y: 52}).forward(geom.Point{X: 5, Y: 50}).Add(geom.Point{X: 4321000, Y: 3210000})
	if want := (geom.Point{X: 3962799.45, Y: 2999718.85}); got.Sub(want).Norm() > 0.01 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAzimuthalRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		centre := geom.Point{X: rapid.Float64Range(-180, 200).Draw(t, "lon"), Y: rapid.Float64Range(-70, 70).Draw(t, "lat")}
		p := centre.Add(geom.Point{X: rapid.Float64Range(-18, 18).Draw(t, "east"), Y: rapid.Float64Range(-18, 18).Draw(t, "north")})
		a := newAzimuthal(centre)
		if back := a.inverse(a.forward(p)); math.Abs(back.X-p.X) > 1e-11 || math.Abs(back.Y-p.Y) > 1e-11 {
			t.Fatalf("%v came back off by %v", p, back.Sub(p))
		}
	})
}

package measure_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/measure"
)

func ExampleLines_Hitting() {
	domain, _ := geom.Rectangle(2, 1)
	rectangular := measure.Lines{Directions: []measure.Direction{{Angle: 0, Weight: 3}, {Angle: 90}}}
	fmt.Printf("%.4f %.4f\n", measure.Lines{}.Hitting(domain), rectangular.Hitting(domain))
	// Output: 1.9099 1.2500
}

func TestCrossingIsTheMeanSine(t *testing.T) {
	const degree = math.Pi / 180
	one := &measure.Density{Of: func(geom.Line) float64 { return 1 }, Max: 1}
	p, q := geom.Point{X: 1, Y: 1}, geom.Point{X: 4, Y: 5}
	for _, spread := range []float64{0.05, 2, 20, 80} {
		for _, angle := range []float64{0, 53, 143, -70} {
			want := 0.0
			for z := -8.0; z < 8; z += 1e-4 {
				want += 5 * math.Abs(math.Sin((angle+spread*z)*degree-math.Atan2(4, 3))) * math.Exp(-z*z/2) / math.Sqrt(2*math.Pi) * 1e-4
			}
			lines := measure.Lines{Directions: []measure.Direction{{Angle: angle, Spread: spread}}}
			series := lines.Crossing()(p, q)
			lines.Density = one
			if integral := lines.Crossing()(p, q); math.Abs(series-want) > 1e-7 || math.Abs(integral-want) > 5*2e-3 {
				t.Errorf("%v: got %g, and %g by integration, want %g", lines, series, integral, want)
			}
		}
	}
}

func TestGradient(t *testing.T) {
	domain, _ := geom.Rectangle(4, 1)
	density, err := measure.Gradient(domain, 16, 0)
	if err != nil {
		t.Fatal(err)
	}
	for x, want := range map[float64]float64{0: 0.25, 1: 0.5, 2: 1, 4: 4} {
		if got := density.Of(geom.Through(geom.Point{X: x, Y: 7}, geom.Point{X: x, Y: 5})); math.Abs(got-want) > 1e-12 || got > density.Max {
			t.Errorf("at x = %g: got %g, want %g", x, got, want)
		}
	}
	if _, err := measure.Gradient(domain, 0, 0); err == nil {
		t.Error("a ratio of 0 was accepted")
	}
}

package count_test

import (
	"math"
	"testing"

	"github.com/ttess/ttess/count"
)

func TestBoundsMatchTheirDefinitions(t *testing.T) {
	for k := 1; k <= 300; k++ {
		b, n := must(count.BoundsOn(k)), float64(k)
		trees, lower := 0.0, 0.0
		for y := 0.0; y < n; y++ {
			trees, lower = max(trees, (n-y/4)*math.Log10(1+y)), max(lower, (n-y)*math.Log10(1+y))
		}
		if math.Abs(b.Theorem-trees-n*math.Log10(64))+math.Abs(b.Grid-lower) > 1e-9 {
			t.Fatalf("k = %d: got %+v, want %g and %g", k, b, trees, lower)
		}
		if k <= 30 {
			reached, _ := exact(t, grid(b.Horizontal, k-b.Horizontal), count.Options{}).Float64()
			if log := math.Log10(reached); log < b.Grid || log > b.Simple {
				t.Errorf("k = %d: the grid's %g is outside %+v", k, log, b)
			}
		}
	}
}

func TestConstantBoundIsTheSeries(t *testing.T) {
	logTerm := func(tau float64, k int) float64 {
		b := must(count.BoundsOn(k))
		factorial, _ := math.Lgamma(float64(k) + 1)
		return -tau + float64(k)*math.Log(tau) - factorial + min(b.Simple, b.Theorem)*math.Ln10
	}
	for _, tau := range []float64{1e-4, 0.05, 0.09} {
		sum := math.Exp(-tau)
		for k := 1; k < 3000; k++ {
			sum += math.Exp(logTerm(tau, k))
		}
		if got := math.Pow(10, math.Pow(10, must(count.ConstantBound(tau)))); math.Abs(got/sum-1) > 1e-9 {
			t.Errorf("τ = %g: got %v, want %v", tau, got, sum)
		}
	}
	// Past 1/(4e), the largest term is the whole sum at this scale.
	for _, tau := range []float64{0.093, 0.1, 0.13} {
		largest := 0.0
		for k := 1.0; k < 1e15; k *= 1.002 {
			largest = max(largest, logTerm(tau, int(k)))
		}
		if excess := must(count.ConstantBound(tau)) - math.Log10(largest/math.Ln10); excess < 0 || excess > 0.005 {
			t.Errorf("τ = %g: the bound is off the largest term by %g", tau, excess)
		}
	}
}

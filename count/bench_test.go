package count_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/ttess/ttess/count"
)

// BenchmarkGrid reports how many times faster Exact is than the plain sweep.
func BenchmarkGrid(b *testing.B) {
	for _, n := range []int{12, 15} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			a := grid(n, n)
			began := time.Now()
			want := plainGrid(n, n)
			plain := time.Since(began)
			for b.Loop() {
				if got := exact(b, a, count.Options{}); got.Cmp(want) != 0 {
					b.Fatalf("got %v, want %v", got, want)
				}
			}
			b.ReportMetric(plain.Seconds(), "plain-s")
			b.ReportMetric(plain.Seconds()/b.Elapsed().Seconds()*float64(b.N), "times-faster")
		})
	}
}

func BenchmarkRandom35(b *testing.B) {
	for b.Loop() {
		exact(b, reference("random-35.csv"), count.Options{})
	}
}

func BenchmarkAll(b *testing.B) {
	for _, name := range []string{"lattice-12.csv", "random-12.csv", "random-35.csv"} {
		b.Run(name, func(b *testing.B) {
			const each = 5_000_000
			a := reference(name)
			for b.Loop() {
				n := 0
				for range count.All(b.Context(), a) {
					if n++; n == each {
						break
					}
				}
			}
			b.ReportMetric(each*float64(b.N)/b.Elapsed().Seconds(), "tessellations/s")
		})
	}
}

func BenchmarkEstimate200(b *testing.B) {
	a := random(200, 1)
	for b.Loop() {
		e, err := count.Estimate(b.Context(), a, 0, 1, count.Options{})
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(50*(e.High-e.Low)/e.Log10, "±%")
	}
}

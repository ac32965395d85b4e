package geom

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"
)

// lines draws lines on a small lattice, scaled and shifted so that ties are
// common and rounding is real.
func lines(t *rapid.T, n int) []Line {
	step := rapid.SampledFrom([]*big.Rat{big.NewRat(1, 1), big.NewRat(1, 10), big.NewRat(1, 3), big.NewRat(1, 1e15)}).Draw(t, "step")
	shift := big.NewRat(rapid.SampledFrom([]int64{0, 1, 6e6}).Draw(t, "shift"), 1)
	round := rapid.Bool().Draw(t, "round")
	coordinate := func() *big.Rat {
		x := big.NewRat(rapid.Int64Range(-3, 3).Draw(t, "x"), 1)
		return x.Add(shift, x.Mul(x, step))
	}
	var all []Line
	for range n {
		l := ThroughExact(Exact{coordinate(), coordinate()}, Exact{coordinate(), coordinate()})
		if round {
			l = Through(l.Points())
		}
		if !l.Valid() {
			t.Skip()
		}
		all = append(all, l)
	}
	return all
}

func TestPredicatesAgreeWithRationalArithmetic(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		all := lines(t, 3)
		l, m, n := all[0], all[1], all[2]
		if got, want := Turn(l, m), l.exactVector().det(m.exactVector()).Sign(); got != want {
			t.Fatalf("Turn = %d, want %d", got, want)
		}
		if Turn(l, m) == 0 || Turn(l, n) == 0 {
			return
		}
		p, q := CrossExact(l, m), CrossExact(l, n)
		d, gap := l.exactVector(), p.sub(q)
		want := gap.det(Exact{new(big.Rat).Neg(d.Y), d.X}).Sign()
		if Order(l, m, n) != want || Order(l.Reverse(), m.Reverse(), n) != -want {
			t.Fatalf("Order = %d, want %d", Order(l, m, n), want)
		}
		if rounded, _ := p.Round(); Cross(l, m).Sub(rounded).Norm() > 1e-12*rounded.Norm() {
			t.Fatalf("Cross = %v, want %v", Cross(l, m), rounded)
		}
	})
}

func TestFloatStageDecidesOrdinaryInputAndLeavesTies(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	line := func() Line {
		return Through(Point{5e5 + r.Float64(), 6e6 + r.Float64()}, Point{5e5 + r.Float64(), 6e6 + r.Float64()})
	}
	for range 1000 {
		if l, m, n := line(), line(), line(); turnRounded(l, m) == 0 || orderRounded(l, m, n) == 0 {
			t.Fatalf("the float stage left %v, %v, %v open", l, m, n)
		}
	}
	l, m := Through(Point{0, 0}, Point{3, 3}), Through(Point{0, 2}, Point{2, 0})
	n := Through(Point{1, 0}, Point{math.Nextafter(1, 2), 7})
	if orderRounded(l, m, n) != 0 || Order(l, m, n) != -1 {
		t.Errorf("a near tie: float stage %d, Order %d; want 0 and -1", orderRounded(l, m, n), Order(l, m, n))
	}
}

func TestPredicatesSurviveOverflowAndUnderflow(t *testing.T) {
	for _, s := range []float64{1e-300, 1e300} {
		l, m := Through(Point{0, 0}, Point{s, s}), Through(Point{0, s}, Point{s, 0})
		if Turn(l, m) != -1 || Side(l, Point{0, s}) != 1 || Cross(l, m) != (Point{s / 2, s / 2}) {
			t.Errorf("scale %g: Turn %d, Side %d, Cross %v", s, Turn(l, m), Side(l, Point{0, s}), Cross(l, m))
		}
	}
}

package count

import (
	"fmt"
	"math"
)

// Bounds holds what the paper says of N(k), the most tessellations that any k
// lines carry. Each figure is a decimal logarithm.
type Bounds struct {
	// Simple is the upper bound (4k)^k, from the tree of births and the murders.
	Simple float64 `json:"simple"`
	// Theorem is the upper bound in the proof of the main theorem: 64^k times
	// the largest (1 + y)^(k − y/4) for y from 0 to k − 1.
	Theorem float64 `json:"theorem"`
	// Grid is the lower bound (h + 1)^(k − h) with the best h. The grid of h
	// horizontal and k − h vertical lines carries at least that many.
	Grid       float64 `json:"grid"`
	Horizontal int     `json:"horizontal"` // h
	// Heuristic is √k^k, the paper's guess for typical lines. It is no bound.
	Heuristic float64 `json:"heuristic"`
}

const maxBoundLines = 1e15

// BoundsOn returns the bounds for k lines, from 1 to 10¹⁵.
func BoundsOn(k int) (Bounds, error) {
	if k < 1 || k > maxBoundLines {
		return Bounds{}, fmt.Errorf("the number of lines must be from 1 to %g, not %d", maxBoundLines, k)
	}
	n := float64(k)
	// Both maxima are of (n − x·c) log(1 + x), whose slope only falls.
	best := func(c float64) (x, value float64) {
		root := bisect(0, n-1, func(x float64) bool { return (n-x*c)/(1+x) > c*math.Log1p(x) })
		for _, y := range []float64{math.Floor(root), math.Ceil(root)} {
			if v := (n - y*c) * math.Log10(1+y); v > value {
				x, value = y, v
			}
		}
		return x, value
	}
	_, trees := best(0.25)
	h, grid := best(1)
	return Bounds{
		Simple: n * math.Log10(4*n), Theorem: n*math.Log10(64) + trees,
		Grid: grid, Horizontal: int(h), Heuristic: n / 2 * math.Log10(n),
	}, nil
}

// bisect returns the least number in a range at which a condition, which holds
// only up to some point, fails. If it never does, that is the range's end.
func bisect(low, high float64, holds func(float64) bool) float64 {
	for range 200 {
		if middle := low + (high-low)/2; holds(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// ConstantBound returns log₁₀ log₁₀ of the paper's bound on the normalising
// constant Z of any model with H ≥ 0: the series Σ e^(−τ) τ^k/k! · N(k), with
// the smaller upper bound on N(k) in each term. Two logarithms are needed, since
// for τ over 1/(4e) the bound has some e^(256τ) digits.
func ConstantBound(tau float64) (float64, error) {
	if !(tau > 0 && tau <= 1e12) {
		return 0, fmt.Errorf("tau must be a positive number up to 1e12, not %g", tau)
	}
	simple := math.Log(4 * math.E * tau)
	if simple < 0 {
		// Σ k^k x^k/k! = 1/(1 − T), where T = x e^T is the tree function.
		ratio := bisect(1, math.E, func(r float64) bool { return r < math.Exp(4*tau*r) })
		return math.Log10((-tau - math.Log1p(-4*tau*ratio)) / math.Ln10), nil
	}
	// As k! ≥ (k/e)^k, term k is at most exp(k·rate). The theorem's best y has
	// 4k + 1 = u(1 + ln u), with u = 1 + y, so ln u can stand for k. The u/k in
	// its bound is (4 + 1/k)/(1 + ln u), and ln u · (1 − u)/(4k) follows from it.
	lnK := func(lnU float64) float64 { return lnU + math.Log((1+lnU-math.Exp(-lnU))/4) }
	rate := func(lnU float64) float64 {
		share := (4 + math.Exp(-lnK(lnU))) / (1 + lnU)
		return min(simple, math.Log(64*math.E*tau*share)+lnU*math.Expm1(-lnU)*share/4)
	}
	// Past last, terms are under e^(−k). Before it, none passes the largest.
	last := bisect(2, 1024*tau, func(lnU float64) bool { return rate(lnU) > -1 })
	zero := bisect(2, last, func(lnU float64) bool { return rate(lnU) > 0 })
	lnPeak := func(lnU float64) float64 { return lnK(lnU) + math.Log(max(rate(lnU), 0)) }
	const nudge = 1e-3
	peak := lnPeak(bisect(2, zero, func(lnU float64) bool { return lnPeak(lnU+nudge) > lnPeak(lnU-nudge) })) + 2*nudge
	terms := math.Log(lnK(last) + 1)
	return (max(peak, terms) + math.Log1p(math.Exp(-math.Abs(peak-terms))) - math.Log(math.Ln10)) / math.Ln10, nil
}

package count_test

import (
	"math/big"
	"slices"

	"github.com/ttess/ttess/geom"
)

// bruteForce counts from the definition, with fractions and no sweep. It tries
// every segment between two points where a line meets something, and demands
// that each point which segments touch is a T, or a lone end on the boundary.
func bruteForce(domain *geom.Domain, lines []geom.Line) int {
	type point struct {
		at       geom.Exact
		boundary bool
	}
	var points []point
	stops := make([][]int, len(lines))
	for i, l := range lines {
		for _, m := range slices.Concat(lines, domain.Sides()) {
			if geom.Turn(l, m) == 0 {
				continue
			}
			p, least := geom.CrossExact(l, m), 1
			for _, side := range domain.Sides() {
				least = min(least, sideOf(side, p))
			}
			if least < 0 {
				continue
			}
			id := slices.IndexFunc(points, func(q point) bool { return compare(q.at, p) == 0 })
			if id < 0 {
				id, points = len(points), append(points, point{p, least == 0})
			}
			if !slices.Contains(stops[i], id) {
				stops[i] = append(stops[i], id)
			}
		}
		slices.SortFunc(stops[i], func(a, b int) int { return compare(points[a].at, points[b].at) })
	}
	ends, passes := make([]int, len(points)), make([]int, len(points))
	var place func(i int) int
	place = func(i int) (total int) {
		for id, p := range points {
			if ends[id] > 1 || passes[id] > 1 || i == len(lines) && !p.boundary && ends[id] > passes[id] {
				return 0
			}
		}
		if i == len(lines) {
			return 1
		}
		for to := range stops[i] {
			for from := range to {
				mark := func(by int) {
					ends[stops[i][from]] += by
					ends[stops[i][to]] += by
					for _, id := range stops[i][from+1 : to] {
						passes[id] += by
					}
				}
				mark(1)
				total += place(i + 1)
				mark(-1)
			}
		}
		return total
	}
	return place(0)
}

func compare(p, q geom.Exact) int {
	if c := p.X.Cmp(q.X); c != 0 {
		return c
	}
	return p.Y.Cmp(q.Y)
}

func sideOf(l geom.Line, p geom.Exact) int {
	a, b := l.ExactPoints()
	product := func(u, v, w, x *big.Rat) *big.Rat {
		return new(big.Rat).Mul(new(big.Rat).Sub(u, v), new(big.Rat).Sub(w, x))
	}
	return product(b.X, a.X, p.Y, a.Y).Cmp(product(b.Y, a.Y, p.X, a.X))
}

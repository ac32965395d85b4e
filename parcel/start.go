package parcel

import (
	"context"
	"math"

	"github.com/ttess/ttess/geom"
)

// start cuts the domain again and again, until a cell holds about one parcel. Of
// some lines that part a cell's parcels fairly, it takes the one that cuts them least.
func (a *annealer) start(ctx context.Context, domain *geom.Domain) error {
	const candidates, fairShare = 30, 0.15
	whole := cell{area: domain.Area()}
	for i, t := range a.targets {
		whole.shares = append(whole.shares, share{int32(i), t.area})
	}
	whole.weigh(a.targets)
	a.cells = []cell{whole}
	for waiting := []int32{0}; len(waiting) > 0; {
		number := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		parcels, _ := a.holds(&a.cells[number])
		best, split, parts := math.Inf(-1), a.split, [2]cell{}
		for try := 0; try < candidates && parcels > 1.5; try++ {
			if err := ctx.Err(); err != nil {
				return err
			}
			if !a.proposeSplit(number) {
				continue
			}
			left, wholeLeft := a.holds(&a.trials[0])
			right, wholeRight := a.holds(&a.trials[1])
			// A cut that is not fair serves if there is no other.
			if worth := wholeLeft + wholeRight - parcels*max(fairShare-min(left, right)/parcels, 0)*10; min(left, right) > 0.3 && worth > best {
				best, split = worth, a.split
				parts[0], parts[1], a.trials[0], a.trials[1] = a.trials[0], a.trials[1], parts[0], parts[1]
			}
		}
		if !math.IsInf(best, -1) {
			a.trials[0], a.trials[1] = parts[0], parts[1]
			numbers := split.Apply(a.mesh)
			a.keep(numbers)
			waiting = append(waiting, numbers[:]...)
		}
	}
	return nil
}

// holds returns the sum of the parts of parcels in a cell, and of their squares.
func (a *annealer) holds(c *cell) (parts, squares float64) {
	for _, s := range c.shares {
		part := s.area / a.targets[s.target].area
		parts, squares = parts+part, squares+part*part
	}
	return parts, squares
}

package parcel

import (
	"math"
	"math/rand/v2"

	"github.com/ttess/ttess/geom"
)

// The energy of a cell is cellCost, less weight × IoU² summed over the parcels. So
// it costs as much to cut a parcel in two as to join two. All settings are ratios
// to the parcels' own sizes, and are the same for every map.
const (
	cellCost = 0.13
	// A parcel's weight is its area to this power, over the mean of that. At 1, as
	// in the score, small parcels would lose their cells.
	weightPower = 0.45
	// Land that no parcel covers counts in the union at emptyWeight, once it passes
	// roadShare of the parcel. So a village gets a cell, and a road does not.
	emptyWeight, roadShare = 0.4, 0.15
	// Outlines are simplified to this share of the root of their area.
	detail = 0.025
	// A vertex costs up to sharpCost if it is not square, so that the parcels'
	// bays do not grow spikes.
	sharpCost = 0.15
)

// sharpness returns the energy of a vertex, given its cosine and sine.
func sharpness(angle geom.Point) float64 { return sharpCost * (1 - math.Abs(angle.Y)) }

// A target is a parcel as the annealing sees it.
type target struct {
	shape
	weight float64
}

func newTargets(shapes []shape) []target {
	targets, total := make([]target, len(shapes)), 0.0
	for i, s := range shapes {
		perimeter := 0.0
		for _, ring := range s.rings {
			perimeter += ring.Perimeter()
		}
		var rings []geom.Polygon
		for _, ring := range s.rings {
			// A strip must keep its width.
			if ring = simplify(ring, detail*min(math.Sqrt(s.area), 8*s.area/perimeter)); len(ring) >= 3 {
				rings = append(rings, ring)
			}
		}
		if plain := newShape(rings); math.Abs(plain.area/s.area-1) < 0.2 {
			s = plain
		}
		targets[i] = target{s, math.Pow(s.area, weightPower)}
		total += targets[i].weight
	}
	for i := range targets {
		targets[i].weight *= float64(len(targets)) / total
	}
	return targets
}

// line returns a point and a vector of a line that may bound the parcel: mostly
// along an edge, the longer of two, and else across a bend or a bay.
func (t *target) line(random *rand.Rand) (at, way geom.Point) {
	ring := t.rings[random.IntN(len(t.rings))]
	for range 2 {
		i, skip := random.IntN(len(ring)), 1
		if len(ring) > 4 && random.IntN(3) == 0 {
			skip = 2 + random.IntN(len(ring)/3)
		}
		if chord := ring[(i+skip)%len(ring)].Sub(ring[i]); chord.Norm() > way.Norm() {
			at, way = ring[i], chord
		}
	}
	// Lines through the very vertices would meet in points that are no T.
	jitter := func() geom.Point {
		return geom.Point{X: random.NormFloat64(), Y: random.NormFloat64()}.Scale(0.005 * math.Sqrt(t.area))
	}
	return at.Add(jitter()), way.Add(jitter())
}

// A share is the area of one parcel in a cell.
type share struct {
	target int32
	area   float64
}

// A cell is what the annealing knows of a cell of the mesh.
type cell struct {
	shares       []share
	area, energy float64
}

func (c *cell) weigh(targets []target) {
	covered := 0.0
	for _, s := range c.shares {
		covered += s.area
	}
	c.energy = cellCost
	for _, s := range c.shares {
		t := &targets[s.target]
		iou := s.area / (t.area + covered - s.area + emptyWeight*max(c.area-covered-roadShare*t.area, 0))
		c.energy -= t.weight * iou * iou
	}
}

// add adds a multiple of another cell's area and shares, and drops those that vanish.
func (c *cell) add(other *cell, times float64, targets []target, scratch []float64) {
	c.area += times * other.area
	for _, s := range other.shares {
		scratch[s.target] = times * s.area
	}
	kept := c.shares[:0]
	for _, s := range c.shares {
		if s.area += scratch[s.target]; s.area > leastShare*targets[s.target].area {
			kept = append(kept, s)
		}
		scratch[s.target] = 0
	}
	for _, s := range other.shares {
		if scratch[s.target] > 0 {
			kept = append(kept, share{s.target, scratch[s.target]})
		}
		scratch[s.target] = 0
	}
	c.shares = kept
}

// leastShare is the part of a parcel below which a cell forgets it.
const leastShare = 1e-7

package grow

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/measure"
)

// Gilbert is Gilbert's model of cracks. They start together at Poisson seeds in
// the domain, and grow both ways at one speed. Each end stops where it meets a
// crack or the boundary. With two perpendicular directions it is Mackisack and
// Miles's rectangular model.
type Gilbert struct {
	Seeds      float64 // their mean number per unit area
	Directions []measure.Direction
}

func (m Gilbert) String() string { return describe("gilbert", m.lines(), "seeds-per-area=%g", m.Seeds) }

// MeanCells returns one more than the mean number of seeds.
func (m Gilbert) MeanCells(domain *geom.Domain) float64 { return 1 + m.Seeds*domain.Area() }

func (m Gilbert) lines() measure.Lines { return measure.Lines{Directions: m.Directions} }
func (m Gilbert) validate() error      { return checkPositive("density of seeds", m.Seeds) }

func (m Gilbert) sized(domain *geom.Domain, cells float64) Model {
	m.Seeds = max(cells-1, leastSegments) / domain.Area()
	return m
}

func (m Gilbert) grow(g *growth) (Sample, error) {
	n := int(distuv.Poisson{Lambda: m.Seeds * g.domain.Area(), Src: g.random}.Rand())
	// A thin domain holds its seeds in a row, further apart than their density says.
	spacing := max(math.Sqrt(g.domain.Area()/float64(n+1)), g.radius/float64(n+1))
	seeds := sow(g, n, spacing)
	tips, err := crack(g, seeds, spacing)
	if err != nil {
		return Sample{}, err
	}
	segments := make([]ttess.Segment, n)
	for i, seed := range seeds {
		segments[i] = ttess.Segment{Line: g.line(seed), Start: int(tips[2*i+1].host), End: int(tips[2*i].host)}
	}
	t, err := ttess.New(g.domain, segments)
	return Sample{Tessellation: t}, err
}

// sow returns n uniform seeds with their directions. They are sorted into rows,
// so that neighbours are near in memory too.
func sow(g *growth, n int, spacing float64) []ray {
	apex, fan, area := g.corners[0], make([]float64, len(g.corners)-2), 0.0
	for i := range fan {
		area += geom.Polygon{apex, g.corners[i+1], g.corners[i+2]}.Area()
		fan[i] = area
	}
	seeds := make([]ray, n)
	for i := range seeds {
		triangle, _ := slices.BinarySearch(fan, area*g.random.Float64())
		u, v := g.random.Float64(), g.random.Float64()
		if u+v > 1 {
			u, v = 1-u, 1-v
		}
		at := apex.Add(g.corners[triangle+1].Sub(apex).Scale(u)).Add(g.corners[triangle+2].Sub(apex).Scale(v))
		seeds[i] = ray{at, g.lines.Direction()}
	}
	rows := 1 / (4 * spacing)
	slices.SortFunc(seeds, func(a, b ray) int {
		if order := cmp.Compare(math.Floor(a.from.Y*rows), math.Floor(b.from.Y*rows)); order != 0 {
			return order
		}
		return cmp.Compare(a.from.X, b.from.X)
	})
	return seeds
}

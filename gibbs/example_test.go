package gibbs_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/gibbs"
)

func ExampleSimulate() {
	domain, _ := geom.Rectangle(1000, 600)
	start, _ := ttess.New(domain, nil)
	model := gibbs.Fields(domain.Area() / 40)
	control := gibbs.Control{Cells: 40, Samples: 3, Seed: 1}
	report, err := gibbs.Simulate(context.Background(), model, start, control, func(s gibbs.Sample) error {
		fmt.Println("sample", s.Number, "has even areas:", s.Tessellation.Stats().AreaCV < 0.5)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("settled:", report.Settled)
	// Output:
	// sample 1 has even areas: true
	// sample 2 has even areas: true
	// sample 3 has even areas: true
	// settled: true
}

// triangles counts the three-sided cells.
type triangles struct{}

func (triangles) Name() string                    { return "triangles" }
func (triangles) Growth() (down, up gibbs.Growth) { return gibbs.Linear, gibbs.Linear }

func (triangles) Cell(corners geom.Polygon) float64 {
	if len(corners) == 3 {
		return 1
	}
	return 0
}

func ExampleCellTerm() {
	domain, _ := geom.Rectangle(1, 1)
	start, _ := ttess.New(domain, nil)
	model := gibbs.Model{Intensity: 3, Terms: []gibbs.Weighted{{Term: triangles{}, Weight: 30}}}
	chain, err := gibbs.NewChain(model, start, gibbs.Classic, 1)
	if err != nil {
		log.Fatal(err)
	}
	if err := chain.Run(context.Background(), 100_000); err != nil {
		log.Fatal(err)
	}
	t, _ := chain.Tessellation()
	count := 0.0
	for _, cell := range t.Cells() {
		count += triangles{}.Cell(cell.Corners())
	}
	fmt.Println(t.Len() > 10, count)
	// Output: true 0
}

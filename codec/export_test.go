package codec

import (
	"math"
	"testing"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/gibbs"
)

// Simulated returns a state of the CRTT's chain with some k segments, or more.
func Simulated(t testing.TB, k int, seed uint64) *ttess.Tessellation {
	empty := must(ttess.New(must(geom.Rectangle(1, 1)), nil))
	chain := must(gibbs.NewChain(gibbs.Model{Intensity: math.Sqrt(float64(k) / 13)}, empty, gibbs.Classic, seed))
	for sweeps := 0; sweeps < 50 || chain.Cells() <= k; sweeps++ {
		if err := chain.Run(t.Context(), int64(k)); err != nil {
			t.Fatal(err)
		}
	}
	return must(chain.Tessellation())
}

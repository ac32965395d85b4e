package dense

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheKernelsEqualTheirPortableTwins(t *testing.T) {
	if fastest() == &portable {
		t.Skip("this processor uses the portable kernels")
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		c := comb{run: 1 + random.IntN(30), teeth: 1 + random.IntN(4)}
		c.stride = c.run + random.IntN(5)
		gap, mask, sparse := c.span()+random.IntN(3), random.Uint64(), random.IntN(c.span())
		start := make([]uint64, 9*gap)
		for i := range start {
			start[i] = random.Uint64()
		}
		var results [2][]uint64
		for i, k := range []*kernels{fastest(), &portable} {
			w := slices.Clone(start)
			k.cross(w, gap, 3*gap, c)
			k.add(w, w, w[gap:], c)
			k.add(w[2*gap:], w[4*gap:], w[5*gap:], c)
			k.move(w[6*gap:], w[7*gap:], mask, c)
			k.carry(w[8*gap:], w[3*gap:], c)
			one := make([]uint64, gap)
			one[sparse] = mask
			results[i] = append(w, k.or(one, c))
		}
		if !slices.Equal(results[0], results[1]) {
			t.Fatalf("they differ on %+v", c)
		}
	}
}

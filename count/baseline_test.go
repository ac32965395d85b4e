package count_test

import (
	"math/big"
	"math/bits"
)

type uint128 struct{ lo, hi uint64 }

func (a uint128) add(b uint128) uint128 {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	hi, _ := bits.Add64(a.hi, b.hi, carry)
	return uint128{lo, hi}
}

// plainGrid counts the tessellations on a grid by a plain sweep, on one thread,
// with a dense table of 128-bit entries. An index has a digit in base 3 for each
// vertical line, and a top one for the row: 0 unborn, 1 alive, 2 dead.
func plainGrid(rows, columns int) *big.Int {
	size := 1
	for range columns {
		size *= 3
	}
	table := make([]uint128, 3*size)
	unborn, alive, dead := table[:size], table[size:2*size], table[2*size:]
	table[0].lo = 1
	for stride := 1; stride < size; stride *= 3 {
		copy(table[stride:], table[:stride])
	}
	for range rows {
		copy(alive, unborn)
		clear(dead)
		for stride := 1; stride < size; stride *= 3 {
			for block := 0; block < size; block += 3 * stride {
				for i := block; i < block+stride; i++ {
					both := alive[i+stride]
					alive[i+2*stride] = alive[i+2*stride].add(both)
					dead[i+stride] = dead[i+stride].add(both)
					alive[i+stride] = alive[i].add(unborn[i+stride])
				}
			}
		}
		for i := range unborn {
			unborn[i] = alive[i].add(dead[i])
		}
	}
	for stride := size / 3; stride > 0; stride /= 3 {
		for i := range stride {
			table[i] = table[i+stride].add(table[i+2*stride])
		}
	}
	count := new(big.Int).SetUint64(table[0].hi)
	return count.Lsh(count, 64).Add(count, new(big.Int).SetUint64(table[0].lo))
}

package dense

// A comb is teeth runs of run words each, whose starts are stride apart.
type comb struct{ run, teeth, stride int }

// span returns how many words the comb reaches over.
func (c comb) span() int { return (c.teeth-1)*c.stride + c.run }

// kernels holds the loops over a comb. The combs of two arguments are the same
// words, or share none.
type kernels struct {
	// cross applies the rule of two lines, whose digits are worth l and m.
	cross func(words []uint64, l, m int, c comb)
	// add sets target to a + b.
	add func(target, a, b []uint64, c comb)
	// move sets target to source & mask.
	move func(target, source []uint64, mask uint64, c comb)
	// carry moves what low holds beyond a limb to high.
	carry func(low, high []uint64, c comb)
	// or returns the OR of the words.
	or func(words []uint64, c comb) uint64
}

var portable = kernels{
	cross: func(words []uint64, l, m int, c comb) {
		for tooth := range c.teeth {
			w := words[tooth*c.stride:]
			both := w[l+m:][:c.run]
			onlyL, onlyM, deadM, deadL := w[l:][:c.run], w[m:][:c.run], w[l+2*m:][:c.run], w[2*l+m:][:c.run]
			for i, x := range both {
				deadM[i] += x
				deadL[i] += x
				both[i] = onlyL[i] + onlyM[i]
			}
		}
	},
	add: func(target, a, b []uint64, c comb) {
		for tooth := range c.teeth {
			at := tooth * c.stride
			target, b := target[at:][:c.run], b[at:][:c.run]
			for i, x := range a[at:][:c.run] {
				target[i] = x + b[i]
			}
		}
	},
	move: func(target, source []uint64, mask uint64, c comb) {
		for tooth := range c.teeth {
			at := tooth * c.stride
			target := target[at:][:c.run]
			for i, x := range source[at:][:c.run] {
				target[i] = x & mask
			}
		}
	},
	carry: func(low, high []uint64, c comb) {
		for tooth := range c.teeth {
			at := tooth * c.stride
			low, high := low[at:][:c.run], high[at:][:c.run]
			for i, x := range low {
				low[i] = x & (1<<limbBits - 1)
				high[i] += x >> limbBits
			}
		}
	},
	or: func(words []uint64, c comb) (all uint64) {
		for tooth := range c.teeth {
			for _, x := range words[tooth*c.stride:][:c.run] {
				all |= x
			}
		}
		return all
	},
}

//go:build !purego

package dense

import "golang.org/x/sys/cpu"

func fastest() *kernels {
	if cpu.X86.HasAVX2 {
		return &avx2
	}
	return &portable
}

// first returns the address of a comb, having checked its bounds.
func first(words []uint64, c comb) *uint64 { return &words[:c.span():len(words)][0] }

var avx2 = kernels{
	cross: func(w []uint64, l, m int, c comb) {
		crossAVX2(c, first(w[l+m:], c), first(w[l:], c), first(w[m:], c), first(w[l+2*m:], c), first(w[2*l+m:], c))
	},
	add: func(target, a, b []uint64, c comb) { addAVX2(c, first(target, c), first(a, c), first(b, c)) },
	move: func(target, source []uint64, mask uint64, c comb) {
		moveAVX2(c, first(target, c), first(source, c), mask)
	},
	carry: func(low, high []uint64, c comb) { carryAVX2(c, first(low, c), first(high, c)) },
	or:    func(words []uint64, c comb) uint64 { return orAVX2(c, first(words, c)) },
}

//go:noescape
func crossAVX2(c comb, both, onlyL, onlyM, deadM, deadL *uint64)

//go:noescape
func addAVX2(c comb, target, a, b *uint64)

//go:noescape
func moveAVX2(c comb, target, source *uint64, mask uint64)

//go:noescape
func carryAVX2(c comb, low, high *uint64)

//go:noescape
func orAVX2(c comb, words *uint64) uint64

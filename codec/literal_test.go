package codec

import (
	"math"
	"slices"
)

// This file is the paper's four algorithms, line for line, over the list of all
// crossroads. A time is an index in that list. The boundary is line k.

type meeting struct{ l1, l2 int }

const never = math.MaxInt // the paper's time 1

type proto struct{ xb, xd []int }

func (P proto) clone() proto { return proto{slices.Clone(P.xb), slices.Clone(P.xd)} }

func (P proto) inside(l, c int) bool { return P.xb[l] < c && c < P.xd[l] }

// withBirths returns a prototessellation whose deaths are at the maximum.
func withBirths(xb []int) proto {
	return proto{append(slices.Clone(xb), -1), slices.Repeat([]int{never}, len(xb)+1)}
}

func algorithm1(C []meeting, xb, M []int) proto {
	P, M := withBirths(xb), slices.Clone(M)
	for c, at := range C {
		if l1, l2 := at.l1, at.l2; P.inside(l1, c) && P.inside(l2, c) {
			if M[l1] == 0 {
				P.xd[l1] = c
				M[l2]--
			} else {
				P.xd[l2] = c
				M[l1]--
			}
		}
	}
	return P
}

// algorithm2 calls look after initialisation and after every pass.
func algorithm2(C []meeting, U0 []bool, xb, V, OT []int, look func(s stage, P proto, U []bool)) proto {
	P, V, U := withBirths(xb), slices.Clone(V), slices.Clone(U0)
	for l := range U {
		if U[l] {
			P.xb[l] = never
		}
	}
	for c, at := range C {
		switch l1, l2 := at.l1, at.l2; {
		case P.xb[l1] == c && P.xb[l2] > c:
			P.xb[l2] = c
		case P.xb[l2] == c && P.xb[l1] > c:
			P.xb[l1] = c
		case !P.inside(l1, c) || !P.inside(l2, c):
		case V[l1] == 0:
			if P.xd[l1] = c; V[l2] == 0 {
				P.xd[l2] = c
			} else {
				V[l2]--
			}
		default:
			V[l1]--
			P.xd[l2] = c
		}
	}
	look(initialised, P, U)
	for cuts := true; cuts; {
		algorithm3(C, P, U)
		look(sought, P, U)
		cuts = algorithm4(C, P, U0, OT, U)
		look(cut, P, U)
	}
	return P
}

func algorithm3(C []meeting, P proto, U []bool) {
	for c, at := range slices.Backward(C) {
		for _, at := range []meeting{at, {at.l2, at.l1}} {
			if l1, l2 := at.l1, at.l2; U[l1] && P.xb[l1] > c && P.inside(l2, c) {
				P.xb[l1], U[l1] = c, false
			}
		}
	}
}

func algorithm4(C []meeting, P proto, U0 []bool, OT []int, U []bool) (cuts bool) {
	O := make([]int, len(OT))
	for c, at := range C {
		l1, l2 := at.l1, at.l2
		if !U0[l1] || P.xb[l1] != c {
			l1, l2 = l2, l1
		}
		if U0[l1] && P.xb[l1] == c {
			if O[l2]++; O[l2] == OT[l2]+1 {
				P.xd[l2], cuts = c, true
			}
			if O[l2] > OT[l2] {
				U[l1] = true
			}
		}
	}
	return cuts
}

// The codes, from their definitions.

func partner(C []meeting, c, l int) int { return C[c].l1 + C[c].l2 - l }

func murdersIn(C []meeting, P proto) []int {
	M := make([]int, len(P.xd))
	for m, c := range P.xd[:len(M)-1] {
		if l := partner(C, c, m); c < P.xd[l] {
			M[l]++
		}
	}
	return M
}

func orphanChildrenIn(C []meeting, T proto, U0 []bool) []int {
	O := make([]int, len(U0))
	for m, orphan := range U0 {
		if orphan {
			O[partner(C, T.xb[m], m)]++
		}
	}
	return O
}

// firstChild returns the first line born on l, or −1.
func firstChild(C []meeting, T proto, l int) int {
	for c, at := range C {
		if m := partner(C, c, l); (at.l1 == l || at.l2 == l) && T.xb[m] == c {
			return m
		}
	}
	return -1
}

// virtualOf returns P(U0).
func virtualOf(C []meeting, T proto, U0 []bool) proto {
	k := len(U0) - 1
	P := withBirths(T.xb[:k])
	for l := range k {
		if U0[l] {
			P.xb[l] = T.xb[firstChild(C, T, l)]
		}
	}
	for c, at := range C {
		for _, at := range []meeting{at, {at.l2, at.l1}} {
			if l, m := at.l1, at.l2; P.xd[l] == never && P.xd[m] >= c && c >= T.xd[l] && c >= P.xb[m] {
				P.xd[l] = c
			}
		}
	}
	return P
}

// orphanSets yields every set that meets the paper's requirement.
func orphanSets(C []meeting, T proto) func(func([]bool) bool) {
	return func(yield func([]bool) bool) {
		k := len(T.xb) - 1
		first, inner := make([]int, k), 0
		for l := range first {
			if first[l] = firstChild(C, T, l); first[l] >= 0 {
				inner |= 1 << l
			}
		}
		for set := inner; ; set = (set - 1) & inner {
			U0, allowed := make([]bool, k+1), true
			for l := range k {
				U0[l] = set>>l&1 == 1
				allowed = allowed && (!U0[l] || set>>first[l]&1 == 0)
			}
			if allowed && !yield(U0) || set == 0 {
				return
			}
		}
	}
}

func members(set []bool) []int {
	list := []int{}
	for l, in := range set {
		if in {
			list = append(list, l)
		}
	}
	return list
}

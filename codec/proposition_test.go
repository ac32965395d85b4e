package codec

import (
	"fmt"
	"slices"
)

// checkFacts returns the first claim of the paper's proposition that fails for
// P, after a stage. T is the true tessellation, and earlier is P a pass before.
func checkFacts(C []meeting, T, earlier, P proto, U []bool, s stage) error {
	k := len(T.xb) - 1
	for c, at := range C {
		if at.l2 != k && P.inside(at.l1, c) && P.inside(at.l2, c) {
			return fmt.Errorf("no crossing: lines %d and %d", at.l1, at.l2)
		}
	}
	for l := range k {
		born := P.xb[l]
		parent := partner(C, born, l)
		for _, fact := range []struct {
			name  string
			holds bool
		}{
			{"late deaths", P.xd[l] >= T.xd[l]},
			{"late births", born >= T.xb[l]},
			{"an unknown parent means a strictly late birth", !U[l] || born > T.xb[l]},
			{"birth before the true death", born < T.xd[l]},
			{"a child before the true death is real", P.xb[parent] >= born || born >= T.xd[parent] || born == T.xb[l]},
			{"times decrease", born <= earlier.xb[l] && P.xd[l] <= earlier.xd[l]},
			{"born inside a segment after parent-seeking", s != sought || P.inside(parent, born) && !U[l]},
		} {
			if !fact.holds {
				return fmt.Errorf("%s: line %d", fact.name, l)
			}
		}
	}
	return nil
}

// checkEnd is the paper's lemma on the output: each line has as many children as in T.
func checkEnd(C []meeting, T, P proto) error {
	all := append(slices.Repeat([]bool{true}, len(T.xb)-1), false)
	if got, want := orphanChildrenIn(C, P, all), orphanChildrenIn(C, T, all); !slices.Equal(got, want) {
		return fmt.Errorf("the lines have %v children, not %v", got, want)
	}
	return nil
}

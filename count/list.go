package count

import (
	"context"
	"iter"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/arrangement"
	"github.com/ttess/ttess/count/internal/network"
)

// All yields every tessellation on the lines of an arrangement once, in a fixed
// order, with segment i on line i. Its memory does not grow with their number,
// so it also serves to take the first few of a vast set. It ends early, with no
// other sign, if the context does.
func All(ctx context.Context, a *arrangement.Arrangement) iter.Seq[*ttess.Tessellation] {
	return func(yield func(*ttess.Tessellation) bool) {
		if barrenGroup(ctx, a) != nil {
			return
		}
		n := network.Straight(a)
		for ends := range n.Paths(ctx) {
			if !yield(n.Tessellation(ends)) {
				return
			}
		}
	}
}

package count

import (
	"context"
	"time"

	"github.com/ttess/ttess/arrangement"
	"github.com/ttess/ttess/geom"
)

// barrenGroup returns some lines that meet no others and carry no tessellation,
// so that the whole set carries none. A sweep would learn that only on reaching
// them. It returns nil if it finds no such group quickly.
func barrenGroup(ctx context.Context, a *arrangement.Arrangement) *arrangement.Arrangement {
	seen := make([]bool, a.Len())
	for first := range seen {
		if seen[first] {
			continue
		}
		seen[first] = true
		var lines []geom.Line
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			lines = append(lines, a.Line(queue[0]))
			for _, c := range a.Along(queue[0]) {
				for _, l := range a.Crossroad(c).Lines {
					if !seen[l] {
						seen[l], queue = true, append(queue, l)
					}
				}
			}
		}
		const mostLines = 100
		if len(lines) == 1 || len(lines) == a.Len() || len(lines) > mostLines {
			continue
		}
		group, _ := arrangement.New(a.Domain(), lines) // they were accepted before
		if n, err := Exact(ctx, group, Options{MaxTime: 20 * time.Millisecond}); err == nil && n.Sign() == 0 {
			return group
		}
	}
	return nil
}

package parcel

import (
	"context"
	"math"

	"github.com/peterstace/simplefeatures/rtree"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/geom"
)

// exactScore is the least score of a map that is a tessellation up to rounding.
const exactScore = 0.98

// recoverExactly returns the tessellation whose cells the parcels are, or nil. The
// rounding is not known, so it tries tolerances from the finest up.
func recoverExactly(ctx context.Context, s *survey) *ttess.Tessellation {
	area := 0.0
	for i, parcel := range s.parcels {
		if area += s.shapes[i].area; len(parcel) != 1 || len(parcel[0]) != 1 {
			return nil
		}
	}
	if math.Abs(area/s.domain.Area()-1) > 1-exactScore {
		return nil
	}
	lo, hi := s.domain.Corners().Bounds()
	coarsest := 0.02 * math.Sqrt(area/float64(len(s.parcels)))
	for tolerance := 0x1p-43 * max(-lo.X, -lo.Y, hi.X, hi.Y); tolerance < coarsest && ctx.Err() == nil; tolerance *= 2 {
		r := recovery{tolerance: tolerance}
		if !r.findSides(s.parcels) {
			continue
		}
		r.joinSides()
		segments := r.segments()
		if len(segments) != len(s.parcels)-1 {
			continue
		}
		if t, err := ttess.New(s.domain, segments); err == nil && s.fit(t).Score >= exactScore {
			return t
		}
	}
	return nil
}

// A recovery gathers the cells' sides into segments.
type recovery struct {
	tolerance float64
	sides     []side
}

type side struct {
	from, to       geom.Point
	previous, next int  // in its cell
	root           int  // of its segment, in a union–find forest
	faced          bool // whether another cell's side lies along it
}

// findSides reports false unless every parcel is convex.
func (r *recovery) findSides(parcels []Parcel) bool {
	for _, parcel := range parcels {
		corners := simplify(parcel[0][0], r.tolerance)
		n, first := len(corners), len(r.sides)
		if n < 3 {
			return false
		}
		for i, p := range corners {
			q := corners[(i+1)%n]
			if q.Sub(p).Det(corners[(i+2)%n].Sub(q)) <= 0 {
				return false
			}
			r.sides = append(r.sides, side{from: p, to: q, previous: first + (i+n-1)%n, next: first + (i+1)%n, root: first + i})
		}
	}
	return true
}

func (r *recovery) find(i int) int {
	for r.sides[i].root != i {
		r.sides[i].root = r.sides[r.sides[i].root].root
		i = r.sides[i].root
	}
	return i
}

// joinSides puts two sides in one segment if they face each other along a line.
// The two banks of a segment overlap from end to end.
func (r *recovery) joinSides() {
	box := func(i int) rtree.Box { return boxOf(geom.Polygon{r.sides[i].from, r.sides[i].to}, r.tolerance) }
	index := newIndex(len(r.sides), box)
	for i := range r.sides {
		long := &r.sides[i]
		way := long.to.Sub(long.from)
		length := way.Norm()
		way = way.Scale(1 / length)
		index.meeting(box(i), func(j int) {
			short := &r.sides[j]
			p, q := short.from.Sub(long.from), short.to.Sub(long.from)
			along := way.Dot(p) - way.Dot(q)
			if along > 0 && q.Sub(p).Norm() <= length*(1+1e-9) && max(math.Abs(way.Det(p)), math.Abs(way.Det(q))) < min(2*r.tolerance, along/2) &&
				way.Dot(p) > -r.tolerance && way.Dot(q) < length+r.tolerance {
				r.sides[r.find(i)].root, long.faced, short.faced = r.find(j), true, true
			}
		})
	}
}

// segments fits a line to each group of sides that face others. The rest are the boundary.
func (r *recovery) segments() []ttess.Segment {
	var groups [][]*side
	numbers := map[int]int{}
	for i := range r.sides {
		if !r.sides[i].faced {
			continue
		}
		number, seen := numbers[r.find(i)]
		if !seen {
			number, groups = len(groups), append(groups, nil)
			numbers[r.find(i)] = number
		}
		groups[number] = append(groups[number], &r.sides[i])
	}
	host := func(i int) int {
		if !r.sides[i].faced {
			return ttess.Boundary
		}
		return numbers[r.find(i)]
	}
	segments := make([]ttess.Segment, len(groups))
	for i, group := range groups {
		centre, way := fitLine(group)
		first, last, s := math.Inf(1), math.Inf(-1), &segments[i]
		for _, side := range group {
			// At a segment's end, the next side of either cell lies along its host.
			for end, p := range [2]geom.Point{side.from, side.to} {
				at, neighbour := p.Sub(centre).Dot(way), [2]int{side.previous, side.next}[end]
				if at < first {
					first, s.Start = at, host(neighbour)
				}
				if at > last {
					last, s.End = at, host(neighbour)
				}
			}
		}
		s.Line = geom.Through(centre.Add(way.Scale(first)), centre.Add(way.Scale(last)))
	}
	return segments
}

// fitLine returns a point and the direction of the line nearest to the ends of
// some sides. A line along an axis comes out exactly so.
func fitLine(sides []*side) (centre, way geom.Point) {
	origin := sides[0].from
	for _, s := range sides {
		centre = centre.Add(s.from.Sub(origin).Add(s.to.Sub(origin)).Scale(0.5 / float64(len(sides))))
	}
	var xx, xy, yy float64
	for _, s := range sides {
		for _, p := range [2]geom.Point{s.from, s.to} {
			p = p.Sub(origin).Sub(centre)
			xx, xy, yy = xx+p.X*p.X, xy+p.X*p.Y, yy+p.Y*p.Y
		}
	}
	largest := (xx + yy + math.Hypot(xx-yy, 2*xy)) / 2 // eigenvalue
	if way = (geom.Point{X: largest - yy, Y: xy}); yy > xx {
		way = geom.Point{X: xy, Y: largest - xx}
	}
	return origin.Add(centre), way.Scale(1 / way.Norm())
}

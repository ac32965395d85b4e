package ttess

import (
	"sync"

	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/internal/planar"
	"github.com/ttess/ttess/internal/proven"
)

// Boundary stands for the domain's boundary where a segment number is expected.
const Boundary = planar.Boundary

// Segment is the part of a line between two others. Going in the line's
// direction, it starts on segment number Start and ends on segment number End.
// Segments are numbered from 0, and either may be [Boundary].
type Segment struct {
	Line       geom.Line
	Start, End int
}

// Tessellation is a valid T-tessellation. It is immutable, and safe for
// concurrent use.
type Tessellation struct {
	domain *geom.Domain
	lines  []geom.Line // by segment
	hosts  [][2]int32  // by segment: what it starts and ends on

	once    sync.Once
	derived *planar.Map // read it through planar
}

func init() {
	proven.New = func(domain *geom.Domain, lines []geom.Line, hosts [][2]int32) *Tessellation {
		return &Tessellation{domain: domain, lines: lines, hosts: hosts}
	}
}

// New returns the tessellation of a domain by a copy of the given segments.
// If they do not form one, the error is a [*RuleError]. The check is exact and
// takes O(k log k) time for k segments.
func New(domain *geom.Domain, segments []Segment) (*Tessellation, error) {
	m, fault := planar.Build(domain, len(segments), func(i int) (geom.Line, int, int) {
		return segments[i].Line, segments[i].Start, segments[i].End
	})
	if fault != nil {
		return nil, &RuleError{Rule: Rule(fault.Rule), Segments: fault.Segments, At: fault.At, text: fault.Text}
	}
	hosts := make([][2]int32, len(segments))
	for i, s := range segments {
		hosts[i] = [2]int32{int32(s.Start), int32(s.End)}
	}
	return &Tessellation{domain: domain, lines: m.Lines[m.Sides:], hosts: hosts, derived: m}, nil
}

// planar returns the vertices and cells, which package proven leaves for later.
func (t *Tessellation) planar() *planar.Map {
	t.once.Do(func() {
		if t.derived != nil {
			return
		}
		var fault *planar.Fault
		t.derived, fault = planar.Build(t.domain, t.Len(), func(i int) (geom.Line, int, int) {
			return t.lines[i], int(t.hosts[i][0]), int(t.hosts[i][1])
		})
		if fault != nil {
			panic("ttess: an invalid tessellation was taken as proven: " + fault.Text)
		}
	})
	return t.derived
}

// Domain returns the domain that t partitions.
func (t *Tessellation) Domain() *geom.Domain { return t.domain }

// Len returns the number of segments. There is one more cell than that.
func (t *Tessellation) Len() int { return len(t.lines) }

// Segment returns segment i.
func (t *Tessellation) Segment(i int) Segment {
	return Segment{t.lines[i], int(t.hosts[i][0]), int(t.hosts[i][1])}
}

// Ends returns the points where segment i starts and ends.
func (t *Tessellation) Ends(i int) (start, end geom.Point) {
	m := t.planar()
	return m.At[2*(m.Sides+i)], m.At[2*(m.Sides+i)+1]
}

// Edges returns the number of edges of segment i: one more than the number of
// segments that start or end on it. A segment of one edge is non-blocking.
func (t *Tessellation) Edges(i int) int {
	m := t.planar()
	return m.Edges(m.Sides + i)
}

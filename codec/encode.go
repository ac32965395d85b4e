package codec

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/geom"
)

// Options says how to encode. The zero value gives the [Births] scheme, with
// time along x.
type Options struct {
	Scheme Scheme
	// Axis is the direction of time. Zero means (1, 0).
	Axis geom.Point
	// Orphans, if not nil, is the set U₀ for the [Orphans] scheme. Each must have
	// a child, and its first child must not be an orphan. Such a set may fail to
	// decode. If nil, the encoder takes the larger parity class of the inner nodes
	// of the tree of births and repairs it, which leaves at least y/4 orphans.
	Orphans []int
	// Repair mends a given set too.
	Repair bool
}

// Report says how the decoder fares with a code.
type Report struct {
	// Lost lists the orphans for which it finds a wrong parent: the paper's D_b.
	// It is empty just if the code decodes to the tessellation that was encoded.
	Lost []int
	// Revealed lists, in order, the orphans whose parents the repair gave away.
	Revealed []int
	// Passes is how many times it seeks parents and cuts.
	Passes int
}

// Encode returns the code of a tessellation. The code's lines are those of t,
// whose points may show where the segments end; a code file hides that.
func Encode(ctx context.Context, t *ttess.Tessellation, opts Options) (*Code, Report, error) {
	var report Report
	switch {
	case opts.Scheme != Births && opts.Scheme != Orphans:
		return nil, report, fmt.Errorf("there is no scheme %d", int(opts.Scheme))
	case opts.Scheme == Births && opts.Orphans != nil:
		return nil, report, errors.New("the births scheme has no orphans")
	case opts.Axis == geom.Point{}:
		opts.Axis.X = 1
	}
	lines := make([]geom.Line, t.Len())
	for l := range lines {
		lines[l] = t.Segment(l).Line
	}
	p, err := newPlane(t.Domain(), lines, opts.Axis)
	if err != nil {
		return nil, report, err
	}
	truth, orphans := p.inTime(t), slices.Clone(opts.Orphans)
	if opts.Scheme == Orphans && orphans == nil {
		orphans, opts.Repair = truth.parityClass(), true
	}
	for {
		code, initial, err := truth.encode(ctx, opts.Scheme, lines, orphans)
		if err != nil || opts.Scheme == Births {
			return code, report, err
		}
		// The decoder's initialisation would give the same P(U₀) again.
		d := &decoder{pretessellation: *initial, code: code, observe: func(*decoder, stage) {}}
		if err := d.findParents(ctx); err != nil {
			return nil, report, err
		}
		report.Passes = d.passes
		report.Lost = slices.DeleteFunc(code.Orphans(), func(l int) bool { return d.birth[l].other == truth.birth[l].other })
		if len(report.Lost) == 0 || !opts.Repair {
			return code, report, nil
		}
		// The paper's lemma: a fake parent has outlived its true killer, which must be
		// lost too. Giving that killer's parent sets at least two births right.
		killer := int(truth.death[d.birth[report.Lost[0]].other].other)
		i := slices.Index(orphans, killer)
		orphans, report.Revealed = slices.Delete(orphans, i, i+1), append(report.Revealed, killer)
	}
}

// inTime returns the births and deaths of a tessellation on the plane's lines.
func (p *plane) inTime(t *ttess.Tessellation) *pretessellation {
	truth := &pretessellation{p, slices.Clone(p.entry), slices.Clone(p.exit)}
	for l := range p.k {
		s := t.Segment(int(l))
		if p.reversed[l] {
			s.Start, s.End = s.End, s.Start
		}
		if s.Start != ttess.Boundary {
			truth.birth[l] = p.crossroad(l, int32(s.Start))
		}
		if s.End != ttess.Boundary {
			truth.death[l] = p.crossroad(l, int32(s.End))
		}
	}
	return truth
}

// parityClass returns the inner nodes of the tree of births in its odd
// generations, or in its even ones if they are more.
func (t *pretessellation) parityClass() []int {
	generation, inner := make([]int, t.k), make([]bool, t.k)
	var ancestors []int
	for l := range int(t.k) {
		if parent := t.host(t.birth[l]); parent != ttess.Boundary {
			inner[parent] = true
		}
		m := l
		for ancestors = ancestors[:0]; m != ttess.Boundary && generation[m] == 0; m = t.host(t.birth[m]) {
			ancestors = append(ancestors, m)
		}
		known := 0
		if m != ttess.Boundary {
			known = generation[m]
		}
		for i, ancestor := range ancestors {
			generation[ancestor] = known + len(ancestors) - i
		}
	}
	classes := [2][]int{{}, {}}
	for l, g := range generation {
		if inner[l] {
			classes[g%2] = append(classes[g%2], l)
		}
	}
	if len(classes[0]) > len(classes[1]) {
		return classes[0]
	}
	return classes[1]
}

// encode returns the code of t, which must be a tessellation. For the [Orphans]
// scheme it also returns the paper's P(U₀), in which the virtual murders are counted.
func (t *pretessellation) encode(ctx context.Context, scheme Scheme, lines []geom.Line, orphans []int) (*Code, *pretessellation, error) {
	c := &Code{Scheme: scheme, Domain: t.domain, Lines: lines, Axis: geom.Point(t.axis), Parents: make([]int, t.k), Murders: make([]int, t.k)}
	for l := range c.Parents {
		c.Parents[l] = t.host(t.birth[l])
	}
	if scheme == Births {
		for _, death := range t.death {
			if killer := t.host(death); killer != ttess.Boundary {
				c.Murders[killer]++
			}
		}
		return c, nil, nil
	}
	if err := t.hideParents(c, orphans); err != nil {
		return nil, nil, err
	}
	birth, err := t.knownBirths(c.Parents)
	if err != nil {
		return nil, nil, err
	}
	// A segment dies at its first meeting from its true death on.
	virtual := &pretessellation{plane: t.plane, birth: birth}
	return c, virtual, virtual.grow(ctx, func(at crossroad) (line, other bool) {
		line, other = !t.before(at, t.death[at.line]), !t.before(at, t.death[at.other])
		if !line {
			c.Murders[at.line]++
		} else if !other {
			c.Murders[at.other]++
		}
		return line, other
	}, func(crossroad) {})
}

// hideParents makes orphans, and checks the paper's requirement on them.
func (t *pretessellation) hideParents(c *Code, orphans []int) error {
	firstChild := slices.Repeat([]int{-1}, int(t.k))
	for l, parent := range c.Parents {
		if parent != ttess.Boundary && (firstChild[parent] < 0 || t.before(t.birth[l], t.birth[firstChild[parent]])) {
			firstChild[parent] = l
		}
	}
	c.OrphanChildren = make([]int, t.k)
	for _, l := range orphans {
		switch {
		case l < 0 || l >= int(t.k):
			return fmt.Errorf("line %d cannot be an orphan: there are %d lines, numbered from 0", l, t.k)
		case c.Parents[l] == Orphan:
			return fmt.Errorf("line %d is named as an orphan twice", l)
		case firstChild[l] < 0:
			return fmt.Errorf("line %d cannot be an orphan: it has no child", l)
		case c.Parents[l] != ttess.Boundary:
			c.OrphanChildren[c.Parents[l]]++
		}
		c.Parents[l] = Orphan
	}
	for _, l := range orphans {
		if c.Parents[firstChild[l]] == Orphan {
			return fmt.Errorf("line %d cannot be an orphan: its first child, line %d, is one", l, firstChild[l])
		}
	}
	return nil
}

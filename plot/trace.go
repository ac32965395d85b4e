package plot

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"

	"github.com/ttess/ttess/codec"
	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/internal/canvas"
)

// TraceSVG draws the steps that [codec.Trace] gave for a code, as an SVG sheet.
// Of the options it uses the width and the description.
func TraceSVG(w io.Writer, c *codec.Code, frames []codec.Frame, opts Options) error {
	scene, err := drawTrace(c, frames, opts)
	if err != nil {
		return err
	}
	return scene.SVG(w)
}

// TracePNG is [TraceSVG] for a PNG image.
func TracePNG(w io.Writer, c *codec.Code, frames []codec.Frame, opts Options) error {
	scene, err := drawTrace(c, frames, opts)
	if err != nil {
		return err
	}
	return scene.PNG(w)
}

// Colours that stay apart for colour-blind readers.
var faint, living, orphaned, changed = rgb(0xd5d5d5), rgb(0x0072b2), rgb(0xe69f00), rgb(0xd5005e)

// With more lines than this, a panel leaves out their labels and whole chords.
const mostLabelled = 24

func drawTrace(c *codec.Code, frames []codec.Frame, opts Options) (*canvas.Scene, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	if len(frames) == 0 {
		return nil, errors.New("a trace needs at least one step")
	}
	const columns, caption = 4, 0.17
	corners := c.Domain.Corners()
	lo, hi := corners.Bounds()
	grid := canvas.NewGridOf(len(frames), columns, lo, hi, float64(cmp.Or(opts.Width, 1400)), caption, maxSide)
	grid.Description = opts.Description
	em := grid.Side / 24
	for i, f := range frames {
		p := panel{grid.Scene, grid.View(i), em, min(em/7, 0.15*grid.Side/math.Sqrt(float64(len(f.Lines)+1)))}
		p.draw(f, corners, c.Axis)
		below := grid.Below(i)
		p.Text(below.Add(geom.Point{Y: 1.7 * em}), fmt.Sprintf("%d. %s", i+1, f.Title), canvas.Font{Size: em, Colour: black, Anchor: canvas.Middle})
		p.Text(below.Add(geom.Point{Y: 3.1 * em}), f.Caption, canvas.Font{Size: em, Colour: rgb(0x555555), Anchor: canvas.Middle})
	}
	traceLegend(grid.Scene, c.Scheme, em)
	return grid.Scene, nil
}

type panel struct {
	*canvas.Scene
	canvas.View
	em, stroke float64
}

func (p panel) line(from, to geom.Point, width float64, colour color.RGBA) {
	p.Lines(p.Place(geom.Polygon{from, to}), canvas.Pen{Width: width, Colour: colour})
}

func (p panel) draw(f codec.Frame, corners geom.Polygon, axis geom.Point) {
	few := len(f.Lines) <= mostLabelled
	paths := map[color.RGBA][]geom.Polygon{}
	for _, l := range f.Lines {
		if few {
			p.line(l.Entry, l.Exit, p.stroke/2, faint)
		}
		paths[colourOf(l)] = append(paths[colourOf(l)], geom.Polygon{l.From, l.To})
	}
	if f.Now != nil {
		p.front(*f.Now, corners, axis)
	}
	p.Rings(p.Place(corners), canvas.Pen{Width: p.em / 10, Colour: black})
	for _, colour := range []color.RGBA{black, orphaned, living, changed} {
		p.Lines(p.Place(paths[colour]...), canvas.Pen{Width: p.stroke, Colour: colour})
	}
	for _, l := range f.Lines {
		if few && !l.Unknown {
			p.Dot(p.At(l.From), 1.6*p.stroke, black)
		}
	}
	for _, l := range f.Lines {
		at := p.At(l.From)
		if l.Unknown {
			p.Dot(at, 2.6*p.stroke, orphaned)
			p.Dot(at, 1.5*p.stroke, rgb(0xffffff))
		}
		if l.Changed && l.From == l.To {
			p.Dot(at, 2.6*p.stroke, changed)
		}
		if l.Cut {
			end, arm := p.At(l.To), 2.5*p.stroke
			p.Lines([]geom.Polygon{
				{end.Add(geom.Point{X: -arm, Y: -arm}), end.Add(geom.Point{X: arm, Y: arm})},
				{end.Add(geom.Point{X: -arm, Y: arm}), end.Add(geom.Point{X: arm, Y: -arm})},
			}, canvas.Pen{Width: p.stroke, Colour: changed})
		}
	}
	if few {
		p.labels(f)
	}
}

func colourOf(l codec.LineState) color.RGBA {
	switch {
	case l.Changed:
		return changed
	case l.Orphan:
		return orphaned
	case l.Living:
		return living
	}
	return black
}

// front draws the line of all points at one time, within the domain.
func (p panel) front(now geom.Point, corners geom.Polygon, axis geom.Point) {
	var ends geom.Polygon
	for i, from := range corners {
		to := corners[(i+1)%len(corners)]
		if a, b := from.Sub(now).Dot(axis), to.Sub(now).Dot(axis); (a < 0) != (b < 0) {
			ends = append(ends, from.Add(to.Sub(from).Scale(a/(a-b))))
		}
	}
	if len(ends) == 2 {
		p.line(ends[0], ends[1], p.em/14, rgb(0x8fc4e4))
	}
}

// labels puts each line's number and counter beside it, clear of the other lines
// and labels. The places depend only on the lines, so they are the same in every panel.
func (p panel) labels(f codec.Frame) {
	size := 0.8 * p.em
	half := geom.Point{X: 2 * size, Y: 0.6 * size} // of a label's box
	// clearance returns how far a label's centre must be from a line, and its normal.
	clearance := func(l codec.LineState) (float64, geom.Point) {
		way := p.At(l.Exit).Sub(p.At(l.Entry))
		normal := geom.Point{X: way.Y, Y: -way.X}.Scale(1 / max(way.Norm(), 1e-300))
		return math.Abs(normal.X)*half.X + math.Abs(normal.Y)*half.Y, normal
	}
	var taken []geom.Point
	for i, l := range f.Lines {
		entry, way := p.At(l.Entry), p.At(l.Exit).Sub(p.At(l.Entry))
		off, normal := clearance(l)
		best, room := entry, -1.0
		for try := range 18 {
			at, gap := entry.Add(way.Scale(0.88-0.095*float64(try/2))).Add(normal.Scale(off*float64(1-try%2*2))), 1.5
			for _, other := range taken {
				gap = min(gap, max(math.Abs(at.X-other.X)/half.X, math.Abs(at.Y-other.Y)/half.Y)/2)
			}
			for j, other := range f.Lines {
				if need, across := clearance(other); j != i {
					gap = min(gap, math.Abs(at.Sub(p.At(other.Entry)).Dot(across))/need)
				}
			}
			if gap > room {
				best, room = at, gap
			}
		}
		taken = append(taken, best)
		text, colour := fmt.Sprintf("%d: %s=%d", i, f.Counter, l.Counter), rgb(0x333333)
		if l.Counter < 0 {
			colour = changed
		}
		p.Text(best.Add(geom.Point{Y: 0.35 * size}), text, canvas.Font{Size: size, Colour: colour, Anchor: canvas.Middle})
	}
}

// traceLegend adds a foot to the sheet.
func traceLegend(s *canvas.Scene, scheme codec.Scheme, em float64) {
	type key struct {
		colour color.RGBA
		text   string
	}
	keys, counters := []key{{living, "living"}, {black, "dead"}, {changed, "this step"}}, "M: murders left. Dots: births."
	if scheme == codec.Orphans {
		keys = append(keys, key{orphaned, "orphan"})
		counters = "V: virtual murders left. O: orphan children lacking. Rings: parent unknown. Crosses: cuts."
	}
	at, font := geom.Point{X: 2 * em, Y: float64(s.Height)}, canvas.Font{Size: em, Colour: black}
	for _, k := range keys {
		middle := at.Sub(geom.Point{Y: em / 3})
		s.Lines([]geom.Polygon{{middle, middle.Add(geom.Point{X: 2 * em})}}, canvas.Pen{Width: em / 6, Colour: k.colour})
		s.Text(at.Add(geom.Point{X: 2.6 * em}), k.text, font)
		at.X += 9 * em
	}
	s.Text(at, counters, font)
	s.Height += int(2 * em)
}

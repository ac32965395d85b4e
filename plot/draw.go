package plot

import (
	"image/color"
	"math"
	"slices"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/internal/canvas"
)

// Lengths on the page, in units: thousandths of its longer side.
const (
	margin         = 16
	minLegendWidth = 420
)

// A page places the working plane on a scene.
type page struct {
	*canvas.Scene
	unit    float64    // pixels to a unit
	scale   float64    // pixels to a length of 1 in the plane
	origin  geom.Point // the top left corner of the map in the plane
	topLeft geom.Point // the same in pixels
	foot    float64    // where the legend starts
}

// newPage fits a box of the plane above a legend of the given height in units.
func newPage(lo, hi geom.Point, width int, legend float64) *page {
	size := hi.Sub(lo)
	room := geom.Point{X: defaultSide, Y: defaultSide}
	p := &page{unit: 1, origin: geom.Point{X: lo.X, Y: hi.Y}}
	if width != 0 {
		room = geom.Point{X: float64(width), Y: float64(min(4*width, maxSide))}
		// Labels keep their proportion to the map, but must fit the width.
		p.unit = min(room.X*max(1, size.Y/size.X)/defaultSide, room.X/minLegendWidth, room.Y/defaultSide)
	}
	border, below := margin*p.unit, legend*p.unit
	p.scale = min((room.X-2*border)/size.X, (room.Y-2*border-below)/size.Y)
	size = size.Scale(p.scale)
	if width == 0 {
		width = int(math.Round(size.X + 2*border))
		if legend > 0 {
			width = max(width, minLegendWidth)
		}
	}
	p.Scene = &canvas.Scene{Width: width, Height: int(math.Round(size.Y + 2*border + below))}
	p.topLeft = geom.Point{X: (float64(width) - size.X) / 2, Y: border}
	p.foot = border + size.Y
	return p
}

func (p *page) place(paths []geom.Polygon) []geom.Polygon {
	placed := make([]geom.Polygon, len(paths))
	for i, path := range paths {
		placed[i] = make(geom.Polygon, len(path))
		for j, v := range path {
			placed[i][j] = p.topLeft.Add(geom.Point{X: v.X - p.origin.X, Y: p.origin.Y - v.Y}.Scale(p.scale))
		}
	}
	return placed
}

func draw(t *ttess.Tessellation, opts Options) (*canvas.Scene, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	f, err := newFigure(t, opts.Region)
	if err != nil {
		return nil, err
	}
	legend := 0.0
	if f.metres {
		legend = scaleBarHeight
	}
	if opts.Colour == Area {
		legend = colourBarHeight
	}
	lo, hi := slices.Concat(f.outline...).Bounds()
	p := newPage(lo, hi, opts.Width, legend)
	p.Description = opts.Description
	if f.metres {
		p.scaleBar()
	}
	ink := black
	switch opts.Colour {
	case Area:
		scale := newAreaScale(f.areas)
		p.fill(f, scale.colours(f.areas))
		p.colourBar(scale, f.metres)
	case Crops:
		p.fill(f, cropColours(f))
		ink = hedge
	}
	// Lines take a small, steady share of the side of a typical cell.
	area := 0.0
	for _, a := range f.areas {
		area += a
	}
	side := p.scale * math.Sqrt(area/float64(len(f.areas))) / p.unit
	width := min(0.16*math.Sqrt(side), side/8, 2) * p.unit
	if opts.Colour != Plain {
		width *= 0.75
	}
	p.Lines(p.place(f.lines), canvas.Pen{Width: width, Colour: ink})
	// The outline must not swallow a domain that is a thin strip.
	thickness := p.scale * min(hi.X-lo.X, hi.Y-lo.Y)
	p.Rings(p.place(f.outline), canvas.Pen{Width: min(max(1.4*width, p.unit), max(thickness/4, p.unit/4)), Colour: ink})
	return p.Scene, nil
}

// fill paints the cells over their mean colour. Anti-aliasing lets a little of
// what is beneath show between two cells, and white would show as a seam.
func (p *page) fill(f *figure, colours []color.RGBA) {
	var r, g, b int
	for _, c := range colours {
		r, g, b = r+int(c.R), g+int(c.G), b+int(c.B)
	}
	n := len(colours)
	p.Fill(p.place(f.outline), color.RGBA{uint8(r / n), uint8(g / n), uint8(b / n), 0xff})
	for i, cell := range f.cells {
		p.Fill(p.place(cell), colours[i])
	}
}

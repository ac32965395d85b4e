package plot

import (
	"math"
	"strconv"

	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/internal/canvas"
)

// Lengths in the legend, in units. Its bars stand on one line, barDrop below the map.
const (
	fontSize                        = 17
	barDrop                         = 28
	scaleBarHeight, colourBarHeight = 50, 72
)

func (p *page) font(anchor canvas.Anchor) canvas.Font {
	return canvas.Font{Size: fontSize * p.unit, Colour: black, Anchor: anchor}
}

// scaleBar draws a round distance at the bottom left.
func (p *page) scaleBar() {
	metres := roundDown(0.22 * float64(p.Width) / p.Scale)
	label := number(metres) + " m"
	if metres >= 1000 {
		label = number(metres/1000) + " km"
	}
	left, y := margin*p.unit, p.foot+barDrop*p.unit
	right, top := left+metres*p.Scale, y-7*p.unit
	p.Lines([]geom.Polygon{{{X: left, Y: top}, {X: left, Y: y}, {X: right, Y: y}, {X: right, Y: top}}},
		canvas.Pen{Width: 1.5 * p.unit, Colour: black})
	p.Text(geom.Point{X: left, Y: y + 22*p.unit}, label, p.font(canvas.Start))
}

// colourBar draws the ramp and its scale: in the middle, or beside a scale bar.
func (p *page) colourBar(scale areaScale, metres bool) {
	title, unit := "Cell area", 1.0
	length := min(420*p.unit, 0.6*float64(p.Width))
	left := (float64(p.Width) - length) / 2
	if metres {
		left = float64(p.Width) - margin*p.unit - length
		switch {
		case scale.hi >= 5e6:
			title, unit = "Cell area (km²)", 1e6
		case scale.hi >= 2e4:
			title, unit = "Cell area (ha)", 1e4
		default:
			title = "Cell area (m²)"
		}
	}
	right, bottom := left+length, p.foot+barDrop*p.unit
	from := func(x float64) []geom.Polygon {
		top := bottom - 12*p.unit
		return []geom.Polygon{{{X: x, Y: top}, {X: right, Y: top}, {X: right, Y: bottom}, {X: x, Y: bottom}}}
	}
	const steps = 128 // each runs to the end, under the next, to leave no seam
	for i := range steps {
		p.Fill(from(left+length*float64(i)/steps), ramp((float64(i)+0.5)/steps))
	}
	pen, font := canvas.Pen{Width: 0.8 * p.unit, Colour: black}, p.font(canvas.Middle)
	p.Rings(from(left), pen)
	for _, tick := range ticks(scale.lo/unit, scale.hi/unit, length, font) {
		x := left + length*scale.position(tick*unit)
		p.Lines([]geom.Polygon{{{X: x, Y: bottom}, {X: x, Y: bottom + 5*p.unit}}}, pen)
		at := geom.Point{X: min(x, float64(p.Width)-font.Measure(number(tick))/2-2*p.unit), Y: bottom + 22*p.unit}
		p.Text(at, number(tick), font)
	}
	p.Text(geom.Point{X: left + length/2, Y: bottom + 44*p.unit}, title, font)
}

// ticks returns round values from lo to hi, as many as can be labelled along a
// bar of the given length.
func ticks(lo, hi, length float64, font canvas.Font) []float64 {
	var values []float64
	for step := roundDown(hi - lo); ; step = roundDown(0.9 * step) {
		var finer []float64
		widest := 0.0
		for i := math.Ceil(lo / step); i*step <= hi; i++ {
			finer, widest = append(finer, i*step), max(widest, font.Measure(number(i*step)))
		}
		if len(values) >= 2 && (len(finer) > 7 || widest+font.Size > length*step/(hi-lo)) {
			return values
		}
		values = finer
	}
}

// roundDown returns the largest of 1, 2 and 5 times a power of ten that x reaches.
func roundDown(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, digit := range [...]float64{5, 2} {
		if digit*power <= x {
			return digit * power
		}
	}
	return power
}

func number(x float64) string { return strconv.FormatFloat(x, 'g', 6, 64) }

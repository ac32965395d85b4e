package canvas

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/ttess/ttess/geom"
)

// A raster is an image being painted. A shape costs time in proportion to the
// pixels that it touches, so a hundred thousand small ones are cheap.
type raster struct {
	image         *image.RGBA
	width, height int
	cover         []uint8 // by pixel: the ink of the stroke in hand
	inked         []int32 // the pixels whose cover is not zero
	crossings     [][]crossing
}

func newRaster(width, height int) *raster {
	r := &raster{
		image: image.NewRGBA(image.Rect(0, 0, width, height)), width: width, height: height,
		cover: make([]uint8, width*height), crossings: make([][]crossing, height),
	}
	for i := range r.image.Pix {
		r.image.Pix[i] = 0xff
	}
	return r
}

func (r *raster) blend(pixel int, c color.RGBA, cover float64) {
	p := r.image.Pix[4*pixel : 4*pixel+3]
	for i, v := range [3]uint8{c.R, c.G, c.B} {
		p[i] = uint8(float64(p[i]) + cover*(float64(v)-float64(p[i])) + 0.5)
	}
}

// pixels returns the range of the n pixels that meets [from, to].
func pixels(from, to float64, n int) (first, end int) {
	return int(min(max(from, 0), float64(n))), int(min(max(to+1, 0), float64(n)))
}

// A crossing is a change in a row's cover, from column x on.
type crossing struct {
	x      int
	change float64
}

// paint finds the exact area of each pixel inside the rings, as the sum of the
// signed areas to the right of their edges.
func (f fill) paint(r *raster) {
	top, bottom := r.height, 0
	for _, ring := range f.rings {
		for i, p := range ring {
			first, end := r.addEdge(p, ring[(i+1)%len(ring)])
			top, bottom = min(top, first), max(bottom, end)
		}
	}
	for y := top; y < bottom; y++ {
		row := r.crossings[y]
		slices.SortFunc(row, func(a, b crossing) int { return a.x - b.x })
		cover := 0.0
		for i := 1; i < len(row); i++ {
			cover += row[i-1].change
			for x := max(row[i-1].x, 0); x < min(row[i].x, r.width); x++ {
				r.blend(y*r.width+x, f.colour, min(math.Abs(cover), 1))
			}
		}
		r.crossings[y] = row[:0]
	}
}

// addEdge records the crossings of an edge, and returns the rows that it touched.
func (r *raster) addEdge(p, q geom.Point) (first, end int) {
	sign := 1.0
	if p.Y > q.Y {
		p, q, sign = q, p, -1
	}
	first, end = pixels(p.Y, q.Y, r.height)
	for y := first; y < end; y++ {
		top, bottom := max(p.Y, float64(y)), min(q.Y, float64(y+1))
		if top >= bottom {
			continue
		}
		a, b := p.X+(q.X-p.X)*(top-p.Y)/(q.Y-p.Y), p.X+(q.X-p.X)*(bottom-p.Y)/(q.Y-p.Y)
		left, right := min(a, b), max(a, b)
		for x := math.Floor(left); x <= right; x++ {
			from, to := max(left, x), min(right, x+1)
			height := sign * (bottom - top)
			if right > left {
				height *= (to - from) / (right - left)
			}
			before := (from+to)/2 - x
			r.crossings[y] = append(r.crossings[y], crossing{int(x), height * (1 - before)}, crossing{int(x) + 1, height * before})
		}
	}
	return first, end
}

func (s stroke) paint(r *raster) {
	for _, path := range s.paths {
		for i := 1; i < len(path); i++ {
			r.ink(path[i-1], path[i], s.pen.Width/2)
		}
		if s.closed && len(path) > 0 {
			r.ink(path[len(path)-1], path[0], s.pen.Width/2)
		}
	}
	r.print(s.pen.Colour)
}

func (d dot) paint(r *raster) {
	r.ink(d.at, d.at, d.radius)
	r.print(d.colour)
}

// ink covers the pixels within radius of the segment pq. A pixel keeps the most
// that any segment gives it, so that joins are no darker than the rest.
func (r *raster) ink(p, q geom.Point, radius float64) {
	d, reach := q.Sub(p), radius+0.5
	length2 := d.Dot(d)
	first, end := pixels(min(p.Y, q.Y)-reach, max(p.Y, q.Y)+reach, r.height)
	for y := first; y < end; y++ {
		centre := geom.Point{Y: float64(y) + 0.5}
		a, b := p.X, q.X
		if d.Y != 0 {
			a = p.X + d.X*min(max((centre.Y-reach-p.Y)/d.Y, 0), 1)
			b = p.X + d.X*min(max((centre.Y+reach-p.Y)/d.Y, 0), 1)
		}
		left, right := pixels(min(a, b)-reach, max(a, b)+reach, r.width)
		for x := left; x < right; x++ {
			centre.X = float64(x) + 0.5
			offset := centre.Sub(p)
			if length2 > 0 {
				offset = offset.Sub(d.Scale(min(max(offset.Dot(d)/length2, 0), 1)))
			}
			distance := offset.Norm()
			share := min(distance+radius, 0.5) - max(distance-radius, -0.5)
			if cover, i := uint8(max(share, 0)*255+0.5), y*r.width+x; cover > r.cover[i] {
				if r.cover[i] == 0 {
					r.inked = append(r.inked, int32(i))
				}
				r.cover[i] = cover
			}
		}
	}
}

func (r *raster) print(c color.RGBA) {
	for _, i := range r.inked {
		r.blend(int(i), c, float64(r.cover[i])/255)
		r.cover[i] = 0
	}
	r.inked = r.inked[:0]
}

package canvas_test

import (
	"bytes"
	"image/color"
	"image/png"
	"math"
	"strings"
	"testing"

	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/internal/canvas"
)

func TestInkMatchesArea(t *testing.T) {
	black := color.RGBA{A: 0xff}
	triangle := geom.Polygon{{X: 10.3, Y: 10.1}, {X: 90.2, Y: 20.7}, {X: 40.5, Y: 95.5}}
	hole := geom.Polygon{{X: 40, Y: 30.5}, {X: 40, Y: 50.5}, {X: 50.25, Y: 50.5}, {X: 50.25, Y: 30.5}}
	beyond := geom.Polygon{{X: -20, Y: -20}, {X: 120, Y: -20}, {X: 120, Y: 50}, {X: -20, Y: 50}}
	pen := canvas.Pen{Width: 0.5, Colour: black}
	for name, c := range map[string]struct {
		draw           func(*canvas.Scene)
		ink, tolerance float64
		element        string
	}{
		"fill":    {func(s *canvas.Scene) { s.Fill([]geom.Polygon{triangle, hole}, black) }, triangle.Area() + hole.Area(), 0.001, "ZM40 30.5L"},
		"beyond":  {func(s *canvas.Scene) { s.Fill([]geom.Polygon{beyond}, black) }, 5000, 0.001, "M-20 -20L"},
		"rings":   {func(s *canvas.Scene) { s.Rings([]geom.Polygon{triangle}, pen) }, triangle.Perimeter() / 2, 0.02, `95.5Z"`},
		"lines":   {func(s *canvas.Scene) { s.Lines([]geom.Polygon{triangle[:2]}, pen) }, triangle[:2].Perimeter() / 4, 0.02, `20.7"`},
		"dot":     {func(s *canvas.Scene) { s.Dot(triangle[0], 8, black) }, 64 * math.Pi, 0.02, "<circle"},
		"letters": {func(s *canvas.Scene) { s.Text(hole[1], "<H", canvas.Font{Size: 20}) }, 85, 0.3, ">&lt;H</text>"},
	} {
		scene := &canvas.Scene{Width: 100, Height: 100}
		c.draw(scene)
		var raster, vector bytes.Buffer
		if err := scene.PNG(&raster); err != nil {
			t.Fatal(err)
		}
		image, err := png.Decode(&raster)
		if err != nil {
			t.Fatal(err)
		}
		ink := 0.0
		for i := range 100 * 100 {
			red, _, _, _ := image.At(i%100, i/100).RGBA()
			ink += 1 - float64(red)/0xffff
		}
		if math.Abs(ink/c.ink-1) > c.tolerance {
			t.Errorf("%s: %v pixels of ink, want %v", name, ink, c.ink)
		}
		if err := scene.SVG(&vector); err != nil || !strings.Contains(vector.String(), c.element) {
			t.Errorf("%s: no %s in %s (%v)", name, c.element, &vector, err)
		}
	}
}

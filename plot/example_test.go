package plot_test

import (
	"bytes"
	"context"
	"fmt"
	"image/png"
	"math/rand/v2"

	"github.com/ttess/ttess/geom"
	"github.com/ttess/ttess/grow"
	"github.com/ttess/ttess/plot"
)

func Example() {
	domain, _ := geom.Rectangle(2, 1)
	sample, _ := grow.Draw(context.Background(), grow.STIT{Intensity: 10}, domain, rand.New(rand.NewPCG(1, 2)))

	var picture bytes.Buffer
	if err := plot.PNG(&picture, sample.Tessellation, plot.Options{Colour: plot.Area, Width: 600}); err != nil {
		fmt.Println(err)
	}
	size, _ := png.DecodeConfig(&picture)
	fmt.Println(size.Width, "pixels wide")
	// Output: 600 pixels wide
}

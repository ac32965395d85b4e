package format

import (
	"bufio"
	"io"
	"strings"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/plot"
)

func picture(draw func(io.Writer, *ttess.Tessellation, plot.Options) error) func(Options) encoder {
	return func(opts Options) encoder {
		return func(w *bufio.Writer, doc Document) error {
			style := opts.Picture
			if doc.Region != nil {
				style.Region = doc.Region
			}
			style.Description = strings.TrimSpace(style.Description + "\n" + doc.Origin.describe())
			return draw(w, doc.Tessellation, style)
		}
	}
}

package format

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/plot"
)

func picture(draw func(io.Writer, *ttess.Tessellation, plot.Options) error) func(Options) encoder {
	return func(opts Options) encoder {
		return func(w *bufio.Writer, doc Document) error {
			return draw(w, doc.Tessellation, style(opts.Picture, doc))
		}
	}
}

// style adds to a picture's options what a document says.
func style(opts plot.Options, doc Document) plot.Options {
	if doc.Region != nil {
		opts.Region = doc.Region
	}
	if doc.Outside != nil {
		opts.Outside = doc.Outside
	}
	opts.Description = strings.TrimSpace(opts.Description + "\n" + doc.Origin.describe())
	return opts
}

// A contactSheet gathers documents for one picture.
type contactSheet struct {
	opts plot.Options
	all  []*ttess.Tessellation
}

func (s *contactSheet) add(_ *bufio.Writer, doc Document) error {
	if len(s.all) == 0 {
		doc.Origin.Sample, doc.Outside = 0, nil // they belong to one tessellation
		s.opts = style(s.opts, doc)
	}
	s.all = append(s.all, doc.Tessellation)
	return checkSheet(len(s.all))
}

func checkSheet(count int) error {
	if count > plot.MaxSheet {
		return fmt.Errorf("a contact sheet holds at most %d tessellations, not %d: take fewer, or put %s in the name for numbered files",
			plot.MaxSheet, count, numberMark)
	}
	return nil
}

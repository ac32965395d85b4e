package format

import (
	"bufio"
	"io"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/format/internal/vector"
	"github.com/ttess/ttess/plot"
)

// A fileFormat is one row of the table of formats.
type fileFormat struct {
	name       string
	extensions []string
	// read is nil if the format is only written. Its input is decoded text. It
	// need not stop after an error: the caller does.
	read func(r io.Reader) iter.Seq2[Document, error]
	// readMap is nil unless the format holds polygons.
	readMap func(source) (*vector.Layer, error)
	// starts lists the characters that a file may start with, for sniffing.
	starts string
	// newEncoder is called once for each Writer.
	newEncoder func(Options) encoder
	several    bool // whether a file may hold more than one document
	// sheet, if not nil, draws several tessellations in one picture.
	sheet func(io.Writer, []*ttess.Tessellation, plot.Options) error
}

// An encoder writes one document. It may leave failed writes for w to report.
type encoder func(w *bufio.Writer, doc Document) error

var native = &fileFormat{name: "ttess", extensions: []string{".ttess"}, read: readTTess, starts: "{", newEncoder: newTTessEncoder, several: true}

var formats = []*fileFormat{
	native,
	{name: "LiTe", extensions: []string{".txt", ".lite"}, read: readLiTe, starts: "0123456789+-.#", newEncoder: stateless(writeLiTe)},
	{name: "GeoJSON", extensions: []string{".geojson", ".json"}, readMap: readGeoJSON, newEncoder: stateless(writeGeoJSON)},
	{name: "SVG", extensions: []string{".svg"}, newEncoder: picture(plot.SVG), sheet: plot.SheetSVG},
	{name: "PNG", extensions: []string{".png"}, newEncoder: picture(plot.PNG), sheet: plot.SheetPNG},
}

func stateless(e encoder) func(Options) encoder { return func(Options) encoder { return e } }

// formatOf returns the format that a path's extension names, or nil.
func formatOf(path string) *fileFormat {
	extension := strings.ToLower(filepath.Ext(path))
	for _, f := range formats {
		if slices.Contains(f.extensions, extension) {
			return f
		}
	}
	return nil
}

// extensions lists the known extensions, for messages.
func extensions(readable bool) string {
	var all []string
	for _, f := range formats {
		if !readable || f.read != nil {
			all = append(all, f.extensions...)
		}
	}
	return strings.Join(all, ", ")
}

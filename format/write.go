package format

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ttess/ttess/plot"
)

// Options says how to write. The zero value suits one document.
type Options struct {
	// Count is how many documents are expected; 0 means one. Fewer may come.
	Count int
	// Content is what the file lists: the cells, unless it says otherwise.
	Content Content
	// Picture is the style of SVG and PNG files. A document's own region takes
	// the place of Picture.Region, and its origin is added to the description.
	Picture plot.Options
	// Sheet puts all documents side by side in one SVG or PNG file, unless its
	// path asks for numbered files.
	Sheet bool
	// OmitOutside leaves the cells that are marked as outside out of a polygon format.
	OmitOutside bool
	// Stdout receives what is written to the path "-". If nil, it is [os.Stdout].
	Stdout io.Writer
}

// numberMark stands in a path for a document's number.
const numberMark = "{n}"

var errClosed = errors.New("the writer is closed")

// Writer writes documents to a file, or to a numbered file each. No file
// appears until [Writer.Close]. It is not safe for concurrent use.
type Writer struct {
	path     string // holds numberMark if files are numbered
	digits   int
	format   *fileFormat
	encode   encoder       // nil for a polygon format
	sheet    *contactSheet // nil unless the file is one
	buffer   *bufio.Writer
	content  Content
	omit     bool // the cells that are outside
	outputs  []*output
	count    int
	written  []string
	warnings []string
	err      error // the first failure, or errClosed
}

// Create returns a writer in the format that the path's extension names. It
// fails at once if that is unknown or the file cannot be made.
//
// A .ttess file holds any number of documents. With a Count above 1, other
// formats write numbered files: fields.svg becomes fields-01.svg and so on,
// padded to the width of Count. A "{n}" in the path puts the number there, in
// any format. The path "-" sends .ttess lines to standard output as they come.
func Create(path string, opts Options) (*Writer, error) {
	if err := opts.Picture.Validate(); err != nil {
		return nil, err
	}
	f, err := outputFormat(path)
	if err != nil {
		return nil, err
	}
	if err := f.holds(opts.Content); err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", path, err)
	}
	var sheet *contactSheet
	switch {
	case strings.Contains(path, numberMark):
	case opts.Sheet && f.sheet != nil:
		if err := checkSheet(opts.Count); err != nil {
			return nil, fmt.Errorf("cannot write %s: %w", path, err)
		}
		sheet = &contactSheet{opts: opts.Picture}
	case opts.Count > 1 && !f.several:
		extension := filepath.Ext(path)
		path = strings.TrimSuffix(path, extension) + "-" + numberMark + extension
	}
	if opts.Stdout == nil {
		opts.Stdout = os.Stdout
	}
	w := &Writer{
		path: path, digits: len(strconv.Itoa(max(opts.Count, 1))),
		format: f, content: opts.Content, omit: opts.OmitOutside, buffer: bufio.NewWriterSize(opts.Stdout, bufferSize),
	}
	if f.newEncoder != nil {
		w.encode = f.newEncoder(opts)
	}
	if sheet != nil {
		w.sheet, w.encode = sheet, sheet.add
	}
	if path == "-" {
		w.outputs = []*output{{Writer: w.buffer, path: path}}
	} else if err := w.open(); err != nil {
		return nil, err
	}
	return w, nil
}

func outputFormat(path string) (*fileFormat, error) {
	if path == "-" {
		return native, nil
	}
	info, err := os.Stat(path)
	switch f := formatOf(path); {
	case err == nil && info.IsDir():
		return nil, fmt.Errorf("cannot write %s: it is a folder", path)
	case f != nil:
		return f, nil
	case err == nil && !info.Mode().IsRegular(), path == "/dev/stdout": // a device or a pipe has no extension
		return native, nil
	}
	return nil, fmt.Errorf("cannot write %s: the name must end in one of %s", path, extensions(false))
}

// name returns the path of file i, counted from 0.
func (w *Writer) name(i int) string {
	return strings.ReplaceAll(w.path, numberMark, fmt.Sprintf("%0*d", w.digits, i+1))
}

func (w *Writer) open() error {
	out, err := createOutput(w.name(len(w.outputs)), w.buffer)
	if err == nil {
		w.outputs = append(w.outputs, out)
	}
	return err
}

// Write adds a document. After a failure, the writer commits nothing.
func (w *Writer) Write(doc Document) error {
	if w.err == nil {
		w.err = w.write(doc)
	}
	return w.err
}

func (w *Writer) write(doc Document) error {
	numbered := strings.Contains(w.path, numberMark)
	switch {
	case doc.Tessellation == nil:
		return fmt.Errorf("cannot write %s: the document has no tessellation", w.path)
	case doc.checkOutside() != nil:
		return fmt.Errorf("cannot write %s: outside: %w", w.path, doc.checkOutside())
	case w.count > 0 && numbered:
		if err := w.open(); err != nil {
			return err
		}
	case w.count > 0 && !w.format.several && w.sheet == nil:
		return fmt.Errorf("cannot write %s: a file in %s format holds one tessellation; put %s in the name for numbered files",
			w.path, w.format.name, numberMark)
	}
	out := w.outputs[len(w.outputs)-1]
	if err := out.finish(w.encodeTo(out, doc)); err != nil {
		return err
	}
	if w.count++; numbered {
		return out.seal()
	}
	return nil
}

func (w *Writer) encodeTo(out *output, doc Document) error {
	if w.encode != nil {
		return w.encode(out.Writer, doc)
	}
	t, err := doc.table(w.content, w.format, w.omit)
	if err != nil {
		return err
	}
	if out.origin = doc.Origin; w.format.metric && !w.omit && len(doc.Outside) > 0 && w.count == 0 {
		out.warnf("this format cannot mark the %d cells that are outside the map, so they look like any other", len(doc.Outside))
	}
	return w.format.write(out, t)
}

// Close puts the files in place. With no document it makes none. After a failed
// Write it discards them and returns that error.
func (w *Writer) Close() error {
	defer w.Abort()
	if errors.Is(w.err, errClosed) {
		return nil
	}
	if w.err != nil || w.count == 0 {
		return w.err
	}
	if w.sheet != nil {
		if w.err = w.format.sheet(w.outputs[0].files[0], w.sheet.all, w.sheet.opts); w.err != nil {
			return w.err
		}
	}
	for _, out := range w.outputs {
		if w.err = out.commit(); w.err != nil {
			return w.err
		}
		if w.warnings = append(w.warnings, out.warnings...); out.path != "-" {
			w.written = append(w.written, out.path)
		}
	}
	return nil
}

// Abort discards the files. After Close it does nothing, so it can be deferred.
func (w *Writer) Abort() {
	for _, out := range w.outputs {
		out.abort()
	}
	if w.outputs = nil; w.err == nil {
		w.err = errClosed
	}
}

// Warnings says, after Close, what the format could not hold, such as a CRS or
// a cell too small for CaliFloPP. Each is a sentence after the name of a file.
func (w *Writer) Warnings() []string { return slices.Clone(w.warnings) }

// Paths lists the files that Close put in place, without their sidecars, such
// as a .prj. Standard output is not one.
func (w *Writer) Paths() []string { return slices.Clone(w.written) }

// Write writes one document, as [Create] describes. Only a [Writer] gives warnings.
func Write(path string, doc Document, opts Options) error {
	w, err := Create(path, opts)
	if err != nil {
		return err
	}
	defer w.Abort()
	if err := w.Write(doc); err != nil {
		return err
	}
	return w.Close()
}

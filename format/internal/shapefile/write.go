package shapefile

import (
	"errors"
	"fmt"
	"html"
	"io"
	"math"

	"github.com/ttess/ttess/format/internal/vector"
	"github.com/ttess/ttess/geom"
)

// Sidecars lists the files that may describe a .shp file, and that mislead
// readers once it is replaced.
var Sidecars = []string{".shx", ".dbf", ".prj", ".cpg", ".shp.xml", ".qpj", ".qix", ".sbn", ".sbx"}

// Write writes a table, with wkt as its CRS unless that is empty. It calls
// create for each file, and finishes one before it starts the next.
func Write(create func(extension string) (io.Writer, error), t vector.Table, wkt string) error {
	s := t.Survey()
	e := encoder{kind: polygonShape, closing: 1, survey: s}
	if t.Geometry == vector.Lines {
		e.kind, e.closing = lineShape, 0
	}
	size := headerSize + int64(s.Rows)*(recordHeaderSize+shapeHeaderSize) + int64(s.Rings)*int64(4+16*e.closing) + 16*int64(s.Points)
	if size >= vector.MaxBytes {
		return errors.New("a Shapefile holds at most 2 GiB: write a GeoPackage")
	}
	literal := func(text string) func(io.Writer) error {
		return func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		}
	}
	for _, file := range []struct {
		extension string
		wanted    bool
		write     func(io.Writer) error
	}{
		{".shp", true, func(w io.Writer) error { return e.writeShapes(w, t, size) }},
		{".shx", true, e.writeIndex},
		{".dbf", true, func(w io.Writer) error { return writeDBF(w, t, s) }},
		{".cpg", true, literal("UTF-8")},
		{".prj", wkt != "", literal(wkt)},
		{".shp.xml", t.Description != "", literal(fmt.Sprintf("<metadata><dataIdInfo><idAbs>%s</idAbs></dataIdInfo></metadata>\n", html.EscapeString(t.Description)))},
	} {
		if !file.wanted {
			continue
		}
		w, err := create(file.extension)
		if err == nil {
			err = file.write(w)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

type encoder struct {
	kind    uint32
	closing int // 1 if a ring repeats its first point
	survey  vector.Survey
	index   []byte // the records of the .shx file
}

func (e *encoder) header(size int64) []byte {
	b := append([]byte(Magic), make([]byte, 20)...)
	b = le.AppendUint32(le.AppendUint32(be.AppendUint32(b, uint32(size/2)), 1000), e.kind)
	return append(appendPoint(appendPoint(b, e.survey.Lo), e.survey.Hi), make([]byte, 32)...)
}

func (e *encoder) writeShapes(w io.Writer, t vector.Table, size int64) error {
	if _, err := w.Write(e.header(size)); err != nil {
		return err
	}
	var b []byte
	number, offset := uint32(0), uint32(headerSize/2) // offsets and lengths count 16-bit words
	for row := range t.Rows {
		number++
		b = e.appendShape(be.AppendUint32(be.AppendUint32(b[:0], number), 0), row)
		length := uint32(len(b)-recordHeaderSize) / 2
		be.PutUint32(b[4:], length)
		e.index = be.AppendUint32(be.AppendUint32(e.index, offset), length)
		offset += uint32(len(b)) / 2
		if _, err := w.Write(b); err != nil {
			return err
		}
	}
	return nil
}

func (e *encoder) writeIndex(w io.Writer) error {
	_, err := w.Write(append(e.header(int64(headerSize+len(e.index))), e.index...))
	return err
}

func (e *encoder) appendShape(b []byte, row vector.Row) []byte {
	var s vector.Survey
	s.Add(row)
	b = appendPoint(appendPoint(le.AppendUint32(b, e.kind), s.Lo), s.Hi)
	b = le.AppendUint32(le.AppendUint32(b, uint32(s.Rings)), uint32(s.Points+e.closing*s.Rings))
	start := 0
	for _, part := range row.Parts {
		for _, ring := range part {
			b, start = le.AppendUint32(b, uint32(start)), start+len(ring)+e.closing
		}
	}
	for _, part := range row.Parts {
		for _, ring := range part {
			for i := range len(ring) + e.closing {
				if e.kind == polygonShape { // outlines run clockwise here
					i = (len(ring) - i) % len(ring)
				}
				b = appendPoint(b, ring[i])
			}
		}
	}
	return b
}

func appendPoint(b []byte, p geom.Point) []byte {
	return le.AppendUint64(le.AppendUint64(b, math.Float64bits(p.X)), math.Float64bits(p.Y))
}

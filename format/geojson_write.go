package format

import (
	"bufio"
	"bytes"
	"iter"
	"slices"
	"strconv"

	"github.com/ttess/ttess/region"
)

// pieces returns the cells as polygon formats write them: clipped to the region
// if there is one.
func (doc Document) pieces() (iter.Seq[region.Piece], error) {
	if doc.Region != nil {
		pieces, err := doc.Region.Clip(doc.Tessellation)
		return slices.Values(pieces), err
	}
	return func(yield func(region.Piece) bool) {
		for i, cell := range doc.Tessellation.Cells() {
			ring := cell.Ring()
			parts := []region.Polygon{{ring}}
			if !yield(region.Piece{Cell: i, Plane: parts, Own: parts, Area: ring.Area(), Perimeter: ring.Perimeter()}) {
				return
			}
		}
	}, nil
}

func writeGeoJSON(w *bufio.Writer, doc Document) error {
	pieces, err := doc.pieces()
	if err != nil {
		return err
	}
	b := []byte(`{"type":"FeatureCollection"`)
	if doc.Region != nil && doc.Region.CRS() != "" {
		b = append(b, `,"crs":{"type":"name","properties":{"name":`...)
		b = append(appendString(b, doc.Region.CRS()), "}}"...)
	}
	b = append(doc.Origin.appendMember(b), `,"features":[`...)
	id := 0
	for piece := range pieces {
		if id++; id > 1 {
			b = append(b, ',')
		}
		b = appendFeature(append(b, '\n'), id, piece)
		if _, err := w.Write(b); err != nil {
			return err
		}
		b = b[:0]
	}
	_, err = w.Write(append(b, "\n]}\n"...))
	return err
}

func appendFeature(b []byte, id int, piece region.Piece) []byte {
	b = strconv.AppendInt(append(b, `{"type":"Feature","properties":{"id":`...), int64(id), 10)
	b = appendReal(append(b, `,"area":`...), piece.Area)
	b = appendReal(append(b, `,"perimeter":`...), piece.Perimeter)
	if len(piece.Own) == 1 {
		b = appendPolygon(append(b, `},"geometry":{"type":"Polygon","coordinates":`...), piece.Own[0])
	} else {
		b = appendList(append(b, `},"geometry":{"type":"MultiPolygon","coordinates":`...), piece.Own, appendPolygon)
	}
	return append(b, "}}"...)
}

// appendReal writes 4 as 4.0, since GIS software infers a column's type from its values.
func appendReal(b []byte, x float64) []byte {
	start := len(b)
	if b = appendFloat(b, x); !bytes.ContainsAny(b[start:], ".e") {
		b = append(b, ".0"...)
	}
	return b
}

package canvas

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image/png"
	"io"
	"slices"
	"strings"
	"unicode"
)

// headerSize is the length of a PNG file's signature and its IHDR chunk.
const headerSize = 8 + 25

// PNG writes the scene as an anti-aliased PNG image.
func (s *Scene) PNG(w io.Writer) error {
	r := newRaster(s.Width, s.Height)
	for _, shape := range s.shapes {
		shape.paint(r)
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, r.image); err != nil {
		return err
	}
	data := encoded.Bytes()
	if s.Description != "" {
		data = slices.Insert(data, headerSize, textChunk("Description", s.Description)...)
	}
	_, err := w.Write(data)
	return err
}

// textChunk returns a tEXt chunk, which every reader knows, or an iTXt chunk
// if the text needs Unicode.
func textChunk(keyword, text string) []byte {
	text = strings.ToValidUTF8(strings.ReplaceAll(text, "\x00", ""), "\ufffd")
	body := "tEXt" + keyword + "\x00" + text
	if strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		body = "iTXt" + keyword + "\x00\x00\x00\x00\x00" + text // not compressed, no language
	}
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(body)-4)), body...)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}

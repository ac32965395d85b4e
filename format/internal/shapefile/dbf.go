package shapefile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/ttess/ttess/format/internal/vector"
)

const (
	dbfBlock     = 32 // the size of the header, and of a field's description
	endOfFields  = 0x0d
	endOfRecords = 0x1a
	maxText      = 254
)

// attributes is what matters of a record in a .dbf file.
type attributes struct {
	id      string
	deleted bool
}

// languageDrivers maps byte 29 of the header to a code page.
var languageDrivers = map[byte]string{
	0x01: "437", 0x02: "850", 0x03: "1252", 0x13: "932", 0x26: "866", 0x4d: "936", 0x4e: "949", 0x4f: "950",
	0x57: "1252", 0x58: "1252", 0x59: "1252", 0x64: "852", 0x65: "866", 0x7c: "874", 0x7d: "1255", 0x7e: "1256",
	0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253", 0xcc: "1257",
}

var codePageNames = map[string]string{"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "65001": "utf-8"}

// codePage returns the encoding that a .cpg file names, or nil.
func codePage(name string) encoding.Encoding {
	name = strings.ToLower(name)
	number := strings.TrimLeft(name, "abcdefghijklmnopqrstuvwxyz -_")
	for _, label := range []string{name, codePageNames[number], "windows-" + number, "ibm" + number, "iso-8859-" + strings.TrimLeft(strings.TrimPrefix(number, "8859"), "-_")} {
		if e, err := htmlindex.Get(label); err == nil {
			return e
		}
		if e, err := ianaindex.IANA.Encoding(label); err == nil && e != nil {
			return e
		}
	}
	return nil
}

// readAttributes returns one item for each of count shapes.
func readAttributes(open Opener, count int, l *vector.Layer) ([]attributes, error) {
	rows := make([]attributes, count)
	file, err := open(".dbf")
	if errors.Is(err, fs.ErrNotExist) {
		l.Notef("there is no .dbf file, so the features have no attributes")
		return rows, nil
	} else if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // nothing was written
	r := bufio.NewReader(file)
	header := make([]byte, dbfBlock)
	if _, err := io.ReadFull(r, header); err != nil {
		return nil, errors.New("it is truncated in its header")
	}
	if n := le.Uint32(header[4:]); int64(n) != int64(count) {
		return nil, fmt.Errorf("it has %d records for %d shapes", n, count)
	}
	fields, record := make([]byte, max(int(le.Uint16(header[8:]))-dbfBlock, 0)), make([]byte, le.Uint16(header[10:]))
	if _, err := io.ReadFull(r, fields); err != nil {
		return nil, errors.New("it is truncated in its header")
	}
	from, to := idField(fields)
	if to > len(record) {
		return nil, errors.New("its fields are wider than its records")
	}
	legacy := false
	for i := range rows {
		if _, err := io.ReadFull(r, record); err != nil {
			return nil, fmt.Errorf("it is truncated or damaged at feature %d", i+1)
		}
		rows[i] = attributes{string(bytes.Trim(record[from:to], " \x00")), record[0] == '*'}
		legacy = legacy || !utf8.Valid(record)
	}
	page, err := readSidecar(open, ".cpg")
	if err == nil {
		decodeIDs(rows, page, header[29], legacy, l)
	}
	return rows, err
}

// idField returns where a record has the attribute that labels it. The range is
// empty if it has none.
func idField(fields []byte) (from, to int) {
	var names []string
	starts := []int{1} // after the mark of deletion
	for ; len(fields) >= dbfBlock && fields[0] != endOfFields; fields = fields[dbfBlock:] {
		name, _, _ := bytes.Cut(fields[:11], []byte{0})
		names, starts = append(names, string(name)), append(starts, starts[len(names)]+int(fields[16]))
	}
	if i := vector.IDColumn(names); i >= 0 {
		return starts[i], starts[i+1]
	}
	return 1, 1
}

// decodeIDs turns the labels into UTF-8. legacy says that some record is not that already.
func decodeIDs(rows []attributes, page string, driver byte, legacy bool, l *vector.Layer) {
	if !legacy {
		return
	}
	if page == "" {
		page = languageDrivers[driver]
	}
	e := codePage(page)
	if e == nil {
		e = codePage("1252")
		l.Notef("the .dbf file is not in UTF-8 and names no known code page, so read it as Windows-1252; a .cpg file can name another")
	} else {
		l.Notef("read the .dbf file in code page %.40s", page)
	}
	for i := range rows {
		rows[i].id, _ = e.NewDecoder().String(rows[i].id) // decoders replace what they cannot read
	}
}

func writeDBF(w io.Writer, t vector.Table, s vector.Survey) error {
	type layout struct{ kind, width, decimals byte }
	layouts := [...]layout{vector.Integer: {'N', 9, 0}, vector.Real: {'N', 24, 15}, vector.Text: {'C', byte(min(max(s.TextWidth, 1), maxText)), 0}}
	b := make([]byte, dbfBlock)
	size := 1
	for _, c := range t.Columns {
		l, field := layouts[c.Kind], make([]byte, dbfBlock)
		copy(field, c.Name)
		field[11], field[16], field[17] = l.kind, l.width, l.decimals
		b, size = append(b, field...), size+int(l.width)
	}
	b = append(b, endOfFields)
	copy(b, []byte{3, 70, 1, 1}) // the version, and a fixed date so that a seed gives the same bytes
	le.PutUint32(b[4:], uint32(s.Rows))
	le.PutUint16(b[8:], uint16(len(b)))
	le.PutUint16(b[10:], uint16(size))
	blanks := strings.Repeat(" ", maxText)
	for row := range t.Rows {
		b = append(b, ' ')
		for i, c := range t.Columns {
			v, width := row.Values[i], int(layouts[c.Kind].width)
			if c.Kind == vector.Text {
				text := strings.ToValidUTF8(v.Text[:min(len(v.Text), width)], "")
				b = append(append(b, text...), blanks[:width-len(text)]...)
				continue
			}
			text := strconv.FormatFloat(v.Number, 'f', -1, 64)
			if len(text) > width {
				text = strconv.FormatFloat(v.Number, 'e', 16, 64)
			}
			b = append(append(b, blanks[:width-len(text)]...), text...)
		}
		if _, err := w.Write(b); err != nil {
			return err
		}
		b = b[:0]
	}
	_, err := w.Write(append(b, endOfRecords))
	return err
}

package shapefile

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/ttess/ttess/format/internal/vector"
)

// ZipMagic starts a zip file.
const ZipMagic = "PK\x03\x04"

// Coordinates shrink about tenfold at best. A .dbf file, which may be nearly all
// blanks, is exempt from the ratio, and is never held in memory.
const (
	maxRatio  = 100
	smallFile = 16 << 20
)

// ReadZip reads one Shapefile from a zip file. Nothing is unpacked to disk.
func ReadZip(r io.ReaderAt, size int64, layer string) (*vector.Layer, error) {
	archive, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("the file is truncated or is not a zip file: %w", err)
	}
	var stems, names []string
	for _, f := range archive.File {
		if strings.EqualFold(path.Ext(f.Name), ".shp") && !strings.HasPrefix(path.Base(f.Name), "._") { // macOS adds those
			stem := f.Name[:len(f.Name)-len(".shp")]
			stems, names = append(stems, stem), append(names, path.Base(stem))
		}
	}
	if len(stems) == 0 {
		return nil, errors.New("the zip file holds no .shp file: if it holds a map in another format, unpack it")
	}
	if slices.Contains(stems, layer) || len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) {
		names = stems
	}
	chosen, err := vector.Choose(names, layer)
	if err != nil {
		return nil, err
	}
	open := func(extension string) (io.ReadCloser, error) {
		for _, f := range archive.File {
			if strings.EqualFold(f.Name, stems[chosen]+extension) {
				return inflate(f, extension)
			}
		}
		return nil, fs.ErrNotExist
	}
	var l *vector.Layer
	shp, err := open(".shp")
	if err == nil {
		defer shp.Close() //nolint:errcheck // nothing was written
		if l, err = Read(shp, open); err == nil {
			_, err = io.Copy(io.Discard, shp) // the checksum is tested at the end
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%.200q: %w", stems[chosen]+".shp", err)
	}
	return l, nil
}

// inflate can trust the stated size, since package zip fails past it.
func inflate(f *zip.File, extension string) (io.ReadCloser, error) {
	size := f.UncompressedSize64
	switch {
	case f.Flags&1 != 0:
		return nil, errors.New("it is encrypted: unpack it first")
	case size > vector.MaxBytes, extension != ".dbf" && size > smallFile && size/maxRatio > f.CompressedSize64:
		return nil, fmt.Errorf("it would unpack from %d to %d bytes, past the limit of 2 GiB or of %d times its size", f.CompressedSize64, size, maxRatio)
	}
	return f.Open()
}

// WriteZip is [Write] into a zip file, whose members have the table's name.
func WriteZip(w io.Writer, t vector.Table, wkt string) error {
	archive := zip.NewWriter(w)
	earliest := time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC) // fixed, so that a seed gives the same bytes
	err := Write(func(extension string) (io.Writer, error) {
		return archive.CreateHeader(&zip.FileHeader{Name: t.Name + extension, Method: zip.Deflate, Modified: earliest})
	}, t, wkt)
	if err != nil {
		return err
	}
	return archive.Close()
}

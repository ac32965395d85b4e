package format

import (
	"io"

	"github.com/ttess/ttess/format/internal/vector"
)

type source struct{ text io.Reader }

func withLayer(path, _ string, use func(*vector.Layer, *fileFormat) error) error {
	return withText(path, func(r io.Reader) error {
		l, err := readGeoJSON(source{r})
		if err != nil {
			return err
		}
		return use(l, formatOf(".geojson"))
	})
}

package parcel_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/ttess/ttess/format"
	"github.com/ttess/ttess/parcel"
)

func TestRealMaps(t *testing.T) {
	const folder = "../../shared/data"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the folder of other people's data is absent")
	}
	for name, least := range map[string]float64{
		"landsepi/landsepi-1.geojson": 0.999, "landsepi/landsepi-2.geojson": 0.999, "landsepi/landsepi-3.geojson": 0.999,
		"rcali/poly.txt": 0.85, "bahia/bahia.geojson": 0.80, "maize/maize.geojson": 0.72,
		"rcali/paysage.data": 0.72, "kastoria/cad1925.shp": 0.72, "cambodia/4_cambodia_areas.gpkg": 0.72,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m := must(parcel.ImportMap(t.Context(), must(format.ReadMap(filepath.Join(folder, name), format.MapOptions{})), nil, parcel.Options{Seed: 1, Effort: 0.5}))
			share := float64(m.Tessellation.Len()+1-len(m.Outside)) / float64(m.Parcels)
			if exact := least > 0.99; m.Score < least || share < 0.8 || share > 1.3 || m.Exact != exact || exact && share != 1 {
				t.Errorf("the score is %g, with %g cells a parcel; exact: %v", m.Score, share, m.Exact)
			}
		})
	}
}

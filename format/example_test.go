package format_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/ttess/ttess/format"
)

// A tessellation is written as a GeoPackage, and read back as a map.
func Example() {
	folder, _ := os.MkdirTemp("", "example")
	path := filepath.Join(folder, "cells.gpkg")
	for doc, err := range format.Read("../docs/six.ttess") {
		if err == nil {
			err = format.Write(path, doc, format.Options{})
		}
		if err != nil {
			log.Fatal(err)
		}
	}
	m, err := format.ReadMap(path, format.MapOptions{})
	fmt.Println(len(m.Parcels), "parcels", err, os.RemoveAll(folder))
	// Output: 7 parcels <nil> <nil>
}

package cli

import (
	"github.com/ttess/ttess"
	"github.com/ttess/ttess/format"
	"github.com/ttess/ttess/region"
)

// A sampleSink writes the samples of a run to its outputs and its statistics.
type sampleSink struct {
	out    outputs
	rows   *table // nil without --stats
	meter  *meter
	region *region.Region
	seed   uint64

	samples, cells int   // written so far, and their cells in the study area
	failed         error // to write one
}

func (s *sampleSink) put(t *ttess.Tessellation, model string, number, chain int) error {
	doc := format.Document{Tessellation: t, Region: s.region, Origin: format.Origin{Version: version(), Model: model, Seed: &s.seed, Sample: number}}
	s.samples, s.cells = s.samples+1, s.cells+cellsInside(doc)
	if s.failed = s.out.write(doc); s.failed == nil && s.rows != nil {
		s.failed = s.rows.write(append([]field{{"sample", number}, {"chain", chain}}, statsRow(doc)...))
	}
	return s.failed
}

// close puts the files in place, and returns their paths.
func (s *sampleSink) close(c *console, stats string) ([]string, error) {
	files, err := s.out.close(c)
	if err != nil || s.rows == nil {
		return files, err
	}
	if err := s.rows.close(); err != nil || stats == "-" {
		return files, err
	}
	c.note("wrote %s", stats)
	return append(files, stats), nil
}

func (s *sampleSink) abort() {
	if s.out.abort(); s.rows != nil {
		s.rows.abort()
	}
}

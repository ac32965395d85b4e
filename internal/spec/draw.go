package spec

import (
	"cmp"
	"context"

	"github.com/ttess/ttess"
	"github.com/ttess/ttess/gibbs"
	"github.com/ttess/ttess/grow"
)

// Draw passes samples of s to emit, from chains or directly. It returns the model in
// words, and why the chains have not settled, if they have not. s must be [Spec.Sized].
func (s Spec) Draw(ctx context.Context, start *ttess.Tessellation, control gibbs.Control, emit func(gibbs.Sample) error) (model, unsettled string, err error) {
	if !s.Direct() {
		m, err := s.Resolve(ctx, start.Domain(), &control)
		if err != nil {
			return "", "", err
		}
		report, err := gibbs.Simulate(ctx, m, start, control, emit)
		if err != nil {
			return "", "", err
		}
		return report.Model.String(), report.Reason, nil
	}
	m, err := s.ResolveDirect(ctx, start.Domain(), control)
	if err != nil {
		return "", "", err
	}
	n := 0
	for sample, err := range grow.Samples(ctx, m, start.Domain(), grow.Control{First: 1, Last: cmp.Or(control.Samples, 1), Stride: 1, Seed: control.Seed, Jobs: control.Jobs}) {
		if n++; err == nil {
			err = emit(gibbs.Sample{Tessellation: sample.Tessellation, Number: n})
		}
		if err != nil {
			return "", "", err
		}
	}
	return m.String(), "", nil
}

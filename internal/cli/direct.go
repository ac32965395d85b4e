package cli

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/ttess/ttess/format"
	"github.com/ttess/ttess/gibbs"
	"github.com/ttess/ttess/grow"
	"github.com/ttess/ttess/internal/spec"
)

// refuseChainFlags finds a flag that only a chain has.
func refuseChainFlags(flags *pflag.FlagSet, model string) error {
	for _, name := range []string{"chains", "burn-in", "thin", "start", "sampler"} {
		if flags.Changed(name) && (name != "sampler" || flags.Lookup(name).Value.String() != "auto") {
			return usagef("--%s does not apply to the model %s: it is drawn directly, with no chain", name, model)
		}
	}
	return nil
}

// directSummary is what simulate says about samples that need no chain.
type directSummary struct {
	runSummary
	Samples   int  `json:"samples"`
	Settled   bool `json:"settled"` // always, for scripts that ask
	Undivided int  `json:"undivided"`
}

// drawDirectly is runChains for such a model.
func (s *simulation) drawDirectly(ctx context.Context, stated spec.Spec, doc format.Document, control gibbs.Control, sink *sampleSink) (outcome, error) {
	domain := doc.Tessellation.Domain()
	model, err := stated.ResolveDirect(ctx, domain, control)
	if err != nil {
		return nil, err
	}
	summary := &directSummary{runSummary: runSummary{Version: version(), Seed: control.Seed, Model: model.String()}, Settled: true}
	for sample, err := range grow.Samples(ctx, model, domain, control.Samples, control.Seed, control.Jobs) {
		if err == nil {
			err = sink.put(sample.Tessellation, summary.Model, summary.Samples+1, 0)
		}
		if err != nil {
			return summary, err
		}
		summary.Samples, summary.Undivided = summary.Samples+1, summary.Undivided+sample.Undivided
		sink.meter.show("sampling", float64(summary.Samples)/float64(control.Samples))
	}
	return summary, nil
}

func (s *directSummary) print(c *console) {
	c.note("model     %s", s.Model)
	c.note("run       exact and independent draws, seed %d", s.Seed)
	s.printDrawn(c, s.Samples)
	if s.Undivided > 0 {
		c.warn("%s too small for floating point stayed whole, and others were divided instead.", plural(s.Undivided, "cell"))
	}
}

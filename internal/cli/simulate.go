package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ttess/ttess/format"
	"github.com/ttess/ttess/gibbs"
	"github.com/ttess/ttess/internal/spec"
	"github.com/ttess/ttess/plot"
)

// defaultCells is the size of a run that states none.
const defaultCells = 100

// classicSampler is the index of --sampler classic.
const classicSampler = 1

type simulation struct {
	*console
	domain  domainFlags
	model   modelFlags
	seed    seedFlag
	picture plot.Options
	lists   listFlags

	start, stats                    string
	outputs                         []string
	samples, chains, jobs, maxCells *int
	burnIn, thin                    *int64
	sampler                         int
}

func simulateCommand(c *console) *cobra.Command {
	s := &simulation{console: c}
	cmd := &cobra.Command{
		Use:   "simulate",
		Short: "Draw random T-tessellations",
		Long: "Simulate draws the completely random T-tessellation, or a Gibbs modification of it.\n" +
			"It runs several chains until they agree, and reports how well they did. The models\n" +
			"acs, gilbert and stit need no chain: their samples are exact.\n\n" +
			"The extension of -o picks the format: .ttess, .txt (LiTe), .geojson, .svg or .png.\n" +
			"Several samples give numbered files, except in .ttess. With no -o, --stats or --json,\n" +
			"the samples go to standard output. Ctrl-C keeps those that are finished.",
		Example: "  ttess simulate --model fields --cells 150 --domain 2000x2000 -o fields.svg -o fields.geojson\n" +
			"  ttess simulate --intensity 2 --term area2=8000 --term acute=3 --samples 100 --stats both.csv\n" +
			"  ttess simulate --model gilbert --cells 300 --direction 0,90 -o cracks.png",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			err := s.run(cmd.Context(), cmd.Flags())
			if _, ok := errors.AsType[*gibbs.LimitError](err); ok {
				if s.model.changes.Cells != nil {
					return fmt.Errorf("%w. Lower --cells, or raise --max-cells", err)
				}
				return fmt.Errorf("%w. Sizes are in the domain's own unit: state the size with --cells, or raise --max-cells", err)
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	s.domain.add(flags)
	s.model.add(cmd)
	flags.Var(whole[int]{&s.samples}, "samples", "how many tessellations to draw (default 1)")
	flags.Var(whole[int]{&s.chains}, "chains", fmt.Sprintf("how many independent chains to run (default %d)", gibbs.DefaultChains))
	flags.Var(whole[int64]{&s.burnIn}, "burn-in", "steps before each chain's first sample (default: until the chains agree)")
	flags.Var(whole[int64]{&s.thin}, "thin", "steps between a chain's samples (default: twice the autocorrelation time)")
	flags.StringVar(&s.start, "start", "", "start every chain from the tessellation in this `FILE` (default: empty)")
	flags.Var(choice[int]{&s.sampler, []string{"auto", "classic"}}, "sampler", "classic is the plain split, merge and flip chain; auto is the best there is")
	s.seed.add(flags)
	addJobsFlag(flags, &s.jobs)
	flags.Var(whole[int]{&s.maxCells}, "max-cells", fmt.Sprintf("refuse or stop a run past this many cells (default %d)", gibbs.DefaultMaxCells))
	flags.StringArrayVarP(&s.outputs, "output", "o", nil, "write the samples to this `FILE`; repeatable")
	flags.StringVar(&s.stats, "stats", "", "write a row of statistics for each sample to this `FILE.csv`")
	addPictureFlags(flags, &s.picture)
	s.lists.add(flags)
	return cmd
}

func (s *simulation) run(ctx context.Context, flags *pflag.FlagSet) error {
	if err := s.checkOutputs(); err != nil {
		return err
	}
	stated, err := s.model.open()
	if err != nil {
		return err
	}
	if stated.Preset == "acs" && s.sampler == classicSampler {
		stated.Preset = spec.ACSChain
	}
	draw := s.runChains
	if stated.Direct() {
		draw, err = s.drawDirectly, refuseChainFlags(flags, stated.Preset)
	}
	if err := cmp.Or(err, stated.Check()); err != nil {
		return err
	}
	control, err := s.control()
	if err != nil {
		return err
	}
	doc, err := s.openStart(flags.Changed("domain"))
	if err != nil {
		return err
	}
	if doc.Region != nil {
		control.Count = doc.Region.Count
	}
	if !stated.Sized() {
		cells := cellsInside(doc)
		if cells == 1 {
			cells = defaultCells
		}
		stated.Cells = &cells
		s.note("no --intensity, --tau or --cells was given: aiming at %d cells", cells)
	}

	sink := &sampleSink{meter: newMeter(s.console), region: doc.Region}
	defer sink.abort()
	if sink.out, err = s.lists.create(s.console, s.outputs, format.Options{Count: control.Samples, Picture: s.picture}); err != nil {
		return err
	}
	if s.stats != "" {
		if sink.rows, err = createTable(s.stats, s.out, false); err != nil {
			return err
		}
	}
	control.Seed = s.seed.get(s.console)
	sink.seed = control.Seed
	summary, stopped := draw(ctx, stated, doc, control, sink)
	if sink.meter.clear(); sink.samples == 0 || sink.failed != nil {
		if ctx.Err() != nil && sink.failed == nil {
			return errors.New("interrupted before any sample was finished: nothing was written")
		}
		return stopped
	}
	summary.shared().MeanCells = float64(sink.cells) / float64(sink.samples)
	summary.print(s.console)
	if summary.shared().Files, err = sink.close(s.console, s.stats); err != nil {
		return err
	}
	if s.json {
		if err := s.printJSON(summary); err != nil {
			return err
		}
	}
	switch {
	case stopped == nil:
		return nil
	case ctx.Err() != nil:
		stopped = errors.New("interrupted")
	}
	return fmt.Errorf("kept %d of %d samples: %w", sink.samples, control.Samples, stopped)
}

// runChains draws the samples of a Gibbs model. With an error, the outcome
// describes those that the sink has taken, if any.
func (s *simulation) runChains(ctx context.Context, stated spec.Spec, doc format.Document, control gibbs.Control, sink *sampleSink) (outcome, error) {
	domain := doc.Tessellation.Domain()
	model, err := stated.Resolve(ctx, domain, &control)
	if err != nil {
		return nil, err
	}
	control.Progress = func(p gibbs.Progress) {
		if p.Phase == "burn-in" && control.BurnIn == 0 {
			p.Phase = "burn-in, towards its limit"
		}
		sink.meter.show(p.Phase, float64(p.Done)/float64(p.Total))
	}
	report, err := gibbs.Simulate(ctx, model, doc.Tessellation, control, func(sample gibbs.Sample) error {
		return sink.put(sample.Tessellation, sample.Model.String(), sample.Number, sample.Chain)
	})
	if report == nil {
		return nil, err
	}
	return newSummary(report, domain, control), err
}

// checkOutputs sends the samples to standard output if nothing else is asked
// for, and refuses outputs that would overwrite each other.
func (s *simulation) checkOutputs() error {
	if len(s.outputs) == 0 && s.stats == "" && !s.json {
		s.outputs = []string{"-"}
	}
	written := slices.Concat(s.outputs, s.lists.paths())
	if s.stats != "" {
		if extension := strings.ToLower(filepath.Ext(s.stats)); extension != ".csv" && extension != "" {
			return usagef("--stats %s: the statistics are CSV, so the name must end in .csv", s.stats)
		}
		written = append(written, s.stats)
	}
	if s.json && slices.Contains(written, "-") {
		return usagef("--json and the output - both need standard output")
	}
	// The start may be overwritten: that is how a run is continued.
	return distinctFiles(written, []string{s.domain.text, s.model.name})
}

func (s *simulation) control() (gibbs.Control, error) {
	var c gibbs.Control
	var errs [6]error
	c.Samples, errs[0] = atLeast(1, "samples", s.samples)
	c.Chains, errs[1] = atLeast(1, "chains", s.chains)
	c.BurnIn, errs[2] = atLeast(0, "burn-in", s.burnIn)
	c.Thin, errs[3] = atLeast(1, "thin", s.thin)
	c.Jobs, errs[4] = atLeast(1, "jobs", s.jobs)
	c.MaxCells, errs[5] = atLeast(1, "max-cells", s.maxCells)
	c.Samples = cmp.Or(c.Samples, 1)
	if s.burnIn != nil && c.BurnIn == 0 {
		c.BurnIn = gibbs.NoBurnIn
	}
	return c, cmp.Or(errs[:]...)
}

// openStart returns the state that the chains start from, with its study area.
func (s *simulation) openStart(domainGiven bool) (format.Document, error) {
	doc, err := s.domain.open(s.console)
	if err != nil {
		return doc, err
	}
	if s.start != "" {
		start, count, err := readLast(s.start)
		switch {
		case err != nil:
			return doc, err
		case domainGiven && !sameDomain(doc.Tessellation.Domain(), start.Tessellation.Domain()):
			return doc, fmt.Errorf("%s is on another domain than --domain %s: leave --domain out to use the start's", s.start, s.domain.text)
		case count > 1:
			s.note("%s holds %d tessellations: starting from the last", s.start, count)
		}
		doc.Tessellation, doc.Region = start.Tessellation, cmp.Or(doc.Region, start.Region)
	}
	if r := doc.Region; r != nil && !r.Convex() {
		s.note("the study area is not convex, or has holes: simulating on its convex hull, of which it is %.0f%%, "+
			"and clipping polygons and pictures to it", 100*r.Area()/r.Domain().Area())
	}
	return doc, nil
}

package gibbs

import (
	"cmp"
	"context"
	"sync"

	"github.com/ttess/ttess"
)

// Sample is one draw of a simulation.
type Sample struct {
	Tessellation *ttess.Tessellation
	Number       int   // from 1
	Chain        int   // from 1; the chains take turns
	Model        Model // as simulated, with its tuned intensity
}

// Simulate draws samples from a model, in the domain of the start. For an
// empty start, pass ttess.New(domain, nil). It passes each sample to emit, in
// order and on the caller's goroutine.
//
// If the context ends, a chain passes the limit on cells ([*LimitError]) or
// emit fails, Simulate returns that error. Unless emit failed, it first passes
// on the samples that were finished. The report is nil if the error came
// before sampling began.
func Simulate(ctx context.Context, model Model, start *ttess.Tessellation, control Control, emit func(Sample) error) (*Report, error) {
	control, err := control.complete()
	if err != nil {
		return nil, err
	}
	if control.Cells > 0 && model.Intensity == 0 {
		model.Intensity = crttIntensity(float64(control.Cells), start.Domain())
	}
	if err := model.Validate(); err != nil {
		return nil, err
	}
	if err := foresee(ctx, model, start.Domain(), control); err != nil {
		return nil, err
	}
	e, err := burnIn(ctx, model, start, control)
	if err != nil {
		return nil, err
	}
	burnt, thin := e.steps(), cmp.Or(control.Thin, e.thinning())
	// An automatic burn-in stopped because of what it saw, so the states that it
	// saw are not fair samples.
	lead := int64(0)
	if control.BurnIn == 0 {
		lead = thin
	}
	readings, delivered, err := e.sample(ctx, lead, thin, emit)
	return e.report(burnt+lead, thin, readings, delivered), err
}

// burnIn returns chains that are ready to be sampled.
func burnIn(ctx context.Context, model Model, start *ttess.Tessellation, control Control) (*ensemble, error) {
	if control.BurnIn != 0 && control.Cells > 0 {
		// A given burn-in counts from the start, so other chains do the tuning.
		pilot, err := newEnsemble(model, start, control, control.Chains)
		if err == nil {
			err = pilot.prepare(ctx, false)
		}
		if err != nil {
			return nil, err
		}
		model = pilot.model
	}
	e, err := newEnsemble(model, start, control, 0)
	if err != nil {
		return nil, err
	}
	if control.BurnIn == 0 {
		return e, e.prepare(ctx, true)
	}
	return e, e.burn(ctx, control.BurnIn)
}

// maxSampleReadings bounds the memory spent on the samples' effective size.
const maxSampleReadings = 1 << 20

// sample draws the samples, and returns their readings and how many it delivered.
func (e *ensemble) sample(ctx context.Context, lead, thin int64, emit func(Sample) error) (window, int, error) {
	chains, samples := len(e.members), e.control.Samples
	used := min(chains, samples)
	e.expect("sampling", float64(lead)*float64(used)+float64(thin)*float64(samples-used))
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)

	readings := window{make([][]reading, chains), thin}
	queues := make([]chan Sample, used)
	var group sync.WaitGroup
	for i := range queues {
		queues[i] = make(chan Sample, 2)
		group.Go(func() {
			defer close(queues[i])
			m, steps := e.members[i], lead
			for n := i; n < samples; n, steps = n+chains, thin {
				t, err := e.draw(ctx, m, steps)
				if err != nil {
					cancel(err)
					return
				}
				if n < maxSampleReadings {
					readings.chains[i] = append(readings.chains[i], m.read())
				}
				queues[i] <- Sample{t, n + 1, i + 1, e.model}
			}
		})
	}

	delivered := 0
	var failed error
	for open := true; open; {
		open = false
		for _, queue := range queues {
			s, ok := <-queue
			if open = open || ok; !ok || failed != nil {
				continue
			}
			if failed = emit(s); failed != nil {
				cancel(failed)
			} else {
				delivered++
			}
		}
	}
	group.Wait()
	readings.trim()
	if delivered == samples {
		return readings, delivered, nil
	}
	if failed == nil {
		failed = context.Cause(ctx)
	}
	return readings, delivered, failed
}

// draw takes steps in a chain, when a core is free, and returns its state.
func (e *ensemble) draw(ctx context.Context, m *member, steps int64) (*ttess.Tessellation, error) {
	e.cores <- struct{}{}
	defer func() { <-e.cores }()
	if err := e.run(ctx, m, steps); err != nil {
		return nil, err
	}
	return m.Tessellation()
}

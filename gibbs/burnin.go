package gibbs

import (
	"cmp"
	"context"
	"math"
)

const (
	// An automatic burn-in gives up after the larger of these, in each chain.
	budgetSteps  = 25_000_000
	budgetSweeps = 250

	// The chains are first compared after the larger of these, and again each
	// time that their traces have grown by a fifth.
	firstSteps  = 20_000
	firstSweeps = 60

	// unsettledSweeps is the thinning of chains that have not settled, whose
	// autocorrelation time is unknown. It renews most segments of the presets.
	unsettledSweeps = 200
)

// prepare tunes the intensity if control.Cells asks for that. With settle, it
// also runs until the chains agree over the latter half of their steps. It
// gives up at its budget, which the final report then shows.
func (e *ensemble) prepare(ctx context.Context, settle bool) error {
	tuning := e.control.Cells > 0
	if tuning {
		if err := e.pin(ctx); err != nil {
			return err
		}
	}
	e.counting = tuning && e.control.Count != nil
	defer func() { e.counting = false }()
	for pinned := e.steps(); ; {
		left := pinned + max(budgetSteps, budgetSweeps*e.sweep()) - e.steps()
		if left <= 0 {
			break
		}
		e.expect("burn-in", float64(e.steps()-pinned+left)*float64(len(e.members)))
		traced := e.members[0].trace.steps
		if err := e.runAll(ctx, min(left, max(traced/5, max(firstSteps, firstSweeps*e.sweep())-traced))); err != nil {
			return err
		}
		// The steps just after a change of intensity are no use either.
		e.judgedFrom = max(e.steps()/2, e.steps()-e.members[0].trace.steps*4/5)
		w := e.window(e.judgedFrom)
		e.learnThinning(w)
		if !w.usable() || tuning && !e.onTarget(w) {
			continue
		}
		if !settle || e.judge(w, stopRHat, stopESS) == "" {
			return nil
		}
	}
	// Chains that still drift have left behind the intensity tuned for them.
	if !tuning || !e.drifted() {
		return nil
	}
	e.counting = false
	if err := e.pin(ctx); err != nil {
		return err
	}
	e.thin = 0
	return e.runAll(ctx, 4*firstSweeps*e.sweep())
}

func (e *ensemble) drifted() bool {
	w := e.window(e.steps() - e.members[0].trace.steps/4)
	if !w.usable() {
		return true
	}
	s, wanted := w.summarise(watchCounted), float64(e.control.Cells)
	return math.Abs(s.Mean-wanted) > 0.025*wanted
}

// burn takes a given number of steps, and learns the thinning on the way.
func (e *ensemble) burn(ctx context.Context, steps int64) error {
	e.expect("burn-in", float64(steps)*float64(len(e.members)))
	for e.steps() < steps {
		if err := e.runAll(ctx, min(steps-e.steps(), max(e.steps(), firstSteps))); err != nil {
			return err
		}
		e.judgedFrom = e.steps() / 2
		e.learnThinning(e.window(e.judgedFrom))
	}
	return nil
}

// learnThinning sets the thinning to twice the longest autocorrelation time in
// the window, at which successive samples correlate by about 2%. The readings
// of a long trace are too far apart to show that time, and then the estimate
// from a shorter one stands.
func (e *ensemble) learnThinning(w window) {
	if e.judge(w, settledRHat, settledESS) != "" {
		e.thin = 0
		return
	}
	least := math.Inf(1)
	for statistic := range e.reported() {
		least = min(least, w.summarise(statistic).ESS)
	}
	if time := float64(w.steps()) / least; e.thin == 0 || time > 2*float64(w.stride) {
		e.thin = int64(math.Ceil(2 * time))
	}
}

func (e *ensemble) thinning() int64 { return cmp.Or(e.thin, unsettledSweeps*max(e.sweep(), 50)) }

package gibbs

import (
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
	if err := e.pin(ctx); err != nil {
		return err
	}
	return e.runAll(ctx, 2*firstSweeps*e.sweep())
}

func (e *ensemble) drifted() bool {
	w := e.window(e.steps() - e.members[0].trace.steps/4)
	return !w.usable() || math.Abs(w.summarise(watchCounted).Mean/float64(e.control.Cells)-1) > 0.015
}

// thinning returns twice the longest autocorrelation time in the window, at
// which successive samples correlate by about 2%.
func (e *ensemble) thinning(w window) int64 {
	if e.judge(w, settledRHat, settledESS) != "" {
		return unsettledSweeps * max(e.sweep(), 50)
	}
	least := math.Inf(1)
	for statistic := range e.reported() {
		least = min(least, w.summarise(statistic).ESS)
	}
	return int64(math.Ceil(2 * float64(w.steps()) / least))
}

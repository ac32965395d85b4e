package gibbs

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/ttess/ttess/internal/mixing"
)

const (
	pinRoundSweeps = 15
	pinRounds      = 60 // before the target is taken to be out of reach
	pinHeldRounds  = 6  // that must hold the target; the last half give the intensity
	pinPull        = 1  // the spring's first limit, in log intensity
	maxLogRate     = 600
)

// pin finds the intensity that gives about control.Cells, however stiff the
// model. A spring holds each chain at that size: the log intensity is raised
// when it has too few cells, and lowered when it has too many. The mean log
// intensity is then the one at which no spring is needed.
func (e *ensemble) pin(ctx context.Context) error {
	wanted := float64(e.control.Cells)
	target, base, limit := wanted, math.Log(e.model.Intensity), float64(pinPull)
	pulls, counts, cells := make([]float64, len(e.members)), make([]float64, len(e.members)), make([]float64, len(e.members))
	var held []float64
	for round := 0; len(held) < pinHeldRounds; round++ {
		if round == pinRounds || math.Abs(base) > maxLogRate {
			return fmt.Errorf("no intensity was found that gives %d cells: this model stays near %.0f", e.control.Cells, mean(counts))
		}
		if round > 0 || e.sweep() > 1 {
			err := e.each(ctx, func(_ context.Context, i int, m *member) (err error) {
				cells[i] = float64(m.Cells())
				counts[i], err = e.count(m)
				return err
			})
			if err != nil {
				return err
			}
			target = wanted * mean(cells) / max(mean(counts), 1)
		}
		if target > float64(e.control.MaxCells) {
			return &LimitError{e.control.MaxCells, target}
		}
		steps := pinRoundSweeps * int64(max(target, 100))
		e.expect("tuning", float64(e.progress.Done)+float64(steps)*float64((pinHeldRounds-len(held))*len(e.members)))
		err := e.each(ctx, func(ctx context.Context, i int, m *member) (err error) {
			pulls[i], err = e.hold(ctx, m, target, base, limit, steps)
			return err
		})
		if err != nil {
			return err
		}
		pull := mean(pulls)
		base += pull
		if math.Abs(pull) < 0.5*limit {
			held, limit = append(held, base), max(limit/2, pinPull)
		} else {
			held, limit = nil, 1.5*limit
		}
	}
	e.setIntensity(math.Exp(mean(held[pinHeldRounds/2:])))
	return nil
}

// hold runs a chain on the spring, and returns the spring's mean pull.
func (e *ensemble) hold(ctx context.Context, m *member, target, base, limit float64, steps int64) (float64, error) {
	// A group of steps adds a third as many cells at most, so this spring does
	// not overshoot.
	group := int64(min(max(target/16, 4), 64))
	stiffness := 2 / float64(group)
	sum, groups := 0.0, steps/group
	for i := range groups {
		pull := min(max(stiffness*(target-float64(m.Cells())), -limit), limit)
		m.setIntensity(math.Exp(base + pull))
		sum += pull
		if err := m.Run(ctx, group); err != nil {
			return 0, err
		}
		if i%1024 == 0 {
			e.advance(group * min(1024, groups-i))
		}
	}
	return sum / float64(groups), nil
}

func mean(x []float64) float64 { return stat.Mean(x, nil) }

// onTarget reports whether the mean number of cells is surely within 5% of
// control.Cells. If it is surely off, onTarget takes a step of Newton's method:
// the mean's derivative by the log intensity is a covariance.
func (e *ensemble) onTarget(w window) bool {
	counted, all := w.summarise(watchCounted), w.summarise(watchSegments)
	wanted := float64(e.control.Cells)
	miss, noise := wanted-counted.Mean, 2*standardError(counted)
	if math.Abs(miss) > max(noise, 0.015*wanted) {
		step := min(max(miss/(counted.SD*all.SD), -1), 1)
		e.setIntensity(e.model.Intensity * math.Exp(step))
		return false
	}
	return math.Abs(miss)+noise < 0.035*wanted
}

func standardError(s mixing.Summary) float64 { return s.SD / math.Sqrt(s.ESS) }

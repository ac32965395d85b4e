package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ttess/ttess/gibbs"
)

const (
	turnSweeps, roundTurns = 8, 40
	// The spring's stiffness, in the unit that would undo a miss in one turn, and
	// the share of its pull that its rest point follows at first.
	stiffness, firstDrift = 0.4, 0.12
	firstRounds           = 4    // of a phase; each has twice as many as the last
	steeringShare         = 0.3  // of the budget
	leastDiffusion        = 0.05 // as a share of the first
	mostLogIntensity      = 600  // near the end of floating point
)

// steer holds each chain at the observed statistics by a spring on θ, whose rest
// point follows its mean pull. So the chains cannot run away, however far θ starts
// from the estimate. The statistics answer θ as fast as they diffuse, which gives
// the spring its shape; the first guess of that is the pseudolikelihood's curvature.
//
// It ends when the mean rest point is about the same in two phases.
func (s *search) steer(ctx context.Context, inverse *mat.SymDense) error {
	rests := make([][]float64, len(s.chains))
	for i := range rests {
		rests[i] = slices.Clone(s.theta)
	}
	limit, roundSteps := int64(steeringShare*float64(s.budget())), roundTurns*turnSweeps*s.sweep()
	var diffusion, floor *mat.SymDense
	for rounds, drift := firstRounds, firstDrift; ; rounds, drift = 2*rounds, drift/1.5 {
		mean := make([]float64, s.size())
		for round := range rounds {
			s.Progress("fitting, towards its limit", float64(s.spent)/float64(s.budget()))
			var err error
			if diffusion, err = s.steerRound(ctx, rests, inverse, drift); err != nil {
				return cmp.Or(ctx.Err(), err)
			}
			// If chains that freeze made the spring ever stiffer, they would freeze for good.
			if floor == nil {
				floor = mat.NewSymDense(s.size(), nil)
				floor.ScaleSym(leastDiffusion, diffusion)
			}
			diffusion.AddSym(diffusion, floor)
			if inverse, err = s.invert(diffusion); err != nil {
				return err
			}
			for i := 0; i < len(rests) && round >= rounds/2; i++ {
				floats.AddScaled(mean, 2/float64(rounds*chains), rests[i])
			}
			s.spent += roundSteps
		}
		moved := floats.SubTo(make([]float64, len(mean)), mean, s.theta)
		s.theta = mean
		if floats.Dot(moved, times(diffusion, moved)) < 0.5 || s.spent+2*int64(rounds)*roundSteps > limit && rounds > firstRounds {
			return nil
		}
	}
}

// steerRound takes some turns. It returns half the mean square of the statistics' changes in one.
func (s *search) steerRound(ctx context.Context, rests [][]float64, inverse *mat.SymDense, drift float64) (*mat.SymDense, error) {
	changes := mat.NewDense(chains*roundTurns, s.size(), nil)
	err := s.each(ctx, func(i int, c *gibbs.Chain) error {
		miss := s.miss(s.read(c))
		for turn := range roundTurns {
			pull := times(inverse, miss)
			// The pull is bounded, since the answer to a hard one is not linear.
			floats.Scale(stiffness*min(1, math.Sqrt(float64(s.cells()+10*s.size())/floats.Dot(pull, miss))), pull)
			floats.AddScaled(rests[i], drift, pull)
			if floats.Add(pull, rests[i]); !(math.Abs(pull[0]) < mostLogIntensity) {
				return s.runaway(pull)
			}
			if err := cmp.Or(c.SetModel(s.model(pull)), c.Run(ctx, turnSweeps*s.sweep())); err != nil {
				return fmt.Errorf("no model was found that keeps the data's statistics: %w", err)
			}
			before := miss
			miss = s.miss(s.read(c))
			floats.SubTo(changes.RawRowView(i*roundTurns+turn), miss, before)
		}
		return nil
	})
	var diffusion mat.SymDense
	diffusion.SymOuterK(0.5/(chains*roundTurns), changes.T())
	return &diffusion, err
}

// runaway blames the term whose weight has the most energy.
func (s *search) runaway(theta []float64) error {
	worst, most := 0, 0.0
	for i := 1; i < s.size(); i++ {
		if energy := math.Abs(theta[i] * s.observed[i]); energy > most {
			worst, most = i, energy
		}
	}
	return &termError{s.name(worst), "the search drives the weight of " + s.name(worst) + " past all bounds, as very regular cells do"}
}

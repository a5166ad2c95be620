package tdmie

import (
	"cmp"
	"context"
	"fmt"
	"math"
)

// A study is a scheme that the caller has fixed. It predicts the future unknowns, as the
// paper does, where the default march eliminates them.
type study struct {
	form         Equations
	oversampling float64
	half         int
}

// newStudy returns the study with the given settings, or nil if all are zero.
func newStudy(form Equations, oversampling float64, half int) *study {
	switch {
	case form == PaperEquations:
		return &study{form, cmp.Or(oversampling, 10), cmp.Or(half, 5)}
	case oversampling == 0 && half == 0:
		return nil
	}
	return &study{form, cmp.Or(oversampling, 20), cmp.Or(half, 10)}
}

// step returns the marching step of a scene, in transits.
func (s *study) step(sc *scene) float64 {
	var top float64
	for _, w := range sc.waves {
		top = max(top, w.waveform.nominal*sc.transit)
	}
	return 1 / (2 * s.oversampling * top)
}

// byExtrapolation returns what makes the study's discretisers. They refuse a recurrence
// that grows tenfold on the timeline.
func (s *study) byExtrapolation(ctx context.Context, p *problem, t timeline) func() discretiser {
	basis := newAPSWF(s.half, s.oversampling)
	plain, averaged := newStencil(s.half+1, func(x float64) float64 { return basis.at(x)[0] }), basis.averaged()
	predict := dampedExtrapolator(s.half)
	if s.form == PaperEquations {
		predict = paperExtrapolator(s.half, s.oversampling)
	}
	return func() discretiser {
		media := map[float64]*integratedExpansion{} // by speed
		return func(memory *scratch, n int, _ float64) (*scheme, error) {
			unknowns, equations := p.body.(retardedBody).studied(n, s.form)
			z := newSystem(len(unknowns))
			for i, e := range append([]equation{exteriorEquation(n, s.form)}, equations...) {
				if media[e.speed] == nil {
					media[e.speed] = newIntegratedExpansion(plain, averaged, p.degrees, t.step*e.speed)
				}
				for k, on := range unknowns {
					z[i][k] = predict.causalTaps(memory, media[e.speed], e.on[on], n, on)
				}
			}
			if grows(ctx, z, math.Ln10/float64(t.count)) {
				return nil, cmp.Or(ctx.Err(), s.unstable(n, p.window.steps))
			}
			weights := make([]filter, len(z))
			weights[0] = identityFilter()
			made := &scheme{unknowns: unknowns, weights: weights, recurrence: newRecurrence(memory, z)}
			if unknowns[0] == traceC {
				made.readouts = []readout{{traceC, 0, averaged.filter(0, 1)}}
			}
			return made, nil
		}
	}
}

func (s *study) unstable(n, steps int) error {
	remedy := "change Oversampling or HalfWidth, take fewer steps, or leave Equations, Oversampling and HalfWidth at zero"
	if n > 0 {
		remedy = fmt.Sprintf("set Degrees to %d, %s", n, remedy)
	}
	return fault(ErrAccuracy, "Oversampling", s.oversampling, fmt.Sprintf(
		"with HalfWidth = %d, degree %d would grow more than tenfold within %d steps; %s", s.half, n, steps, remedy))
}

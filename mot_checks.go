package tdmie

import (
	"fmt"
	"math"
)

// checkMarch refuses a study of a body that the paper does not have, and otherwise a tolerance that
// rounding would spoil. In a small sphere the velocity is a difference of potentials that nearly agree.
func checkMarch(s *scene, study *study) error {
	if _, plain := s.body.(retardedBody); study != nil && !plain {
		return invalid("Oversampling", study.oversampling, "a study needs a soft, rigid or penetrable sphere; leave Equations, Oversampling and HalfWidth at zero")
	}
	pace := s.peaks.velocity
	for _, one := range s.spheres {
		pace = min(pace, one.peaks.velocity)
	}
	if floor := max(tightestMarch, responseMargin*epsilon/pace); study == nil && s.tolerance < floor {
		return fault(ErrAccuracy, "Tolerance", s.tolerance, fmt.Sprintf(
			"rounding limits marching to %.2g at ka = %.3g; loosen it, or use Reference", floor, s.peaks.rate))
	}
	return nil
}

// checkCrossing refuses kernels that are too long.
func checkCrossing(s *scene, step float64) error {
	if taps := crossingSteps(s.body, step); !(taps <= maxTaps) {
		return fault(ErrLimit, "Radius", s.radius, fmt.Sprintf(
			"sound takes %.3g steps to cross the sphere, and the limit is %d; check its units, lower the frequency or Oversampling, or use Reference",
			taps, maxTaps))
	}
	return nil
}

// checkTraces refuses a march whose traces themselves miss the tolerance, so that no field could
// keep it. Where their bound leaves a doubt, a second march measures them.
func checkTraces(workers workerPool, m *marchedTransient, progress *progressMeter) (err error) {
	p := m.plan.problem
	shells := [...]shell{traceC: {region: surface}, traceD: {region: surface, component: radial}}
	var scales [2]float64
	doubtful := false
	for on, at := range shells {
		scales[on] = max(at.pick(p.peaks), m.largestPeak(trace(on)))
		doubtful = doubtful || !(m.rounding(at)*at.pick(p.peaks) <= roundingShare*p.tolerance*scales[on])
	}
	if !doubtful {
		return nil
	}
	if m.second, err = m.marchAgain(workers, progress); err != nil {
		return err
	}
	for on, scale := range scales {
		miss := 0.0
		for n, degree := range m.degrees {
			for i, c := range degree.channels {
				x := c.traces[on]
				shared := min(sharedDetuning*turned(x.samples), degree.doubt[on])
				miss = math.Hypot(miss, max(twinMargin*peakDifference(x, m.second.degrees[n].channels[i].traces[on]), shared))
			}
		}
		if miss /= (pulseShare + roundingShare) * scale; !(miss <= p.tolerance) {
			return fault(ErrAccuracy, "steps", p.window.steps, fmt.Sprintf(
				"rounding builds up to about %.1g in so many; take fewer, loosen Tolerance to %.1g, or use Reference", miss, roundUp(2*miss)))
		}
	}
	return nil
}

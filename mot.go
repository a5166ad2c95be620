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
	if floor := max(tightestMarch, responseMargin*epsilon/s.peaks.velocity); study == nil && s.tolerance < floor {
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

// march solves a problem by marching on in time: as the study says, or else by elimination
// at the rate of the stored histories, Δt = π/(2ω).
func march(workers workerPool, p *problem, study *study, progress *progressMeter) (transient, error) {
	step, form := math.Pi/(storeOversampling*p.cutoff(bandShare*p.tolerance)), CombinedField
	if study != nil {
		step, form = study.step(p.scene), study.form
	}
	// Propagating a trace and then interpolating it each look storeHalf samples ahead.
	count := p.duration()/step + 2*storeHalf + 4
	c := marchCost(p, step, count)
	if err := checkCrossing(p.scene, step); err != nil {
		return nil, err
	}
	if err := p.checkCost(c); err != nil {
		return nil, err
	}
	workers = workers.within(c.held, c.scratch)
	plan, err := newMarchPlan(workers, p, p.timeline(step, int(count)), form)
	if err != nil {
		return nil, err
	}
	m, all := &marchedTransient{plan: plan, degrees: make([]marchedDegree, p.degrees)}, make([]int, p.degrees)
	for n := range all {
		all[n] = n
	}
	progress.total = float64(p.channels) * float64(plan.timeline.count)
	var newDiscretiser func() discretiser
	if study != nil {
		plan.studied, newDiscretiser = true, study.byExtrapolation(workers.ctx, p, plan.timeline)
	} else if newDiscretiser, err = m.discretisers(workers, primaryBasis(), p.degrees, progress); err != nil {
		return nil, err
	}
	if err := plan.marchDegrees(workers, newDiscretiser, all, m.degrees, progress); err != nil {
		return nil, err
	}
	return m, checkTraces(workers, m, progress)
}

func newMarchPlan(workers workerPool, p *problem, t timeline, form Equations) (*marchPlan, error) {
	plan := marchPlan{problem: p, timeline: t, form: form}.withSpareNodes(0)
	t.count += lookAhead + storeHalf
	for _, part := range p.parts {
		input, err := recordInput(workers, p, t, part, forcingOf(form))
		if err != nil {
			return nil, err
		}
		plan.inputs = append(plan.inputs, input)
	}
	return plan, nil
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

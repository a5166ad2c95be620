package tdmie

import "math"

// march solves a problem by marching on in time: as the study says, or else by elimination
// at the rate of the stored histories, Δt = π/(2ω).
func march(workers workerPool, p *problem, study *study, progress *progressMeter) (transient, error) {
	if p.members != nil {
		return marchCluster(workers, p, primaryBasis(), progress)
	}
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

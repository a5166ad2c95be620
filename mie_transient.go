package tdmie

import (
	"cmp"
	"math/cmplx"
)

// A seriesTransient is the Mie series along a contour.
type seriesTransient struct {
	problem *problem
	design  contourDesign
	contour *contour
	groups  []seriesGroup
	base    cost       // what the solution takes, whatever is read; its work is that of all terms
	cache   *termCache // nil if the terms are made anew for each reading
}

// A seriesGroup is as many waves as have their terms made together.
type seriesGroup struct {
	layout
	offset  int              // of its first channel
	spectra []spectrumSource // by part
}

const (
	groupChannels = 1 << 9                // a strip of so many stays in the processor's cache
	smallWork     = 20_000 * termCost     // is done before another goroutine could wake
	quickWork     = cacheTerms * termCost // is too little to cancel: a few hundredths of a second
)

func newSeriesTransient(workers workerPool, p *problem, d contourDesign, progress *progressMeter) (transient, error) {
	r, err := planSeries(p, d)
	if err != nil {
		return nil, err
	}
	return r, r.solve(workers, progress)
}

// planSeries returns a series that is within the limits, but not yet prepared.
func planSeries(p *problem, d contourDesign) (*seriesTransient, error) {
	r := &seriesTransient{problem: p, design: d, base: seriesCost(p, d)}
	return r, cmp.Or(p.checkCost(r.base), d.check(p))
}

// solve prepares the series for its readings, and leaves the terms to them if they are quickly made and no one watches
// the progress, or if they could not be kept.
func (r *seriesTransient) solve(workers workerPool, progress *progressMeter) error {
	if err := r.prepare(workers, true); err != nil || r.base.work < quickWork && progress.report == nil {
		return err
	}
	return r.cache.keep(r.filler(workers.within(r.base.held, r.base.scratch), progress))
}

// keepTerms makes them now, if they can be kept.
func (r *seriesTransient) keepTerms(workers workerPool) error {
	return r.cache.keep(r.filler(workers, &progressMeter{}))
}

// filler returns the function that completes a table of the terms.
func (r *seriesTransient) filler(workers workerPool, progress *progressMeter) func(*termTable) error {
	return func(table *termTable) error {
		progress.total = float64(len(table.terms))
		if err := progress.add(0); err != nil {
			return err
		}
		return r.eachStrip(workers, table, func(*seriesTerms, *seriesGroup, int) error { return progress.add(1) })
	}
}

// prepare makes the contour and the spectra, and an empty cache if one is asked for and the terms would fit.
func (r *seriesTransient) prepare(workers workerPool, cached bool) error {
	p, d := r.problem, r.design
	r.contour = newContour(p, d.period, d.damping, d.band, d.top)
	workers = r.workers(workers.within(r.base.held, r.base.scratch))
	for offset, l := range p.groups(groupChannels) {
		spectra, err := newSpectrumSources(workers, p, d, r.contour, l.parts)
		if err != nil {
			return err
		}
		r.groups = append(r.groups, seriesGroup{l, offset, spectra})
	}
	if terms := d.frequencies() * float64(p.channels); cached && terms <= cacheTerms {
		r.cache = &termCache{strips: r.strips() * len(r.groups), small: terms <= spareTerms}
	}
	return nil
}

// seriesCost returns what a solution takes, whatever is read.
func seriesCost(p *problem, d contourDesign) cost {
	signals, most, widest := 0, 0, 0
	for _, part := range p.parts {
		signals, most, widest = signals+part.signals(), max(most, part.signals()), max(widest, part.channels(part.count))
	}
	frequencies := d.frequencies()
	grid := 3 * gridOversampling * frequencies // at most; see contourLength
	each, _ := p.body.terms()
	return cost{
		work:    termCost * frequencies * ((each-1)*float64(p.degrees) + float64(p.channels) + min(d.size, 2*float64(p.degrees+8))/4),
		held:    2*frequencies*float64(signals) + grid*float64(most+2) + cachedValues*min(frequencies*float64(p.channels), cacheTerms),
		scratch: 2*grid + termValues*strip*float64(max(widest, min(p.channels, groupChannels))),
	}
}

func (r *seriesTransient) strips() int { return (r.contour.frequencies + strip - 1) / strip }

// eachStrip passes the terms of each group to use, with their first frequency, from a table if there is one. It starts with the
// highest frequencies, which have the most degrees, so that the workers end together.
func (r *seriesTransient) eachStrip(workers workerPool, table *termTable, use func(t *seriesTerms, g *seriesGroup, from int) error) error {
	for k := range r.groups {
		if err := r.workers(workers).each(r.strips(), func(_, j int) error {
			memory, g, i := borrowScratch(), &r.groups[k], r.strips()-1-j
			defer memory.release()
			return use(table.at(k*r.strips()+i, memory, func(keep *scratch) *seriesTerms { return r.terms(keep, g, i) }), g, i*strip)
		}); err != nil {
			return err
		}
	}
	return nil
}

// workers keeps a small job on one goroutine.
func (r *seriesTransient) workers(all workerPool) workerPool {
	if r.base.work < smallWork {
		return all.alone()
	}
	return all
}

// terms makes those of a group at strip i.
func (r *seriesTransient) terms(memory *scratch, g *seriesGroup, i int) *seriesTerms {
	s := r.contour.strip(memory, i*strip, strip)
	return newSeriesTerms(memory, r.problem.body, r.driven(g.layout, cmplx.Abs(s[len(s)-1])), s, spectraAt(memory, g.spectra, i*strip, len(s)))
}

// fewDegrees cost less than finding out which of them a frequency drives.
const fewDegrees = 24

// driven returns a layout without the degrees that are lost in rounding up to a ka.
func (r *seriesTransient) driven(all layout, ka float64) (l layout) {
	if all.degrees <= fewDegrees {
		return all
	}
	for _, p := range all.parts {
		if p.coupling.kind == axialCoupling && !p.rough && float64(p.count) > ka {
			p.count = int(min(float64(p.count), degreesAt(ka, p.coupling.closeness, roundingDegreeLevel*min(r.problem.peaks.velocity, 1))))
		}
		l.add(p)
	}
	return l
}

func (r *seriesTransient) sphere(int) (*problem, sphereTransient) { return r.problem, r }

func (r *seriesTransient) rounding(at shell) float64 { return r.design.rounding(r.problem, at) }

func (r *seriesTransient) twin(workers workerPool) (transient, error) {
	return newSeriesTransient(workers, r.problem, r.design.stretched(), &progressMeter{})
}

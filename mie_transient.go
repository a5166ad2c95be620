package tdmie

import (
	"cmp"
	"math"
)

// A seriesTransient is the Mie series along a contour.
type seriesTransient struct {
	problem *problem
	design  contourDesign
	contour *contour
	groups  []seriesGroup
	work    float64 // for all terms, in the equivalent of multiply-adds
}

// A seriesGroup is as many waves as have their terms made together.
type seriesGroup struct {
	layout
	offset  int             // of its first channel
	spectra []complexMatrix // by part: of its signals, as far along the contour as they reach
	cache   []*seriesTerms  // by strip; nil if they would take too much memory
}

const (
	groupChannels = 1 << 13 // a strip of so many takes 50 MB and 10 ms
	cacheTerms    = 1 << 21 // terms worth keeping, at up to cachedValues each
	cachedValues  = 12
	batchValues   = 1 << 24 // in the spectra and the grids of the rows that are made at once
)

func newSeriesTransient(workers workerPool, p *problem, d contourDesign, progress *progressMeter) (transient, error) {
	r, frequencies := &seriesTransient{problem: p, design: d}, d.frequencies()
	r.work = r.termWork()
	c := r.baseCost(frequencies)
	if err := cmp.Or(p.checkCost(c), d.check(p)); err != nil {
		return nil, err
	}
	r.contour, workers = newContour(p, d.period, d.damping, d.band, d.top), r.workers(workers.within(c.held, c.scratch))
	for offset, l := range p.groups(groupChannels) {
		g := seriesGroup{layout: l, offset: offset}
		for _, part := range l.parts {
			spectra, err := r.transform(workers, part)
			if err != nil {
				return nil, err
			}
			g.spectra = append(g.spectra, spectra)
		}
		r.groups = append(r.groups, g)
	}
	if frequencies*float64(p.channels) > cacheTerms {
		return r, nil
	}
	progress.total = float64(r.strips() * len(r.groups))
	for i := range r.groups {
		g, cache := &r.groups[i], make([]*seriesTerms, r.strips())
		if err := workers.each(len(cache), func(_, i int) error {
			cache[i] = r.terms(nil, g, i)
			return progress.add(1)
		}); err != nil {
			return nil, err
		}
		g.cache = cache
	}
	return r, nil
}

// termWork returns what all the terms take.
func (r *seriesTransient) termWork() float64 {
	p := r.problem
	each, _ := p.body.terms()
	return termCost * r.design.frequencies() * ((each-1)*float64(p.degrees) + float64(p.channels) + min(r.design.size, 2*float64(p.degrees+8))/4)
}

// baseCost returns what the solution takes, whatever is read.
func (r *seriesTransient) baseCost(frequencies float64) cost {
	p, signals, most, widest := r.problem, 0, 0, 0
	for _, part := range p.parts {
		signals, most, widest = signals+part.signals(), max(most, part.signals()), max(widest, part.channels(part.count))
	}
	grid := 2 * gridOversampling * frequencies
	return cost{
		work:    r.work,
		held:    2*frequencies*float64(signals) + grid*float64(most+2) + cachedValues*min(frequencies*float64(p.channels), cacheTerms),
		scratch: 5*grid + termValues*strip*float64(max(widest, min(p.channels, groupChannels))),
	}
}

// transform returns the spectra of a part's signals. They end with the part's own band, so
// that the rounding of a slow, strong wave stays out of a quick one's pressure.
func (r *seriesTransient) transform(workers workerPool, of part) (complexMatrix, error) {
	p, c, g := r.problem, r.contour, of.signal
	spectra := newComplexMatrix(of.signals(), min(c.below(r.design.topOf(g, p.transit)), c.frequencies))
	if r.design.inClosedForm(g, p.transit) {
		laplace := func(s complex128) complex128 {
			return scaleBy(1/(p.transit*p.unit), g.laplace(scaleBy(1/p.transit, s)))
		}
		return spectra, c.place(workers, spectra.Data, laplace, (of.arrival()-p.epoch+g.length/2)/p.transit)
	}
	order, scale := 0, 1.0
	if g.isIntegral {
		order, scale = 1, p.transit
	}
	rows, from, err := p.record(workers, c.grid, of, order, scale)
	if err == nil {
		err = c.analyse(workers, spectra, rows, from)
	}
	for k := 0; g.isIntegral && k < spectra.Cols; k++ {
		spectra.Data[k] /= c.at(k)
	}
	return spectra, err
}

func (r *seriesTransient) strips() int { return (r.contour.frequencies + strip - 1) / strip }

// workers keeps a small job on one goroutine, where it ends before another could wake.
func (r *seriesTransient) workers(all workerPool) workerPool {
	if r.work < 4000*termCost {
		return all.alone()
	}
	return all
}

// terms returns those of a group at strip i.
func (r *seriesTransient) terms(memory *scratch, g *seriesGroup, i int) *seriesTerms {
	if g.cache != nil {
		return g.cache[i]
	}
	s := r.contour.strip(memory, i*strip, strip)
	return newSeriesTerms(memory, r.problem.body, g.layout, s, spectraAt(memory, g.spectra, i*strip, len(s)))
}

// spectraAt returns so many frequencies of some spectra, from one on. They are zero beyond their ends.
func spectraAt(memory *scratch, whole []complexMatrix, from, count int) []complexMatrix {
	spectra := make([]complexMatrix, len(whole))
	for p, all := range whole {
		spectra[p] = memory.complexMatrix(all.Rows, count)
		for k := range all.Rows {
			row := spectra[p].row(k)
			clear(row[copy(row, all.row(k)[min(from, all.Cols):]):])
		}
	}
	return spectra
}

// batch returns the number of rows that are made at once.
func (r *seriesTransient) batch() int {
	return max(batchValues/(2*r.contour.frequencies+len(r.contour.growth)), 1)
}

func (r *seriesTransient) sample(workers workerPool, at shell, weights, out [][]float64, instant func(j int) float64) error {
	workers = r.workers(workers)
	for first := 0; first < len(out); first += r.batch() {
		rows, how := out[first:min(first+r.batch(), len(out))], channelSum{first: first}
		if weights != nil {
			how.weights = weights[first:][:len(rows)]
		}
		spectra := newComplexMatrix(len(rows), r.contour.frequencies)
		for k := range r.groups {
			g := &r.groups[k]
			if err := workers.each(r.strips(), func(_, i int) error {
				memory := borrowScratch()
				defer memory.release()
				r.terms(memory, g, i).sum(spectra, i*strip, at, how, g.offset)
				return nil
			}); err != nil {
				return err
			}
		}
		if err := r.contour.synthesise(workers, rows, spectra, at.rate, at.scale, instant); err != nil {
			return err
		}
	}
	return nil
}

func (r *seriesTransient) cost(_ shell, rows, _ int) cost {
	frequencies, batch := float64(r.contour.frequencies), min(rows, r.batch())
	c := r.baseCost(frequencies)
	c.work = r.work*math.Ceil(float64(rows)/float64(batch)) + 2*frequencies*float64(rows)*float64(r.problem.channels)
	c.scratch += float64(batch) * (2*frequencies + float64(len(r.contour.growth)))
	return c
}

func (r *seriesTransient) sphere(int) (*problem, sphereTransient) { return r.problem, r }

func (r *seriesTransient) rounding(at shell) float64 { return r.design.rounding(r.problem, at) }

func (r *seriesTransient) twin(workers workerPool) (transient, error) {
	return newSeriesTransient(workers, r.problem, r.design.stretched(), &progressMeter{})
}

package tdmie

import (
	"cmp"
	"math"
	"math/cmplx"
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
	groupChannels = 1 << 9  // a strip of so many stays in the cache
	cacheTerms    = 1 << 21 // terms worth keeping, at up to cachedValues each
	cachedValues  = 12
	batchValues   = 1 << 24 // in the spectra and the grids of the rows that are made at once
)

func newSeriesTransient(workers workerPool, p *problem, d contourDesign, progress *progressMeter) (transient, error) {
	r, err := planSeries(p, d)
	if err != nil {
		return nil, err
	}
	return r, r.prepare(workers, d.frequencies()*float64(p.channels) <= cacheTerms, progress)
}

// planSeries returns a series that is within the limits, but not yet prepared.
func planSeries(p *problem, d contourDesign) (*seriesTransient, error) {
	r := &seriesTransient{problem: p, design: d}
	r.work = r.termWork()
	return r, cmp.Or(p.checkCost(r.baseCost(d.frequencies())), d.check(p))
}

// prepare makes the contour and the spectra. It makes the terms too if they are to be kept.
func (r *seriesTransient) prepare(workers workerPool, keep bool, progress *progressMeter) error {
	p, d := r.problem, r.design
	c := r.baseCost(d.frequencies())
	r.contour, workers = newContour(p, d.period, d.damping, d.band, d.top), r.workers(workers.within(c.held, c.scratch))
	for offset, l := range p.groups(groupChannels) {
		g := seriesGroup{layout: l, offset: offset}
		for _, part := range l.parts {
			spectra, err := r.transform(workers, part)
			if err != nil {
				return err
			}
			g.spectra = append(g.spectra, spectra)
		}
		r.groups = append(r.groups, g)
	}
	if !keep {
		return nil
	}
	progress.total = float64(r.strips() * len(r.groups))
	if err := progress.add(0); err != nil {
		return err
	}
	for i := range r.groups {
		g, cache := &r.groups[i], make([]*seriesTerms, r.strips())
		if err := workers.each(len(cache), func(_, i int) error {
			cache[i] = r.terms(nil, g, i)
			return progress.add(1)
		}); err != nil {
			return err
		}
		g.cache = cache
	}
	return nil
}

// rowWork returns what a row takes beside the terms: its sum, and its FFT at about a term for each frequency.
func (r *seriesTransient) rowWork() float64 {
	return r.design.frequencies() * (2*float64(r.problem.channels) + termCost)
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
	grid := 3 * gridOversampling * frequencies // at most; see contourLength
	return cost{
		work:    r.work,
		held:    2*frequencies*float64(signals) + grid*float64(most+2) + cachedValues*min(frequencies*float64(p.channels), cacheTerms),
		scratch: 2*grid + termValues*strip*float64(max(widest, min(p.channels, groupChannels))),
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
	if r.work < 20_000*termCost {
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

// spectraAt returns so many frequencies of some spectra, from one on. They are zero beyond their ends,
// and may have gaps between their rows.
func spectraAt(memory *scratch, whole []complexMatrix, from, count int) []complexMatrix {
	spectra := make([]complexMatrix, len(whole))
	for p, all := range whole {
		if from+count <= all.Cols {
			spectra[p] = all.window(from, count)
			continue
		}
		spectra[p] = memory.complexMatrix(all.Rows, count)
		for k := range all.Rows {
			row := spectra[p].row(k)
			clear(row[copy(row, all.row(k)[min(from, all.Cols):]):])
		}
	}
	return spectra
}

// rowValues bounds those of a row's spectrum and of its grid.
func (r *seriesTransient) rowValues() float64 {
	return r.design.frequencies()*(2+3*gridOversampling*r.problem.duration()/r.design.period) + 4*gridHalf
}

// batch returns the number of rows that are made at once.
func (r *seriesTransient) batch() int {
	return int(max(batchValues/r.rowValues(), 1))
}

func (r *seriesTransient) sample(workers workerPool, at shell, weights, out [][]float64, instant func(j int) float64) error {
	memory := borrowScratch()
	defer memory.release()
	workers, room := r.workers(workers), memory.complexMatrix(min(r.batch(), len(out)), r.contour.frequencies)
	for first := 0; first < len(out); first += r.batch() {
		rows, how := out[first:min(first+r.batch(), len(out))], channelSum{first: first}
		if weights != nil {
			how.weights = weights[first:][:len(rows)]
		}
		spectra := room.slice(0, len(rows))
		clear(spectra.Data)
		for k := range r.groups {
			g := &r.groups[k]
			if err := workers.each(r.strips(), func(_, i int) error {
				memory := borrowScratch()
				defer memory.release()
				r.terms(memory, g, i).sum(spectra, i*strip, at, how, g.layout, g.offset)
				if g.cache == nil {
					workers.meter.advance(float64(len(at.component.parts())) * (r.work + r.rowWork()*float64(len(rows))) / float64(r.strips()*len(r.groups)))
				}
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
	batch, c := float64(min(rows, r.batch())), r.baseCost(r.design.frequencies())
	c.work = r.work*math.Ceil(float64(rows)/batch) + r.rowWork()*float64(rows)
	c.scratch += batch * r.rowValues()
	return c
}

func (r *seriesTransient) sphere(int) (*problem, sphereTransient) { return r.problem, r }

func (r *seriesTransient) rounding(at shell) float64 { return r.design.rounding(r.problem, at) }

func (r *seriesTransient) twin(workers workerPool) (transient, error) {
	return newSeriesTransient(workers, r.problem, r.design.stretched(), &progressMeter{})
}

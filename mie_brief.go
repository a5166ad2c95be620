package tdmie

import (
	"math"
	"sort"
)

// A briefSeries solves each wave over just the time that its echo lasts, on a contour of its own. The cost of
// an echo then does not grow with the window.
type briefSeries struct {
	problem      *problem
	echoes       []briefEcho
	largest      cost    // the most that any echo holds and needs
	rowValues    float64 // the most that a row of any echo takes
	prepared     bool    // whether all are, or each is when it is read
	work, perRow float64 // of all the terms, and of a row beside them
}

// A briefEcho is the series of one wave, whose clock starts at its arrival.
type briefEcho struct {
	*seriesTransient
	arrival float64 // on the whole problem's clock
	offset  int     // of its first channel there
}

// worthCutting reports whether the window is so far beyond every echo as to repay a contour and an FFT for each.
func worthCutting(p *problem) bool {
	const repaid = 1.25
	for _, part := range p.parts {
		if p.duration() < repaid*echoLength(p, part) {
			return false
		}
	}
	return true
}

// echoCacheTerms are worth keeping for several echoes, each of which then holds its contour and spectra too.
const echoCacheTerms = cacheTerms / 4

// newBriefSeries changes each echo's design with vary.
func newBriefSeries(workers workerPool, p *problem, vary func(contourDesign) contourDesign, progress *progressMeter) (transient, error) {
	b, terms := &briefSeries{problem: p}, 0.0
	for _, part := range p.parts {
		own, arrival := *p, (part.arrival()-p.epoch)/p.transit
		own.layout, own.epoch, own.start, own.end = layout{}, part.arrival(), 0, min(echoLength(p, part), p.end-arrival)
		if own.add(part); own.end <= 0 {
			continue
		}
		r, err := planSeries(&own, vary(designContour(&own, 0)))
		if err == nil {
			err = workers.ctx.Err()
		}
		if err != nil {
			return nil, err
		}
		b.largest, b.rowValues = b.largest.beside(r.base), max(b.rowValues, r.rowValues())
		b.echoes, terms = append(b.echoes, briefEcho{r, arrival, part.offset}), terms+r.design.frequencies()*float64(own.channels)
		b.work, b.perRow = b.work+r.base.work, b.perRow+r.rowWork()
	}
	if err := p.checkCost(b.cost(shell{}, 1, 1)); err != nil {
		return nil, err
	}
	if len(b.echoes) == 1 {
		b.prepared = true
		return b, b.echoes[0].solve(workers, progress)
	}
	if b.prepared = terms <= echoCacheTerms; !b.prepared {
		return b, nil
	}
	progress.total = float64(len(b.echoes))
	return b, workers.each(len(b.echoes), func(_, i int) error {
		if err := b.echoes[i].prepare(workers.alone(), true); err != nil {
			return err
		}
		if err := b.echoes[i].keepTerms(workers.alone()); err != nil {
			return err
		}
		return progress.add(1)
	})
}

func (b *briefSeries) sphere(int) (*problem, sphereTransient) { return b.problem, b }

func (b *briefSeries) keepTerms(workers workerPool) error {
	if len(b.echoes) != 1 { // several have kept theirs, or never will
		return nil
	}
	return b.echoes[0].keepTerms(workers)
}

func (b *briefSeries) rounding(at shell) (largest float64) {
	for _, e := range b.echoes {
		largest = max(largest, e.rounding(at))
	}
	return largest
}

func (b *briefSeries) twin(workers workerPool) (transient, error) {
	return newBriefSeries(workers, b.problem, contourDesign.stretched, &progressMeter{})
}

// echoValues is the size of an echo that is not prepared, in float64 values.
const echoValues = 64

func (b *briefSeries) cost(_ shell, rows, _ int) cost {
	c, batch := b.largest, min(float64(rows), math.Floor(max(batchValues/b.rowValues, 1)))
	c.work, c.scratch = b.work*math.Ceil(float64(rows)/batch)+b.perRow*float64(rows), c.scratch+batch*b.rowValues
	if len(b.echoes) > 1 {
		c.scratch += c.held + termValues*strip*float64(b.problem.degrees)
		c.held = cachedValues*echoCacheTerms + echoValues*float64(len(b.echoes)) + sharedValues
	}
	return c
}

// sharedValues bounds the samples of the echoes that workers make side by side.
const sharedValues = 1 << 20

// An echoSpan is the part of the rows that one echo adds to.
type echoSpan struct {
	briefEcho
	weights, out [][]float64
	from         int // the first instant
}

// sample adds the echoes in their order, so that the sum does not depend on the workers.
func (b *briefSeries) sample(workers workerPool, at shell, weights, out [][]float64, instant func(j int) float64) error {
	var batch []echoSpan
	values := 0
	for _, e := range b.echoes {
		after := func(t float64) int {
			return sort.Search(len(out[0]), func(j int) bool { return instant(j)-e.arrival > t })
		}
		from, to, channels := after(0), after(e.problem.end), e.problem.channels
		if from == to {
			continue
		}
		next := echoSpan{briefEcho: e, from: from}
		if weights == nil {
			next.out = columns(out[e.offset:][:channels], from, to)
		} else {
			next.weights, next.out = columns(weights, e.offset, e.offset+channels), columns(out, from, to)
		}
		size := len(next.out) * (to - from + echoValues)
		if values+size > sharedValues {
			if err := b.add(workers, at, batch, instant); err != nil {
				return err
			}
			batch, values = batch[:0], 0
		}
		batch, values = append(batch, next), values+size
	}
	return b.add(workers, at, batch, instant)
}

func (b *briefSeries) add(workers workerPool, at shell, batch []echoSpan, instant func(j int) float64) error {
	sample := func(workers workerPool, e echoSpan, out [][]float64) error {
		r := *e.seriesTransient
		if !b.prepared {
			if err := r.prepare(workers, false); err != nil {
				return err
			}
		}
		from, arrival := e.from, e.arrival
		return r.sample(workers, at, e.weights, out, func(j int) float64 { return instant(from+j) - arrival })
	}
	if len(batch) == 1 {
		return sample(workers, batch[0], batch[0].out)
	}
	memory, own := borrowScratch(), make([][][]float64, len(batch))
	defer memory.release()
	for i, e := range batch {
		own[i] = memory.matrix(len(e.out), len(e.out[0])).split()
	}
	if err := workers.each(len(batch), func(_, i int) error { return sample(workers.alone(), batch[i], own[i]) }); err != nil {
		return err
	}
	for i, e := range batch {
		for k, row := range e.out {
			addScaled(row, 1, own[i][k])
		}
	}
	return nil
}

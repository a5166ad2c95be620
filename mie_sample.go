package tdmie

import "math"

// batchValues are those in the spectra and the grids of the rows that are made at once.
const batchValues = 1 << 24

// rowWork returns what a row takes beside the terms: its sum, and its FFT at about a term for each frequency.
func (r *seriesTransient) rowWork() float64 {
	return r.design.frequencies() * (2*float64(r.problem.channels) + termCost)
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
	table, err := r.cache.borrow(r.filler(workers, &progressMeter{}))
	if err != nil {
		return err
	}
	defer table.release()
	workers, room := r.workers(workers), memory.complexMatrix(min(r.batch(), len(out)), r.contour.frequencies)
	for first := 0; first < len(out); first += r.batch() {
		rows, how := out[first:min(first+r.batch(), len(out))], channelSum{first: first}
		if weights != nil {
			how.weights = weights[first:][:len(rows)]
		}
		spectra := room.slice(0, len(rows))
		clear(spectra.Data)
		share := float64(len(at.component.parts())) * (r.base.work + r.rowWork()*float64(len(rows))) / float64(r.strips()*len(r.groups))
		if err := r.eachStrip(workers, table, func(t *seriesTerms, g *seriesGroup, from int) error {
			if t.sum(spectra, from, at, how, g.layout, g.offset); table == nil {
				workers.meter.advance(share)
			}
			return nil
		}); err != nil {
			return err
		}
		if err := r.contour.synthesise(workers, rows, spectra, at.rate, at.scale, instant); err != nil {
			return err
		}
	}
	return nil
}

func (r *seriesTransient) cost(_ shell, rows, _ int) cost {
	batch, c := float64(min(rows, r.batch())), r.base
	c.work = r.base.work*math.Ceil(float64(rows)/batch) + r.rowWork()*float64(rows)
	c.scratch += batch * r.rowValues()
	return c
}

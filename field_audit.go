package tdmie

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// An audit judges the rows of a reading. It takes bounds where those pass, as they do for nearly
// every smooth pulse, and otherwise measures.
type audit struct {
	workers workerPool
	stage   *stage
	reading reading
	rows    matrix
}

// An omissionError is what one omission may change in each row: the lesser of a bound, relative
// to the incident wave, and a multiple of the row's edge plus a remainder.
type omissionError struct {
	frequency, bound  float64
	factor, remainder float64
	edges             []float64 // by row; nil if they were not measured
}

func (e omissionError) in(row int, incident float64) float64 {
	if e.edges == nil {
		return e.bound * incident
	}
	return min(e.bound*incident, e.factor*e.edges[row]+e.remainder*incident)
}

func (a audit) run() (v verdict, err error) {
	p, shells := a.stage.problem, a.reading.extremes(a.stage.problem.scene)
	var omissions []omissionError
	if a.reading.quantity != Potential && slices.ContainsFunc(a.reading.sites, func(at site) bool { return at.incident != 0 }) {
		omissions = append(omissions, omissionError{bound: incidentOmission(p.scene)})
		v.omitted = omissions[0].bound
	}
	if a.stage.transient == nil || len(shells) == 0 {
		return v, nil
	}
	for _, at := range shells {
		v.rounding += a.stage.transient.rounding(at)
	}
	for _, part := range p.parts {
		for _, o := range part.signal.omitted {
			v.omitted += omissionBound(p.scene, part, o.spectralLine, shells)
		}
	}
	if v.passes(p.tolerance) {
		return v, nil
	}
	solved, err := a.measureOmissions(shells, v.omitted > pulseShare*p.tolerance)
	if err != nil {
		return v, err
	}
	omissions = append(omissions, solved...)
	peaks := make([]float64, a.rows.Rows)
	for i := range peaks {
		peaks[i] = peak(a.rows.row(i))
	}
	rounding, err := a.measureRounding(v.rounding, peaks)
	if err != nil {
		return v, err
	}
	if v = a.judge(omissions, rounding, peaks); v.passes(p.tolerance) {
		return v, nil
	}
	err = a.raiseToEventPeaks(peaks)
	return a.judge(omissions, rounding, peaks), err
}

// judge returns the verdict on the worst row, given each one's rounding error and peak.
func (a audit) judge(omissions []omissionError, rounding, peaks []float64) (worst verdict) {
	p := a.stage.problem
	slices.SortStableFunc(omissions, func(x, y omissionError) int { return cmp.Compare(y.frequency, x.frequency) })
	for i, at := range a.reading.sites {
		incident := at.incidentPeak(p.scene, a.reading.quantity)
		scale := max(incident, peaks[i])
		v := verdict{rounding: rounding[i] / scale}
		for _, e := range omissions { // from the highest frequency down, until they are too much
			if v.omitted += e.in(i, incident) / scale; v.band == 0 && v.omitted > pulseShare*p.tolerance {
				v.band = e.frequency
			}
		}
		band := max(worst.band, v.band)
		if !(v.omitted+v.rounding <= worst.omitted+worst.rounding) && !math.IsNaN(worst.rounding) {
			worst = v
		}
		worst.band = band
	}
	return worst
}

// measureOmissions returns the error of every omission, measured if need be.
func (a audit) measureOmissions(shells []shell, measure bool) (list []omissionError, err error) {
	p, count := a.stage.problem, 0
	for _, part := range p.parts {
		count += len(part.signal.omitted)
	}
	remainder := pulseShare * p.tolerance / float64(4*count)
	edges := map[float64][]float64{} // by band
	for _, part := range p.parts {
		g, band := part.signal, part.signal.band*p.transit
		// A resonance beyond the band does not show at its edge, and nor does anything where the signal has
		// died away before it, since no method solves that far. Widening gets to either cheaply.
		_, fast := p.body.speeds()
		blind := p.body.contrast() > 0 && band < resonantBand*fast && g != part.widest() ||
			g.cutoff(bandShare*p.tolerance) < lowPassFlat*g.band
		for _, o := range g.omitted {
			e := omissionError{frequency: o.frequency, bound: omissionBound(p.scene, part, o.spectralLine, shells), remainder: remainder}
			if measure && !blind && e.bound > remainder {
				if edges[band] == nil {
					if edges[band], err = a.edges(math.Pi / g.band); err != nil {
						return nil, err
					}
				}
				e.edges, e.factor = edges[band], edgeFactor(g, o, o.amplitude*remainder/e.bound, omissionPower(p.scene, band, shells))
			}
			list = append(list, e)
		}
	}
	return list, nil
}

// nearSamples is how many samples at the Nyquist rate, either side of an instant, tell of the
// error there.
const nearSamples = 20

// edges returns the peak of edgeFilter on each row, near the reading's instants.
func (a audit) edges(spacing float64) ([]float64, error) {
	p, half := a.stage.problem, edgeFilter.last()
	times, ends := a.reading.times.around(spacing, nearSamples+half, p.earliest(), p.window.last+edgeReach*spacing)
	edges, high := make([]float64, a.rows.Rows), make([]float64, times.count)
	return edges, a.survey(times, false, []transient{a.stage.transient}, func(i int, rows [][]float64) {
		from := 0
		for _, to := range ends {
			run := high[:max(to-from-2*half, 0)]
			clear(run)
			edgeFilter.apply(run, rows[0][from:to], half)
			edges[i], from = max(edges[i], peak(run)), to
		}
	})
}

// measureRounding returns each row's rounding error: a bound, relative to the incident wave, if
// that is small enough beside its peak, and otherwise what the twin shows near the reading's instants.
func (a audit) measureRounding(bound float64, peaks []float64) ([]float64, error) {
	p, errs, doubtful := a.stage.problem, make([]float64, a.rows.Rows), false
	for i, at := range a.reading.sites {
		incident := at.incidentPeak(p.scene, a.reading.quantity)
		errs[i] = bound * incident
		doubtful = doubtful || !(errs[i] <= roundingShare*p.tolerance*max(incident, peaks[i]))
	}
	if !doubtful {
		return errs, nil
	}
	twin, err := a.stage.twin(a.workers)
	if err != nil {
		return nil, err
	}
	times, _ := a.reading.times.around(math.Pi*p.transit/p.cutoff(p.tolerance), nearSamples, p.earliest(), p.window.last*(1+slack))
	return errs, a.survey(times, false, []transient{a.stage.transient, twin}, func(i int, rows [][]float64) {
		floats.Sub(rows[0], rows[1])
		errs[i] = twinMargin * peak(rows[0])
	})
}

// raiseToEventPeaks raises each row's peak to what it reaches in the whole window, since
// Tolerance refers to that whichever instants are read. Any sample of it is a lower bound.
func (a audit) raiseToEventPeaks(peaks []float64) error {
	const most = 1 << 14
	p := a.stage.problem
	times := make([]float64, int(min(p.duration()*p.cutoff(p.tolerance), most))+2)
	floats.Span(times, min(p.earliest(), p.window.last), p.window.last)
	return a.survey(listed(times), true, []transient{a.stage.transient}, func(i int, rows [][]float64) { peaks[i] = max(peaks[i], peak(rows[0])) })
}

// survey evaluates the reading at other instants in some transients, with or without the
// incident wave, and passes each row of them all to use. It holds few rows at a time.
func (a audit) survey(times instants, incident bool, in []transient, use func(i int, rows [][]float64)) error {
	if times.count == 0 {
		return nil
	}
	first := 0
	for sites := range slices.Chunk(a.reading.sites, max(weightValues/times.count, 2)) {
		sites = slices.Clone(sites)
		for i := 0; i < len(sites) && !incident; i++ {
			sites[i].incident = 0
		}
		all, rows := make([]matrix, len(in)), make([][]float64, len(in))
		for k, t := range in {
			var err error
			if all[k], err = a.reading.rows(a.workers, a.stage.problem, t, times, sites); err != nil {
				return err
			}
		}
		for i := range sites {
			for k := range in {
				rows[k] = all[k].row(i)
			}
			use(first+i, rows)
		}
		first += len(sites)
	}
	return nil
}

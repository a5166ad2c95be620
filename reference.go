package tdmie

import (
	"context"
	"fmt"
	"math"
)

// Reference returns the same solution as [Solver.March] by another route: it
// sums the Mie series along a contour in the Laplace plane and inverts it by FFT.
// However long the sphere rings, nothing wraps around. It ignores
// Params.Equations, Oversampling and HalfWidth.
//
// It is usually the quicker of the two, and reaches larger spheres. For a large
// problem it leaves the work to the History's methods, which then compute just
// what they are asked for.
func (s *Solver) Reference(steps int) (*History, error) {
	return s.ReferenceContext(context.Background(), steps)
}

// ReferenceContext is like [Solver.Reference], but stops with ctx.Err() once ctx is
// done. An FFT under way is finished first, which takes seconds if it fills gigabytes.
func (s *Solver) ReferenceContext(ctx context.Context, steps int) (*History, error) {
	return s.solve(ctx, steps, maxSeriesDegrees, s.sumSeries)
}

// summed is the transient that Reference returns.
type summed struct {
	*contour
	layout
	body    body
	spectra []grid   // by part: of its signals, on the whole contour
	cache   []*terms // by strip; nil if they would take too much memory
	work    float64  // for all terms, in the equivalent of multiply-adds
}

const (
	cacheTerms = 1 << 21 // terms worth keeping, at up to 100 bytes each
	termCost   = 400     // a term takes as long as this many multiply-adds
)

func (s *Solver) sumSeries(ctx context.Context, w window, l layout) (transient, error) {
	slow, _ := speeds(s.body)
	size := s.band(s.tolerance) / slow
	ringing := s.ringing(w)
	// Undoing the damping multiplies rounding errors by a gain. The larger the
	// gain that the tolerance allows, the shorter the period can be.
	gain := min(max(s.tolerance/(2*epsilon*(10+size+ringing/20)), 10), 2e4)
	band := s.band(s.tolerance / (10 * gain))
	top := band
	if ringing > 0 { // a resonance at the band's edge magnifies what is cut off there
		top *= 1.1
	}
	length := max(w.length, 100/band)
	damping := math.Log(gain) / length
	period := max(math.Log(200/s.tolerance)/damping, 2*length)

	signals, frequencies := 0, top*period/(2*math.Pi)
	for _, p := range l.parts {
		signals += p.signals(p.count)
	}
	r := &summed{layout: l, body: s.body, work: termCost * frequencies * (float64(l.channels) + size/4)}
	if err := s.checkWindow(w, frequencies*float64(32+7*signals), r.work); err != nil {
		return nil, err
	}
	if floor := epsilon * (size + ringing/4); s.tolerance < floor {
		return nil, fault(ErrAccuracy, "Tolerance", s.tolerance, fmt.Sprintf(
			"rounding limits the series to %.2g at ka = %.3g over %d steps; loosen it, or take fewer", floor, size, w.steps))
	}
	r.contour = newContour(length, period, damping, band, top)
	for _, p := range l.parts {
		t := timeline{s.origin, s.transit, r.step, r.length}
		samples, first := t.span(p.arrival())
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		rows := table(p.signals(p.count), samples)
		p.arrival().signal.add(rows, 0, 1/s.peak, t.since(p.arrival(), first))
		r.spectra = append(r.spectra, r.analyse(rows, first))
	}
	progress := meter{report: s.progress, total: float64(r.strips())}
	if frequencies*float64(l.channels) <= cacheTerms {
		cache := make([]*terms, r.strips())
		if err := r.crew(s.crew(ctx)).each(len(cache), func(_, i int) error {
			cache[i] = r.terms(nil, i)
			return progress.add(1)
		}); err != nil {
			return nil, err
		}
		r.cache = cache
	}
	return r, progress.finish()
}

// ringing bounds the radians through which a resonance can turn within the window,
// times its relative amplitude. Rounding its frequency costs that many units in the
// last place. A sharp resonance takes up little of a short pulse, unless it is the
// contrast in impedance that makes it sharp.
func (s *Solver) ringing(w window) float64 {
	inside, ok := s.body.fluid()
	if !ok {
		return 0
	}
	band, impedance, pulse := s.band(s.tolerance), inside.Density*inside.Speed, 0.0
	for _, wave := range s.waves {
		pulse = max(pulse, wave.arrival().signal.length/s.transit)
	}
	return min(band*w.length, band*math.Sqrt(w.length*pulse)+3*max(impedance, 1/impedance))
}

func (r *summed) strips() int { return (r.count + strip - 1) / strip }

// crew keeps a small job on one goroutine, where it ends before another could wake.
func (r *summed) crew(c crew) crew {
	if r.work < 4000*termCost {
		return c.alone()
	}
	return c
}

func (r *summed) terms(memory *scratch, i int) *terms {
	if r.cache != nil {
		return r.cache[i]
	}
	from := i * strip
	s := make([]complex128, min(strip, r.count-from))
	for k := range s {
		s[k] = r.at(from + k)
	}
	spectra := make([]grid, len(r.spectra))
	for p, all := range r.spectra {
		spectra[p] = memory.grid(all.rows, len(s))
		for row := range all.rows {
			copy(spectra[p].row(row), all.row(row)[from:])
		}
	}
	return newTerms(memory, r.body, r.layout, s, spectra)
}

func (r *summed) sample(c crew, at shell, weights, out [][]float64, since func(j int) float64) error {
	c = r.crew(c)
	batch := max((1<<24)/r.count, 1) // outputs whose spectra are held at once
	for first := 0; first < len(out); first += batch {
		rows := out[first:min(first+batch, len(out))]
		var some [][]float64
		if weights != nil {
			some = weights[first:][:len(rows)]
		}
		spectra := newGrid(len(rows), r.count)
		if err := c.each(r.strips(), func(_, i int) error {
			memory := borrowScratch()
			defer memory.release()
			r.terms(memory, i).sum(spectra, i*strip, at, some, first)
			return nil
		}); err != nil {
			return err
		}
		if err := r.synthesise(c, rows, spectra, at.rate, at.scale, since); err != nil {
			return err
		}
	}
	return nil
}

func (r *summed) cost(shell, int) float64 { return r.work }

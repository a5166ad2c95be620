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

// ReferenceContext is like [Solver.Reference], but stops with ctx.Err() once ctx is done.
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
	strip      = 32      // frequencies in one set of terms
	cacheTerms = 1 << 21 // terms worth keeping, at about 100 bytes each
	termCost   = 400     // a term takes as long as this many multiply-adds
)

func (s *Solver) sumSeries(ctx context.Context, w window, l layout) (transient, error) {
	slow, _ := speeds(s.body)
	size := s.band(s.tolerance) / slow
	if floor := epsilon * size; s.tolerance < floor {
		return nil, fault(ErrAccuracy, "Tolerance", s.tolerance, fmt.Sprintf(
			"rounding limits the series to %.1g at ka = %.3g; loosen it", floor, size))
	}
	// Undoing the damping amplifies rounding; let it use a tenth of the tolerance.
	gain := min(max(s.tolerance/(10*epsilon*(10+size)), 10), 3000)
	band := s.band(s.tolerance / (100 * gain))
	length := max(w.length, 100/band)
	damping := math.Log(gain) / length
	period := max(math.Log(1000/s.tolerance)/damping, 2*length)

	signals, frequencies := 0, band*period/(2*math.Pi)
	for _, p := range l.parts {
		signals += p.signals(p.count)
	}
	r := &summed{layout: l, body: s.body, work: termCost * frequencies * (float64(l.channels) + size/4)}
	if err := s.checkWindow(w, frequencies*float64(32+7*signals), r.work); err != nil {
		return nil, err
	}
	r.contour = newContour(period, damping, band)
	for _, p := range l.parts {
		t := timeline{s.origin, s.transit, r.step, r.length}
		samples, first := t.span(p.arrival())
		rows := table(p.signals(p.count), samples)
		p.arrival().signal.add(rows, 0, 1/s.peak, t.since(p.arrival(), first))
		r.spectra = append(r.spectra, r.analyse(rows, first))
	}
	progress := meter{report: s.progress, total: float64(r.strips())}
	if frequencies*float64(l.channels) <= cacheTerms {
		cache := make([]*terms, r.strips())
		if err := r.crew(s.crew(ctx)).each(len(cache), func(_, i int) error {
			cache[i] = r.terms(i)
			return progress.add(1)
		}); err != nil {
			return nil, err
		}
		r.cache = cache
	}
	return r, progress.finish()
}

func (r *summed) strips() int { return (r.count + strip - 1) / strip }

// crew keeps a small job on one goroutine, where it ends before another could wake.
func (r *summed) crew(c crew) crew {
	if r.work < 4000*termCost {
		return c.alone()
	}
	return c
}

func (r *summed) terms(i int) *terms {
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
		spectra[p] = newGrid(all.rows, len(s))
		for row := range all.rows {
			copy(spectra[p].row(row), all.row(row)[from:])
		}
	}
	return newTerms(r.body, r.layout, s, spectra)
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
			r.terms(i).sum(spectra, i*strip, at, some, first)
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

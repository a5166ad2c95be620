package tdmie

import (
	"context"
	"fmt"
	"math"
)

// March solves the boundary integral equations by marching on in time, and
// returns the solution at t = 0, TimeStep, …, (steps−1)·TimeStep. If the wave
// reaches the sphere before t = 0, the march starts earlier.
//
// It chooses each degree's step, checks its recurrence for growth and measures
// its error. If no choice meets the tolerance it returns [ErrAccuracy]. Its time
// and memory grow linearly with steps.
func (s *Solver) March(steps int) (*History, error) {
	return s.MarchContext(context.Background(), steps)
}

// MarchContext is like [Solver.March], but stops with ctx.Err() once ctx is done.
func (s *Solver) MarchContext(ctx context.Context, steps int) (*History, error) {
	if err := s.checkMarch(); err != nil {
		return nil, err
	}
	return s.solve(ctx, steps, maxMarchDegrees, s.march)
}

// checkMarch refuses what rounding would spoil. In a small sphere the velocity
// is a difference of potentials that nearly agree.
func (s *Solver) checkMarch() error {
	if floor := max(tightestMarch, 20*epsilon/s.pace); s.study == nil && s.tolerance < floor {
		return fault(ErrAccuracy, "Tolerance", s.tolerance, fmt.Sprintf(
			"rounding limits marching to %.2g at ka = %.3g; loosen it, or use Reference", floor, s.band(s.tolerance)))
	}
	return nil
}

// marchBand returns the ka up to which the march is exact to rounding. Its
// accuracy fades gradually beyond that.
func (s *Solver) marchBand() float64 { return s.band(s.tolerance / 100) }

// A timeline is a uniform grid of instants that starts when the first wave arrives.
type timeline struct {
	origin, transit float64 // in the caller's units
	step            float64 // in transits
	count           int
}

// span returns how many samples of the timeline a wave lasts, and the first.
func (t timeline) span(a *arrival) (samples, first int) {
	dt, count := t.step*t.transit, float64(t.count)
	from := min(math.Floor((a.time-t.origin)/dt), count)
	return int(min(a.signal.length/dt+2, count-from)), int(from)
}

// since returns the time from a wave's arrival to each sample from first on.
func (t timeline) since(a *arrival, first int) func(j int) float64 {
	dt := t.step * t.transit
	start := math.FMA(float64(first), dt, t.origin-a.time)
	return func(j int) float64 { return start + float64(j)*dt }
}

// A drive is the forcing of one channel: a filter, and the signal it runs over.
type drive struct {
	filter
	signal []float64
}

// A campaign is one run of the march over all channels.
type campaign struct {
	*Solver
	*method
	layout
	ctx     context.Context
	window  window
	drives  []drive
	samples int // of each trace
	meter   *meter
}

// newCampaign prepares to march count stored samples, if that is within the limits.
func (s *Solver) newCampaign(ctx context.Context, w window, l layout, step, count float64) (*campaign, error) {
	c := &campaign{Solver: s, method: s.newMethod(step, l.degrees), layout: l, ctx: ctx, window: w, meter: &meter{report: s.progress}}
	if c.taps(minRefine) > maxTaps {
		return nil, fault(ErrLimit, "Radius", s.radius, fmt.Sprintf(
			"sound takes %.3g steps to cross the sphere, and the limit is %d; check its units, lower the frequency or Oversampling, or use Reference",
			c.taps(minRefine), maxTaps))
	}
	for n := range l.degrees {
		for range l.ofDegree(n) {
			c.meter.total += count * c.share(n)
		}
	}
	values := (count + c.taps(1)) * float64(l.channels*(len(s.body.traces())+1))
	if err := s.checkWindow(w, values, c.meter.total); err != nil {
		return nil, err
	}
	c.samples = int(count)
	return c, nil
}

// share returns the expected cost of a channel of degree n, per stored sample.
func (c *campaign) share(n int) float64 {
	r := c.recipes(n)[0]
	return c.cost(r, r.corrections())
}

func (s *Solver) march(ctx context.Context, w window, l layout) (transient, error) {
	step := math.Pi / (storeOversampling * s.marchBand())
	if s.study != nil {
		step = s.study.step
	}
	// Propagating a trace and then interpolating it each look storeHalf samples ahead.
	c, err := s.newCampaign(ctx, w, l, step, w.length/step+2*storeHalf+3)
	if err != nil {
		return nil, err
	}
	t := timeline{s.origin, s.transit, step, c.samples + 2*storeHalf + (maxCorrections+1)*block}
	for _, p := range l.parts {
		c.drives = append(c.drives, p.drives(forcingOf(c.form), p.count, t, 1/s.peak)...)
	}
	m, noise := s.newMarched(l, step), 0.0
	shops := make([]workshop, min(s.workers, l.degrees))
	err = s.crew(ctx).each(l.degrees, func(worker, n int) error {
		shops[worker].method = c.method
		search := c.search(&shops[worker], n)
		for channel := range l.ofDegree(n) {
			m.traces[channel] = table(len(s.body.traces()), m.pad+c.samples)
			if _, err := search.solve(c.drives[channel], m.traces[channel], m.pad); err != nil {
				return err
			}
			if n == 0 {
				noise += search.noise
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	m.noisyInside = s.checkInnerVelocity(noise)
	return m, c.meter.finish()
}

// forcingPeak returns the peak of a drive, or of the part within the window.
func (c *campaign) forcingPeak(d drive) (largest float64) {
	var part [4 * block]float64
	for from := max(-d.last(), 0); from < min(len(d.signal)-d.first, c.samples); from += len(part) {
		clear(part[:])
		d.apply(part[:], d.signal, from)
		largest = max(largest, peak(part[:]))
	}
	return largest
}

// run marches a drive through a pipeline into traces[k][pad:]. It calls tick
// now and then with the number of samples done, and stops if that fails.
func (c *campaign) run(p *pipeline, d drive, traces [][]float64, pad int, tick func(done int) error) error {
	chunk, delay := p.chunk(), p.delay()
	in, out := make([]float64, 4*block), table(len(p.readout), chunk)
	interval := chunk * (1 + int(2e7/(c.cost(p.recipe, len(p.passes)-1)*float64(chunk))))
	for from := 0; from < c.samples+delay; from += chunk {
		if from%len(in) == 0 {
			clear(in)
			d.apply(in, d.signal, from)
		}
		p.advance(out, in[from%len(in):][:chunk])
		if skip := max(delay-from, 0); skip < chunk {
			for k, trace := range traces {
				copy(trace[pad+from+skip-delay:], out[k][skip:])
			}
		}
		if (from+chunk)%interval == 0 {
			if err := tick(min(from, c.samples)); err != nil {
				return err
			}
		}
	}
	return nil
}

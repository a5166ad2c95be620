package tdmie

import (
	"fmt"
	"math"
)

// The potential inside a light sphere is c over a small density, and in degree 0 it
// can dwarf the incident wave. The checks below refuse the interior fields in which
// its rounding would show.

// checkInterior refuses any transient field inside an extremely light sphere.
func (s *Solver) checkInterior(at shell) error {
	if medium, _ := s.body.fluid(); at.region == inside && medium.Density < 0.99e-5 && epsilon/medium.Density > 3*s.tolerance {
		return fault(ErrAccuracy, "Interior.Density", medium.Density*s.exterior.Density, fmt.Sprintf(
			"rounding limits the field inside so light a sphere to %.2g; loosen Tolerance, or keep to points outside", epsilon/(3*medium.Density)))
	}
	return nil
}

// The velocity inside takes two derivatives of that potential, so it magnifies noise
// in c that no other field shows. A listener measures that: it carries a pipeline's
// last correction to the velocity of degree 0 at a few radii.
type listener struct {
	radii, loudest [3]float64
	filters        [3]filter
	correction     tape
	samples        []float64 // a chunk of the correction, and then room to work in
	rounding       float64   // of the derivatives themselves, per unit of c
}

// listen makes a pipeline of degree 0, at rest, measure that noise in a fluid sphere.
func (p *pipeline) listen(b body, step float64) {
	medium, ok := b.fluid()
	if !ok {
		return
	}
	stride := step * medium.Speed
	l := &listener{
		radii:   [3]float64{1, 0.5, min(stride/2, 0.2)}, // the last is the focus of the shortest waves
		samples: make([]float64, p.chunk()), rounding: 6 * epsilon / (medium.Density * stride * stride),
	}
	for i, radius := range l.radii {
		l.filters[i] = newOptics(b, 1, step).filters(shell{region: inside, radius: radius, component: radial})(0, traceC)
	}
	l.correction = newTape(storeHalf-l.filters[0].first, p.chunk())
	p.listener = l
}

// hear takes the chunk in l.samples.
func (l *listener) hear() {
	copy(l.correction.extend(len(l.samples)), l.samples)
	for i, f := range l.filters {
		clear(l.samples)
		l.correction.run(l.samples, f, storeHalf)
		l.loudest[i] = max(l.loudest[i], peak(l.samples))
	}
}

// innerNoise returns the error of the velocity inside, relative to the incident
// velocity or to its own peak, which in a bubble grows with the radius.
func (p *pipeline) innerNoise(incident float64) (worst float64) {
	l, c, d := p.listener, p.peaks[traceC].solution, p.peaks[traceD].solution
	if l == nil {
		return 0
	}
	margin := 3.5 // over the largest ratios of error to correction that have been measured
	if p.integrated {
		margin = 1.5
	}
	for i, radius := range l.radii {
		worst = max(worst, margin*l.loudest[i]/max(incident, radius*d))
	}
	return max(worst, l.rounding*c/max(incident, d))
}

// checkInnerVelocity refuses a velocity inside the sphere that has too much noise.
func (s *Solver) checkInnerVelocity(noise float64) error {
	if noise > s.tolerance {
		return fault(ErrAccuracy, "Tolerance", s.tolerance, fmt.Sprintf(
			"rounding limits the marched velocity inside this sphere to %.2g; loosen it, or use Reference", noise))
	}
	return nil
}

func (at shell) innerVelocity() bool { return at.region == inside && at.component == radial }

// solve is settle, but while the velocity inside is noisy it goes on to more
// corrections and further recipes, and keeps the best.
func (s *search) solve(d drive, traces [][]float64, pad int) (allowed float64, err error) {
	if allowed, err = s.settle(d, traces, pad); err != nil {
		return allowed, err
	}
	next, before := *s, math.Inf(1)
	for tries := 0; tries < 8 && s.noise > s.tolerance/float64(2*len(s.parts)); tries++ {
		switch {
		case next.noise < before/3 && next.corrections < maxCorrections:
			before = next.noise
			next.corrections++
		case !next.scheme.integrated:
			before = math.Inf(1)
			next.skipPlain(next.scheme.refine)
		default:
			return allowed, nil
		}
		spare := table(len(traces), len(traces[0]))
		if _, err := next.settle(d, spare, pad); err != nil {
			return allowed, s.ctx.Err() // what is in hand serves every other field
		}
		if next.noise < s.noise {
			*s = next
			copy(flat(traces), flat(spare))
		}
	}
	return allowed, nil
}

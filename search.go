package tdmie

import (
	"cmp"
	"fmt"
	"math"
)

// A search works through the recipes of one degree until one is stable and
// accurate. What it settles on for one channel is where it starts for the next.
type search struct {
	*campaign
	shop        *workshop
	n           int
	recipes     []recipe
	scheme      *scheme
	corrections int
	horizon     float64 // the stored samples over which nothing may grow
	best        float64 // the least error of a failed run, as a multiple of its budget
	noise       float64 // in the velocity inside, of the channel last settled
}

func (c *campaign) search(shop *workshop, n int) *search {
	return &search{campaign: c, shop: shop, n: n, recipes: c.recipes(n), horizon: float64(c.samples), best: math.Inf(1)}
}

// settle marches a drive into traces[k][pad:], and returns the relative error that
// would use up the tolerance, which is larger for a weakly driven channel. The
// degrees share a tenth of it.
func (s *search) settle(d drive, traces [][]float64, pad int) (allowed float64, err error) {
	share, reported := s.share(s.n), 0
	tick := func(done int) error {
		more := max(done-reported, 0) // a repeated run adds nothing
		reported += more
		return cmp.Or(s.meter.add(float64(more)*share), s.ctx.Err())
	}
	weight := min(s.forcingPeak(d)/min(s.pace, float64(s.n+1)), 1)
	allowed, s.noise = s.tolerance/weight, 0
	if s.study == nil && weight < 1e-6*s.tolerance {
		return allowed, tick(s.samples)
	}
	budget := allowed / float64(10*max(s.layout.degrees, 10)*len(s.parts))
	// Corrections that have stopped shrinking are rounding noise, which no scheme
	// avoids. The lowest degrees, where it is worst, may spend more on it.
	rounding := allowed / (4 * float64((s.n+1)*(s.n+1)) * float64(len(s.parts)))
	for {
		if err := s.prepare(); err != nil {
			return 0, err
		}
		p := s.start(s.corrections)
		if err := s.run(p, d, traces, pad, tick); err != nil {
			return 0, err
		}
		estimate, factor := p.convergence()
		if converged := estimate <= budget || factor >= stalled && estimate <= rounding; !converged {
			if estimate/budget < s.best {
				s.best = estimate / budget
			}
			if s.corrections = moreCorrections(s.corrections, estimate, factor, budget); s.corrections > maxCorrections {
				s.skipPlain(p.refine) // a lower order at the same step would converge more slowly still
			}
			continue
		}
		drift, err := s.drift(p, d, traces, pad, allowed/2)
		switch {
		case err != nil || drift <= allowed/2:
			s.noise = p.innerNoise(s.pace)
			return allowed, cmp.Or(err, tick(s.samples))
		case !(drift*leastDetuning/p.detuning(s.n) <= allowed/2):
			return 0, s.detuned(drift * weight)
		}
		s.skipPlain(math.MaxInt)
	}
}

// start returns a pipeline at rest, for the scheme in hand.
func (s *search) start(corrections int) *pipeline {
	p := s.scheme.start(corrections)
	if s.n == 0 && s.study == nil {
		p.listen(s.shop.body, s.step)
	}
	return p
}

// skipPlain gives up the scheme in hand, and the plain recipes up to a refinement.
func (s *search) skipPlain(refine int) {
	for len(s.recipes) > 0 && s.recipes[0].refine <= refine && !s.recipes[0].integrated {
		s.recipes = s.recipes[1:]
	}
	s.scheme = nil
}

// prepare moves on to the next stable scheme, unless there is one in hand.
func (s *search) prepare() error {
	for s.scheme == nil {
		if err := s.ctx.Err(); err != nil {
			return err
		}
		if len(s.recipes) == 0 {
			return s.failure()
		}
		r := s.recipes[0]
		s.recipes = s.recipes[1:]
		if s.taps(float64(r.refine)) > maxTaps || s.cost(r, r.corrections())*float64(s.samples) > maxWork {
			continue
		}
		growth := math.Ln2
		s.corrections = r.corrections()
		if s.study != nil {
			growth, s.corrections = math.Ln10, 0
		}
		if candidate := s.shop.build(s.n, r); !candidate.causal.grows(s.ctx, growth/(s.horizon*float64(r.refine))) {
			s.scheme = candidate
		}
	}
	return nil
}

func (s *search) failure() error {
	switch {
	case s.study != nil:
		remedy := "change Oversampling or HalfWidth, take fewer steps, or leave Equations, Oversampling and HalfWidth at zero"
		if s.n > 0 {
			remedy = fmt.Sprintf("set Degrees to %d, %s", s.n, remedy)
		}
		return fault(ErrAccuracy, "Oversampling", s.study.oversampling, fmt.Sprintf(
			"with HalfWidth = %d, degree %d would grow more than tenfold within %d steps; %s", s.study.half, s.n, s.window.steps, remedy))
	case finite(s.best):
		return fault(ErrAccuracy, "Tolerance", s.tolerance, fmt.Sprintf(
			"degree %d cannot be marched to better than about %.1g; loosen it, take fewer steps, or use Reference", s.n, s.best*s.tolerance))
	}
	return fault(ErrAccuracy, "steps", s.window.steps, fmt.Sprintf(
		"degree %d has no stable recurrence within the limits on work; take fewer steps, or use Reference", s.n))
}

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
}

func (c *campaign) search(shop *workshop, n int) *search {
	return &search{campaign: c, shop: shop, n: n, recipes: c.recipes(n), horizon: float64(c.samples), best: math.Inf(1)}
}

// settle marches a drive into traces[k][pad:], and returns its budget: the error
// it may have, relative to its own peak. The degrees share a tenth of the
// tolerance, and a weakly driven channel may be the less accurate.
func (s *search) settle(d drive, traces [][]float64, pad int) (budget float64, err error) {
	share, reported := s.share(s.n), 0
	tick := func(done int) error {
		more := max(done-reported, 0) // a repeated run adds nothing
		reported += more
		return cmp.Or(s.meter.add(float64(more)*share), s.ctx.Err())
	}
	weight := min(s.forcingPeak(d)/min(s.pace, float64(s.n+1)), 1)
	budget = s.tolerance / (10 * float64(s.layout.degrees*len(s.parts)) * weight)
	if s.study == nil && weight < 1e-6*s.tolerance {
		return budget, tick(s.samples)
	}
	for {
		if err := s.prepare(); err != nil {
			return 0, err
		}
		p := s.scheme.start(s.corrections)
		if err := s.run(p, d, traces, pad, tick); err != nil {
			return 0, err
		}
		estimate, factor := p.convergence()
		// Corrections that have stopped shrinking are rounding noise, which no scheme
		// avoids. The lowest degrees, where it is worst, may spend more on it.
		noise := s.tolerance / (4 * float64((s.n+1)*(s.n+1)*len(s.parts)) * weight)
		if estimate <= budget || factor >= stalled && estimate <= noise {
			return budget, cmp.Or(s.checkDrift(d, traces, pad, weight), tick(s.samples))
		}
		if estimate/budget < s.best {
			s.best = estimate / budget
		}
		if s.corrections = moreCorrections(s.corrections, estimate, factor, budget); s.corrections > maxCorrections {
			// A lower order at the same step would converge more slowly still.
			for len(s.recipes) > 0 && s.recipes[0].refine == s.scheme.refine && !s.recipes[0].integrated {
				s.recipes = s.recipes[1:]
			}
			s.scheme = nil
		}
	}
}

// checkDrift refuses a channel that rings so long after its forcing that the
// rounding of its frequency, which no correction sees, could show.
func (s *search) checkDrift(d drive, traces [][]float64, pad int, weight float64) error {
	if s.study != nil {
		return nil
	}
	detuning := 20 * epsilon
	if !s.scheme.integrated && s.n > 0 { // T″ loses digits as the square of the oversampling
		detuning *= float64(s.scheme.refine*s.scheme.refine) / minRefine
	}
	least := s.least * peak(traces[0])
	for _, trace := range traces {
		var turned float64 // amplitude times radians
		free := trace[min(pad+max(len(d.signal)/2-d.first, 0), len(trace)):]
		for j := 1; j < len(free); j++ {
			turned = max(turned, math.Abs(free[j]-free[j-1])*float64(j))
		}
		if drift := detuning * weight * turned / max(peak(trace), least); drift > s.tolerance/2 {
			return fault(ErrAccuracy, "steps", s.window.steps, fmt.Sprintf(
				"degree %d rings for so long that rounding could detune it by %.1g; take fewer steps, loosen Tolerance, or use Reference", s.n, drift))
		}
	}
	return nil
}

// prepare moves on to the next stable scheme, unless there is one in hand.
func (s *search) prepare() error {
	for s.scheme == nil {
		if len(s.recipes) == 0 {
			return s.failure()
		}
		r := s.recipes[0]
		s.recipes = s.recipes[1:]
		if s.taps(float64(r.refine)) > maxTaps || s.cost(r, r.corrections())*float64(s.samples) > maxWork {
			continue
		}
		if err := s.ctx.Err(); err != nil {
			return err
		}
		growth := math.Ln2
		s.corrections = r.corrections()
		if s.study != nil {
			growth, s.corrections = math.Ln10, 0
		}
		if candidate := s.shop.build(s.n, r); !candidate.causal.grows(growth / (s.horizon * float64(r.refine))) {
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

package tdmie

import (
	"cmp"
	"math"
)

// A recipe is one way to discretise a degree.
type recipe struct {
	refine     int  // marching steps per stored sample
	integrated bool // see lattice
	order      int  // of the extrapolation
}

// A scheme is one degree's equations, discretised and ready to march.
type scheme struct {
	recipe
	causal     system
	minusExact system // the negated taps before extrapolation and damping
	recurrence *recurrence
	upsample   []filter // by phase: from stored samples to marching steps
	readout    []filter // by unknown: from its coefficients to its trace
	back       int      // the steps that any filter reads back
	least      float64  // the smallest d that counts, as a fraction of c
	lag        int      // the stored samples that cover what any filter reads ahead
}

// A study is a scheme that the caller has fixed.
type study struct {
	form         Equations
	oversampling float64
	half         int
	step         float64
}

// newStudy returns the study that p asks for, if any. top is the nominal top
// frequency, in cycles per transit.
func newStudy(p Params, top float64) *study {
	if p.Equations == CombinedField && p.Oversampling == 0 && p.HalfWidth == 0 {
		return nil
	}
	s := &study{form: p.Equations, oversampling: cmp.Or(p.Oversampling, 20), half: cmp.Or(p.HalfWidth, 10)}
	if s.form == PaperEquations {
		s.oversampling, s.half = cmp.Or(p.Oversampling, 10), cmp.Or(p.HalfWidth, 5)
	}
	s.step = 1 / (2 * s.oversampling * top)
	return s
}

// A method is what all the schemes of one run have in common.
type method struct {
	body         body
	form         Equations
	step         float64 // of the stored histories
	degrees      int
	least        float64 // see scheme
	faint        bool    // whether a fluid sphere's monopole echoes less than 1% of the wave
	basis        *basis
	extrapolator *extrapolator // of a study; otherwise the recipe chooses
}

func (s *Solver) newMethod(step float64, degrees int) *method {
	m := &method{body: s.body, step: step, degrees: degrees}
	if inside, ok := s.body.fluid(); ok { // a heavy sphere barely moves, but its pressure depends on how
		m.least = min(1/inside.Density, 1) * min(s.pace, 1)
		m.faint = s.pace*s.pace*math.Abs(1/(inside.Density*inside.Speed*inside.Speed)-1)/3 < 0.01
	}
	if s.study == nil {
		m.basis = defaultBasis()
		return m
	}
	m.form, m.basis = s.study.form, newBasis(s.study.half, s.study.oversampling)
	if m.form == PaperEquations {
		m.extrapolator = paperExtrapolator(s.study.half, s.study.oversampling)
	} else {
		m.extrapolator = newExtrapolator(maxOrder, s.study.half)
	}
	return m
}

// A workshop builds schemes for one goroutine. Neighbouring degrees mostly
// share their lattices, so it keeps the latest few.
type workshop struct {
	*method
	lattices map[latticeKey]*lattice
}

type latticeKey struct {
	step       float64
	integrated bool
}

func (w *workshop) lattice(step float64, integrated bool) *lattice {
	key := latticeKey{step, integrated}
	if w.lattices[key] == nil {
		if len(w.lattices) == 0 || len(w.lattices) >= 6 {
			w.lattices = map[latticeKey]*lattice{}
		}
		w.lattices[key] = newLattice(w.basis, step, integrated, w.degrees)
	}
	return w.lattices[key]
}

// build discretises degree n.
func (w *workshop) build(n int, r recipe) *scheme {
	e := w.extrapolator
	if e == nil {
		e = defaultExtrapolators[r.order]()
	}
	s := &scheme{recipe: r, least: w.least}
	var exact system
	for i, eq := range append([]equation{exteriorEquation(n, w.form)}, w.body.conditions(n, w.form)...) {
		l := w.lattice(w.step/float64(r.refine)*eq.speed, r.integrated)
		// Outside the band the medium is made to absorb: enough to cancel the
		// echo across the sphere, but at long steps only a fraction a step.
		absorption := min(0.5, 0.3/l.step)
		var exactRow, causalRow []filter
		for _, on := range w.body.traces() {
			f := l.taps(eq.on[on], n, on)
			if n == 0 && i > 0 && on == traceC && w.extrapolator == nil {
				tuneMonopole(f, eq.on[on].alpha[2][0], l.step)
			}
			exactRow = append(exactRow, f)
			if e.damper.coef != nil {
				f = f.plus(absorption, e.damper.then(l.taps(eq.on[on].shift(), n, on)))
			}
			causalRow = append(causalRow, e.fold(f))
		}
		exact, s.causal = append(exact, exactRow), append(s.causal, causalRow)
	}
	back, ahead := exact.reach()
	s.back, s.lag = back, (ahead+r.refine-1)/r.refine
	s.minusExact, s.recurrence = exact.negated(), newRecurrence(s.causal)
	s.upsample = storeStencils()[0].phases(r.refine)
	for _, on := range w.body.traces() {
		f := filter{0, []float64{1}}
		if on == traceC && r.integrated {
			f = w.basis.averaged.filter(0, 1)
		}
		s.readout = append(s.readout, f)
	}
	return s
}

// taps returns the number of steps in the longest kernel.
func (m *method) taps(refine float64) float64 {
	slow, _ := speeds(m.body)
	return 2 * refine / (slow * m.step)
}

// cost returns the multiply-adds that a recipe needs per stored sample.
func (m *method) cost(r recipe, corrections int) float64 {
	refine, unknowns := float64(r.refine), float64(len(m.body.traces()))
	return float64(2*corrections+1) * refine * unknowns * unknowns * (m.taps(refine) + 2*block)
}

// recipes lists the ways to march degree n, cheapest first.
//
// The integrated expansion reaches the highest order, but is stable only at
// steps that resolve the kernels, whatever the band. Where that is far finer
// than the band needs, the plain expansion goes first: at a low order it is
// stable at almost any step, and more corrections make up for the order.
func (m *method) recipes(n int) (list []recipe) {
	if m.extrapolator != nil {
		return []recipe{{1, true, maxOrder}}
	}
	const finest = 1 << 16
	next := func(refine int) int { // 4, 6, 8, 12, 16, …
		if refine&(refine-1) == 0 {
			return refine * 3 / 2
		}
		return refine * 4 / 3
	}
	_, fast := speeds(m.body)
	resolved := recipe{minRefine, true, maxOrder}
	for resolved.refine <= finest && float64(resolved.refine) < m.step*fast*max(2*float64(n+2), 8) {
		resolved.refine = next(resolved.refine)
	}
	// At steps near the time to cross the sphere, corrections magnify the monopole's
	// rounding. That is within the tolerance, but would cost a faint echo its digits.
	saving := 2.0
	if n == 0 && m.faint {
		saving = 15
	}
	for refine := minRefine; refine <= 256; refine *= 2 {
		r := recipe{refine, false, 6}
		if saving*m.cost(r, r.corrections()+1) >= m.cost(resolved, resolved.corrections()) {
			break
		}
		list = append(list, r, recipe{refine, false, 4})
	}
	for i := 0; i < 5 && resolved.refine <= finest; i++ {
		list = append(list, resolved)
		resolved.refine = next(resolved.refine)
	}
	return list
}

// corrections returns the number of corrections to try first.
func (r recipe) corrections() int {
	if r.integrated {
		return 1
	}
	return (maxOrder - r.order) * 3 / 4
}

const (
	maxCorrections = 8
	stalled        = 0.1 // corrections that shrink by less than this factor are not worth repeating
)

// moreCorrections predicts how many corrections meet the budget, after a run
// that did not. It returns more than maxCorrections if none will.
func moreCorrections(made int, estimate, factor, budget float64) int {
	if !(factor < stalled) {
		return maxCorrections + 1
	}
	return made + int(min(math.Ceil(math.Log(budget/estimate)/math.Log(max(factor, 1e-4))), maxCorrections))
}

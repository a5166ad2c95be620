package tdmie

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// A lanePlan says what the lanes of a scene's one wave must do. They take its pulse in the caller's units.
type lanePlan struct {
	scene     *scene
	degrees   int
	step, top float64 // the pulse holds nothing beyond the ka top
	shells    []shell // that are read
	exterior  *propagationRule

	stack stack           // of a layered body, with an interface at each shell inside
	radii map[float64]int // from a shell's radius to that interface's index in inner
	inner []float64
}

// newLanePlan returns a plan that still lacks its exterior rule.
func newLanePlan(s *scene, degrees int, step, top float64, shells []shell) *lanePlan {
	p := &lanePlan{scene: s, degrees: degrees, step: step, top: top, shells: shells, stack: s.body.layering(), radii: map[float64]int{}}
	if _, plain := s.body.(retardedBody); plain {
		return p
	}
	for _, at := range shells {
		if _, done := p.radii[at.radius]; at.region == inside && !done && len(p.stack.layers) <= maxStreamUnknowns {
			var radius float64
			if p.stack, radius = splitFor(p.stack, at.radius); !slices.Contains(p.inner, radius) {
				p.inner = append(p.inner, radius)
			}
			p.radii[at.radius] = slices.Index(p.inner, radius)
		}
	}
	return p
}

// unknowns returns the most that a degree has.
func (p *lanePlan) unknowns() int {
	if b, plain := p.scene.body.(retardedBody); plain {
		list, _ := b.conditions(0)
		return len(list)
	}
	return interfaceUnknowns(p.stack)
}

// schemes returns the function that gives each degree's scheme in a basis, with its observers.
func (p *lanePlan) schemes(basis *marchBasis) func(n int) (*scheme, [][]filter) {
	b, plain := p.scene.body.(retardedBody)
	if !plain {
		return newInterfaceSystem(basis, p.stack, p.inner, p.degrees, p.step).scheme
	}
	discretise := byElimination(basis, b, p.degrees, p.step)()
	return func(n int) (*scheme, [][]filter) {
		s, _ := discretise(nil, n, epsilon) // only a study's can fail
		return s, nil
	}
}

// lanes returns the lanes. They have twins where rounding could show on the shells.
func (p *lanePlan) lanes() []*lane {
	s, w := p.scene, p.scene.waves[0]
	c, crossing := w.coupling, int(crossingSteps(s.body, p.step))
	c.strength /= s.unit
	p.exterior = newPropagationRule(p.degrees, 1, p.step, 3)
	drive := newDrive(c, CombinedField, func() *propagationRule { return p.exterior }, func() *collocation { return primaryBasis().collocation(p.degrees, p.step) })
	primary, twin := p.schemes(primaryBasis()), sync.OnceValue(func() func(int) (*scheme, [][]filter) { return p.schemes(twinBasis()) })
	lanes, past := make([]*lane, p.degrees), crossing+2*storeHalf+2
	for n := range lanes {
		scheme, observers := primary(n)
		forcing := drive(nil, n)
		l := newLane(scheme, observers, forcing, past, p.top*p.step)
		if lanes[n] = l; c.kind == surfaceCoupling {
			l.labels, l.traces = append(slices.Clip(l.labels), c.on), append(l.traces, newDelayLine(nil, past, blockSteps))
			l.prescribed = c.strength * c.strengths[n]
		}
		if observers != nil || p.doubtful(endlessDoubt(scheme, forcing.scaled(nil, w.widest().peak), crossing), n) {
			scheme, observers = twin()(n)
			l.twin = newLane(scheme, observers, forcing, past, p.top*p.step)
		}
	}
	return lanes
}

func (p *lanePlan) doubtful(doubt traceErrors, n int) bool {
	return slices.ContainsFunc(p.shells, func(at shell) bool {
		return !(doubt.onShell(p.scene, at, n, math.Pi/(storeOversampling*p.step)) <= harmlessDoubt(p.scene.tolerance, p.degrees))
	})
}

// filtersTo returns the function that gives the filters from the traces of lane n to a shell.
func (p *lanePlan) filtersTo(at shell, lanes []*lane) func(n int) []filter {
	if index, ok := p.radii[at.radius]; ok && at.region == inside {
		filters := make([]filter, len(lanes[0].traces))
		filters[2+3*index+int(at.component)] = identityFilter()
		return func(int) []filter { return filters }
	}
	taps := shellFilters(p.scene.body, at, p.degrees, p.step, func() *propagationRule { return p.exterior }, true)
	return func(n int) (filters []filter) {
		for _, on := range lanes[n].labels {
			filters = append(filters, taps(n, on))
		}
		return filters
	}
}

// endlessDoubt bounds the errors of a scheme under any input within ±1 of its forcing filter.
// The sum of the magnitudes of the response to an impulse bounds the traces. If that does not die
// away within a few crossings of the sphere, there is no bound.
func endlessDoubt(s *scheme, forcing filter, crossing int) traceErrors {
	memory := borrowScratch()
	defer memory.release()
	impulse := segment{0, memory.floats(maxElimination + len(forcing.coef))}
	forcing.apply(impulse.samples, []float64{1}, -maxElimination-forcing.last())
	horizon, never := 4*len(impulse.samples)+8*crossing, func(int) error { return nil }
	c, _ := s.march(memory, impulse, horizon, 1e-4, never)
	if !c.dead {
		return traceErrors{math.Inf(1), math.Inf(1), math.Inf(1)}
	}
	peaks := memory.floats(len(s.unknowns))
	for k, on := range s.unknowns {
		peaks[k] = floats.Norm(c.traces[on].samples, 1)
	}
	doubt, died, _ := s.sensitivity(memory, peaks, floats.Norm(forcing.coef, 1), 2*horizon, false, never)
	if !died {
		doubt = traceErrors{math.Inf(1), math.Inf(1), math.Inf(1)}
	}
	return doubt
}

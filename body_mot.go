package tdmie

// Equations selects the boundary integral equations that March solves.
type Equations int

const (
	// CombinedField equations are of the second kind and free of interior resonances.
	CombinedField Equations = iota
	// PaperEquations are those of Li, Dault and Shanker: the single layer for a
	// soft sphere, the double layer for a rigid one and the coupled pair for a
	// penetrable one. Their undamped resonances make high degrees unstable.
	PaperEquations
)

// A retardedBody is a body as the march sees it: retarded kernels, degree by degree.
type retardedBody interface {
	// conditions returns the unknowns of degree n and the equations, one fewer, that the
	// body adds to the exterior's.
	conditions(n int) ([]trace, []equation)
	// studied is conditions in the form that a study fixes.
	studied(n int, form Equations) ([]trace, []equation)
	// transmission returns Kirchhoff's formula for a shell inside: its integrands by trace,
	// and the speed of the medium. split says whether degree 0 holds traceRate.
	transmission(at shell, split bool) (formula integrands, speed float64)
	// innerGain bounds what an error of 1 in an unknown of degree n, at frequencies up to
	// band, makes of the fields inside.
	innerGain(on trace, n int, band float64) amplitudes
}

// An equation is Σ on[trace]·trace = forcing, with time in the kernels measured in
// transits of a medium of the given speed.
type equation struct {
	on    [3]kernel
	speed float64
}

// exteriorEquation returns the equation that holds for any body. Its forcing is
// the incident potential, to which forcingOf(form) is applied.
func exteriorEquation(n int, form Equations) equation {
	onC := halfIdentity.plus(-1, doubleLayer)
	if form == PaperEquations {
		return equation{[3]kernel{onC.rate(), singleLayer.rate()}, 1}
	}
	// The normal derivative of Kirchhoff's formula plus s+1 times the formula
	// itself. The spurious solutions then belong to a cavity with an absorbing
	// wall, and decay; the 1 removes the static one.
	return equation{[3]kernel{
		hypersingular(n).plus(1, onC.rate()).plus(1, onC),
		halfIdentity.plus(1, doubleLayer).plus(1, singleLayer.rate()).plus(1, singleLayer),
	}, 1}
}

// A forcing is the combination value·φ + rate·∂φ/∂t + slope·∂φ/∂r.
type forcing struct{ value, rate, slope float64 }

func forcingOf(form Equations) forcing {
	if form == PaperEquations {
		return forcing{rate: 1}
	}
	return forcing{1, 1, 1}
}

func (b opaqueBody) conditions(n int) ([]trace, []equation) { return b.studied(n, CombinedField) }
func (b opaqueBody) studied(int, Equations) ([]trace, []equation) {
	return []trace{b.free}, []equation{}
}
func (opaqueBody) transmission(shell, bool) (integrands, float64) { return nil, 0 }
func (opaqueBody) innerGain(trace, int, float64) amplitudes       { return amplitudes{} }

// conditions splits the s² of degree 0, the spring of a bubble, between two equations. As
// one filter it would be far smaller than the taps' rounding at a low resonance.
func (b fluidBody) conditions(n int) ([]trace, []equation) {
	unknowns, equations := b.studied(n, CombinedField)
	if n > 0 {
		return unknowns, equations
	}
	on := &equations[0].on
	on[traceC], on[traceRate] = kernel{}, on[traceC].overRate().scaled(1/b.Speed)
	definition := equation{[3]kernel{traceC: identity.rate(), traceRate: identity.scaled(-1)}, 1}
	return append(unknowns, traceRate), append(equations, definition)
}

// studied returns W·c/ρ + (K − ½)d = 0, or the paper's s·((½ + K)c/ρ − V·d) = 0.
func (b fluidBody) studied(n int, form Equations) ([]trace, []equation) {
	onC, onD := hypersingular(n), doubleLayer.plus(-1, halfIdentity)
	if form == PaperEquations {
		onC, onD = halfIdentity.plus(1, doubleLayer).rate(), singleLayer.rate().scaled(-1)
	}
	return []trace{traceC, traceD}, []equation{{[3]kernel{onC.scaled(1 / b.Density), onD}, b.Speed}}
}

// transmission gives φ = G·d − ∂G/∂r·c/ρ, or its derivative.
//
// The velocity of degree 0 vanishes at the centre, where the rounding of a bubble's loud
// traces would be all that is left. Integrating by parts brings out its factor of the radius.
func (b fluidBody) transmission(at shell, split bool) (integrands, float64) {
	p := radii{at.radius, 1}
	return func(tau, q float64) [3]integrand {
		onD, onC := p.green(), p.outer(q)
		switch at.component {
		case radial:
			onD, onC = p.inner(tau, q), p.both(tau, q)
		case tangential:
			onD, onC = p.overInner(tau, q)
		}
		all := [3]integrand{onC.scaled(-1 / b.Density), onD}
		if at.component == radial && split {
			size := q * at.radius
			spring := size / (b.Density * b.Speed)
			all[traceC], all[traceD] = all[traceC].exceptMonopole([3]float64{}), onD.exceptMonopole([3]float64{2: size})
			all[traceRate] = integrand{}.exceptMonopole([3]float64{1: spring, 2: spring})
		}
		return all
	}, b.Speed
}

func (b fluidBody) innerGain(on trace, n int, band float64) amplitudes {
	degree, wavenumber := float64(n+1), band/b.Speed
	focus := 1 + wavenumber/degree
	potential, velocity := focus/b.Density, focus*(wavenumber+degree)/b.Density
	switch {
	case on == traceD:
		potential, velocity = focus/(wavenumber+degree), focus
	case on == traceRate:
		potential, velocity = 0, focus*min(wavenumber, 1)/(b.Density*b.Speed)
	case n == 0:
		velocity = 0
	}
	return amplitudes{potential, potential * b.Density * band, velocity}
}

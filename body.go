package tdmie

// A body is the sphere's response, degree by degree. It is all that either
// solution knows about what the sphere is made of.
//
// Here and in the code beneath, lengths are in radii, times in transits a/v and
// densities in that of the exterior. The traces c and d are the total potential
// and its radial derivative on the outer side of the surface.
type body interface {
	// traces lists the traces that are not identically zero.
	traces() []trace
	// conditions returns the equations, one fewer than the traces, that the
	// body adds to the exterior's in the time domain.
	conditions(n int, form Equations) []equation
	// admittance fills num and den, one row per degree and one column per
	// Laplace variable, so that den·d = num·c.
	admittance(num, den grid, s []complex128)
	// fluid returns the medium inside, if sound enters.
	fluid() (Medium, bool)
}

type trace int

const (
	traceC trace = iota
	traceD
)

// An equation is on[traceC]·c + on[traceD]·d = forcing, with time in the
// kernels measured in transits of a medium of the given speed.
type equation struct {
	on    [2]kernel
	speed float64
}

// exteriorEquation returns the equation that holds for any body. Its forcing is
// the incident potential, to which forcingOf(form) is applied.
func exteriorEquation(n int, form Equations) equation {
	onC := halfIdentity.plus(-1, doubleLayer)
	if form == PaperEquations {
		return equation{[2]kernel{onC.rate(), singleLayer.rate()}, 1}
	}
	// The normal derivative of Kirchhoff's formula plus s+1 times the formula
	// itself. The spurious solutions then belong to a cavity with an absorbing
	// wall, and decay; the 1 removes the static one.
	return equation{[2]kernel{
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

// An opaque body is soft or rigid: one trace vanishes, and this one is free.
type opaque struct{ free trace }

func (b opaque) traces() []trace                    { return []trace{b.free} }
func (opaque) conditions(int, Equations) []equation { return nil }
func (opaque) fluid() (Medium, bool)                { return Medium{}, false }

func (b opaque) admittance(num, den grid, _ []complex128) {
	num.fill(complex(float64(b.free-traceC), 0))
	den.fill(complex(float64(traceD-b.free), 0))
}

// A fluidBody is penetrable. Pressure is continuous, so that the potential just
// inside is c/Density.
type fluidBody Medium

func (fluidBody) traces() []trace         { return []trace{traceC, traceD} }
func (b fluidBody) fluid() (Medium, bool) { return Medium(b), true }

func (b fluidBody) conditions(n int, form Equations) []equation {
	onC, onD := hypersingular(n), doubleLayer.plus(-1, halfIdentity)
	if form == PaperEquations {
		onC, onD = halfIdentity.plus(1, doubleLayer).rate(), singleLayer.rate().times(-1)
	}
	return []equation{{[2]kernel{onC.times(1 / b.Density), onD}, b.Speed}}
}

func (b fluidBody) admittance(num, den grid, s []complex128) {
	regularRatios(num, scaled(s, 1/b.Speed))
	for n := range num.rows {
		row := num.row(n)
		for i, w := range row {
			row[i] = complex(float64(n)+real(w), imag(w))
		}
	}
	den.fill(complex(b.Density, 0))
}

// speeds returns the slowest and the fastest sound speed of the problem.
func speeds(b body) (slow, fast float64) {
	if inside, ok := b.fluid(); ok {
		return min(inside.Speed, 1), max(inside.Speed, 1)
	}
	return 1, 1
}

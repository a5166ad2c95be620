package tdmie

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/integrate/quad"
)

// modified returns iₙ, iₙ′, kₙ and kₙ′ from their power series and finite sum
// (DLMF 10.53.3, 10.49.12), for small |z|.
func modified(n int, z complex128) (i, di, k, dk complex128) {
	term := complex(1, 0)
	for m := 1; m <= n; m++ {
		term *= z / complex(float64(2*m+1), 0)
	}
	for m := range 60 {
		i, di = i+term, di+term*complex(float64(n+2*m), 0)/z
		term *= z * z / complex(float64(2*(m+1)*(2*n+2*m+3)), 0)
	}
	term = cmplx.Exp(-z) / z
	for m := 0; m <= n; m++ {
		k, dk = k+term, dk-term*(1+complex(float64(m+1), 0)/z)
		term *= complex(float64((n+m+1)*(n-m))/float64(2*(m+1)), 0) / z
	}
	return i, di, k, dk
}

func TestKernelsMatchTheirSymbols(t *testing.T) {
	study := newAPSWF(15, 8)
	for _, step := range []float64{0.05, 0.25} { // with and without a derivative moved onto the kernel
		plain := primaryBasis().collocation(13, step).generator()
		integrated := newIntegratedExpansion(study.stencils(16)[0], study.averaged(), 13, step/5)
		for _, n := range []int{0, 1, 12, 5} {
			for _, s := range []complex128{0.3i, 2i, 6i} {
				i, di, k, dk := modified(n, s)
				z := scaleBy(step, s)
				for name, c := range map[string]struct {
					kernel kernel
					on     trace
					want   complex128
				}{
					"V":  {singleLayer, traceD, s * i * k},
					"sV": {singleLayer.rate(), traceD, s * s * i * k},
					"K":  {doubleLayer, traceD, s * s * (di*k + i*dk) / 2},
					"sK": {doubleLayer.rate(), traceC, s * s * s * (di*k + i*dk) / 2},
					"W":  {hypersingular(n), traceC, -s * s * s * di * dk},
					"V′": {singleLayer.shift(), traceD, i*k + s*(di*k+i*dk)},
				} {
					assert.InDelta(t, 0, cmplx.Abs(plain.taps(nil, c.kernel, n, epsilon).response(z)-c.want), 1e-12, "%s, n = %d, s = %v", name, n, s)
					if c.on == traceC {
						c.want *= (1 - cmplx.Exp(-z/5)) / (z / 5)
					}
					assert.InDelta(t, 0, cmplx.Abs(integrated.taps(nil, c.kernel, n, c.on).response(z/5)-c.want), 1e-12, "integrated %s, n = %d, s = %v", name, n, s)
				}
			}
		}
	}
}

// overSphere integrates f(R, cos γ)·Pₙ(cos γ) over the unit sphere, where R is the
// distance from the point at radius r on the axis.
func overSphere(n int, r float64, f func(distance, cos float64) complex128) complex128 {
	part := func(of func(complex128) float64) float64 {
		return quad.Fixed(func(gamma float64) float64 {
			sin, cos := math.Sincos(gamma)
			p, before := 1.0, 0.0
			for m := range n {
				p, before = (float64(2*m+1)*cos*p-float64(m)*before)/float64(m+1), p
			}
			return 2 * math.Pi * sin * p * of(f(math.Hypot(r-cos, sin), cos))
		}, 0, math.Pi, 300, nil, 0)
	}
	return complex(part(func(z complex128) float64 { return real(z) }), part(func(z complex128) float64 { return imag(z) }))
}

func TestKernelsMatchDirectIntegration(t *testing.T) {
	const (
		step = 0.05
		s    = 3i
	)
	green := func(distance, _ float64) complex128 {
		return cmplx.Exp(-s*complex(distance, 0)) / complex(4*math.Pi*distance, 0)
	}
	normal := func(r float64) func(_, _ float64) complex128 {
		return func(distance, cos float64) complex128 {
			return -green(distance, cos) * (s + complex(1/distance, 0)) * complex((1-r*cos)/distance, 0)
		}
	}
	l, exterior := primaryBasis().collocation(8, step).generator(), newPropagationRule(8, 1, step, 3)
	for _, n := range []int{0, 1, 7} {
		near := func(want, got complex128, tolerance float64, label string) {
			assert.InDelta(t, 0, cmplx.Abs(got-want), tolerance, "%s, n = %d", label, n)
		}
		near(overSphere(n, 1, green), l.taps(nil, singleLayer, n, epsilon).response(s*step), 1e-12, "V")
		near(overSphere(n, 1, normal(1)), l.taps(nil, doubleLayer, n, epsilon).response(s*step), 1e-12, "K")

		// W = −∂/∂r of the double-layer potential, extrapolated to the surface from outside.
		const h, nodes = 0.01, 8
		var w complex128
		for k, binomial := 1, 1.0; k <= nodes; k++ { // differentiate the interpolant at r = 1
			binomial *= -float64(nodes-k+1) / float64(k)
			r := 1 + float64(k)*h
			w += complex(binomial/(float64(k)*h), 0) * (overSphere(n, r, normal(r)) - overSphere(n, 1, normal(1)) - 0.5)
		}
		near(w, l.taps(nil, hypersingular(n), n, epsilon).response(s*step), 1e-6, "W")

		for _, at := range []shell{{region: outside, radius: 1.7}, {region: inside, radius: 0.4}} {
			factor := cmplx.Exp(-s*complex(math.Abs(at.radius-1), 0)) / complex(math.Copysign(max(at.radius, 1), at.radius-1), 0)
			taps := shellFilters(fluidBody{1, 1}, at, 8, step, func() *propagationRule { return exterior }, false)
			near(overSphere(n, at.radius, normal(at.radius)), factor*taps(n, traceC).response(s*step), 1e-12, "double-layer potential")
			near(overSphere(n, at.radius, green), -factor*taps(n, traceD).response(s*step), 1e-12, "single-layer potential")
		}
	}
}

// The forcing of a degree is a sum of terms as large as the incident wave, so it
// carries that wave's rounding however weak the degree is. This sets the floor of
// degree 8 in the paper's problem.
func TestForcingIsExactToTheRoundingOfTheWave(t *testing.T) {
	const (
		n    = 8
		top  = 2 * math.Pi * 35e6 * 10e-6 / 1500
		step = math.Pi / (20 * top)
		s    = complex(0, top*24/35) // where this degree's spectrum peaks
	)
	i, di, _, _ := modified(n, s)
	want := (2*n + 1) * cmplx.Exp(-s) * (s*di + (s+1)*i)
	miss := cmplx.Abs(newDrive(coupling{strength: 1}, CombinedField, func() *propagationRule { return newPropagationRule(n+1, 1, step, 2) }, nil)(nil, n).response(s*step) - want)
	assert.Less(t, miss, 1e-14)
	t.Logf("forcing %.1e, absolute error %.1e, relative %.1e", cmplx.Abs(want), miss, miss/cmplx.Abs(want))
}

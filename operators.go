package tdmie

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// An Operator is a retarded boundary integral operator of the exterior medium.
// Below, G = δ(t − |x−y|/v)/(4π|x−y|), normals point out of the sphere, and
// integrals run over y on its surface and convolve in time.
type Operator int

// The operators. K and K′ are principal values: the outer limit of the
// double-layer potential is (K + ½)u, and that of the single-layer potential's
// normal derivative is (K′ − ½)u.
const (
	SingleLayer        Operator = iota // Vu = ∫ G·u
	DoubleLayer                        // Ku = ∫ ∂G/∂n(y)·u
	AdjointDoubleLayer                 // K′u = ∫ ∂G/∂n(x)·u, which on a sphere is Ku
	Hypersingular                      // Wu = −∂/∂n(x) ∫ ∂G/∂n(y)·u
)

// Apply returns the exact action of an operator on the density g(t)·Y(x), where
// g is the pulse and Y is any spherical harmonic of degree n. The result is
// u(t)·Y(x), and Apply returns u at the given instants. It uses only the Solver's
// Radius, Exterior and Tolerance.
func (s *Solver) Apply(op Operator, n int, pulse Pulse, times ...float64) ([]float64, error) {
	if op < SingleLayer || op > Hypersingular {
		return nil, invalid("operator", op, "give SingleLayer, DoubleLayer, AdjointDoubleLayer or Hypersingular")
	}
	if err := cmp.Or(checkCount("n", n, maxMarchDegrees), checkTimes(times)); err != nil {
		return nil, err
	}
	g, err := waveformOf(pulse, "pulse", s.tolerance)
	if err != nil {
		return nil, err
	}
	dt := math.Pi / (storeOversampling * g.reach(epsilon))
	step := dt / s.transit
	length, taps := g.length/dt+2, 2/step+2*storeHalf
	if err := checkSize("Radius", s.radius, 3*length+400*taps, (length+taps)*taps,
		"check its units, or shorten the pulse or lower its frequency"); err != nil {
		return nil, err
	}
	samples := table(1, int(length))
	g.add(samples, 0, 1, func(j int) float64 { return float64(j) * dt })

	// Outer limits of the two-radius kernels; that of the double layer is K + ½.
	at := radii{1, 1}
	f := newPassage(n+1, 1, step, 3).propagator(1, func(tau, q float64) [2]integrand {
		return [2]integrand{[...]integrand{
			at.green().times(s.radius), at.inner(tau, q), at.inner(tau, q), at.both(tau, q).times(-1 / s.radius),
		}[op]}
	}).taps(n, 0)
	if op == DoubleLayer || op == AdjointDoubleLayer {
		f.coef[-f.first] -= 0.5
	}
	result, out := table(1, int(length+taps)), table(1, len(times))
	f.apply(result[0], samples[0], 0)
	storeStencils()[0].resample(out, result, 1, func(j int) float64 { return (times[j] - g.start) / dt })
	return out[0], nil
}

// Density returns the unknown of an indirect formulation, in the directions
// given: the density u whose SingleLayer potential ∫G·u, or whose DoubleLayer
// potential ∫∂G/∂n(y)·u, is the scattered wave outside. The unknowns of direct
// formulations are the Potential and the RadialVelocity of [History.Surface].
//
// Except for the single layer of a soft sphere and the double layer of a rigid one,
// a density rings for ever at the resonances of the sphere's interior, which do not
// radiate. Densities come from the Mie series, also for a History from March.
func (h *History) Density(layer Operator, directions ...r3.Vec) (*mat.Dense, error) {
	if layer != SingleLayer && layer != DoubleLayer {
		return nil, invalid("layer", layer, "give SingleLayer or DoubleLayer")
	}
	series := *h
	if _, ok := h.solution.(*marched); ok {
		quiet := *h.solver
		quiet.progress = nil
		var err error
		if series.solution, err = quiet.sumSeries(h.ctx, h.window, h.layout); err != nil {
			return nil, err
		}
	}
	return series.matrix(singleOutput+output(layer), Potential, directions)
}

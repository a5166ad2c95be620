package tdmie

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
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
// Radius, Exterior and Tolerance, so it refuses a cluster of several spheres.
//
// The error is within Tolerance of the larger of u's peak and a scale: the peak of g for
// K and K′, a times that for V, and for W the larger of the peaks of g/a and g′/v.
func (s *Solver) Apply(op Operator, n int, pulse Pulse, times ...float64) ([]float64, error) {
	if op < SingleLayer || op > Hypersingular {
		return nil, invalid("operator", op, "give SingleLayer, DoubleLayer, AdjointDoubleLayer or Hypersingular")
	}
	if err := cmp.Or(s.check(), checkCount("n", n, maxMarchDegrees), checkTimes(times)); err != nil {
		return nil, err
	}
	if s.scene.spheres != nil {
		return nil, invalid("Solver", "a cluster", "the operators belong to one sphere; use a Solver of that one alone")
	}
	units := s.scene.setting
	w, err := waveformOf(pulse, "pulse", units)
	if err != nil {
		return nil, err
	}
	if w, err = w.until(floats.Max(times)); err != nil {
		return nil, err
	}
	g, err := op.rung(w.ladder, units)
	if err != nil {
		return nil, err
	}
	dt := math.Pi / (storeOversampling * g.cutoff(epsilon))
	taps := 2*units.transit/dt + 2*storeHalf
	samples := min(g.length/dt+taps, 2*storeHalf*float64(len(times)))
	if err := checkSize("Radius", units.radius, 8*blockSteps*taps+3*float64(len(times)), (samples+float64(n))*taps,
		"check its units, or shorten the pulse or lower its frequency"); err != nil {
		return nil, err
	}
	ascending, order := sorted(times)
	out := newMatrix(1, len(times))
	err = filterSignal(s.pool(context.Background()), out.Data, op.taps(n, units.radius, dt/units.transit), g, dt, ascending.list)
	unsort(out, order)
	return out.Data, err
}

// rung returns the narrowest signal of a pulse that serves the operator.
func (op Operator) rung(l ladder, s setting) (*signal, error) {
	const gain = 2 // bounds V/a, K, and W over its scale
	var miss float64
	for i := len(l) - 1; i >= 0; i-- {
		g := l[i]
		miss = 0
		for _, o := range g.omitted {
			if op == Hypersingular {
				miss += gain * o.amplitude * max(o.frequency, 1/s.transit) / max(g.peakRate, g.peak/s.transit)
			} else {
				miss += gain * o.amplitude / g.peak
			}
		}
		if miss <= (pulseShare+roundingShare)*s.tolerance {
			return g, nil
		}
	}
	return nil, fault(ErrAccuracy, "Tolerance", s.tolerance, fmt.Sprintf(
		"the pulse has a corner, a jump or noise whose high frequencies may change the result by %.1g of its peak; "+
			"loosen it to %.1g, or round the pulse with LowPass", miss, roundUp(4*miss)))
}

// taps returns the operator's filter, from the outer limits of the kernels between two radii.
// That of the double layer is K + ½.
func (op Operator) taps(n int, radius, step float64) filter {
	at := radii{1, 1}
	f := newPropagationRule(n+1, 1, step, 3).propagator(1, func(tau, q float64) [3]integrand {
		return [3]integrand{[...]integrand{
			at.green().scaled(radius), at.inner(tau, q), at.inner(tau, q), at.both(tau, q).scaled(-1 / radius),
		}[op]}
	}).taps(n, 0)
	if op == DoubleLayer || op == AdjointDoubleLayer {
		f.coef[-f.first] -= 0.5
	}
	return f
}

// filterSignal adds to dst a signal, sampled at a spacing and filtered, at ascending instants.
func filterSignal(workers workerPool, dst []float64, f filter, g *signal, spacing float64, times []float64) error {
	// Beyond these positions the result does not change.
	first, last := float64(-f.last()-2*storeHalf), g.length/spacing+float64(2*storeHalf-f.first)
	position := func(j int) float64 { return min(max((times[j]-g.start)/spacing, first), last) }
	list := tiles(len(times), max(len(f.coef), tileLength(1)), 0, position)
	return workers.within(0, 8*float64(len(f.coef))).each(len(list), func(_, i int) error {
		t := list[i]
		input, output := newMatrix(1, t.length+len(f.coef)).split(), newMatrix(1, t.length).split()
		g.add(input, 0, 1, func(j int) float64 { return float64(t.first+f.first+j) * spacing })
		f.apply(output[0], input[0], -f.first)
		storeStencils()[0].resample([][]float64{dst[t.from:t.to]}, output, 1, float64(t.first), func(j int) float64 { return position(t.from + j) })
		return nil
	})
}

// Density returns the unknown of an indirect formulation, in the directions
// given: the density u whose SingleLayer potential ∫G·u, or whose DoubleLayer
// potential ∫∂G/∂n(y)·u, is the scattered wave outside. The unknowns of direct
// formulations are the Potential and the RadialVelocity of [History.Surface].
// For Tolerance, a single layer's density counts as a velocity, and a double layer's
// as a potential.
//
// Except for the single layer of a soft sphere and the double layer of a rigid one,
// a density rings for ever at the resonances of the sphere's interior, which do not
// radiate. The double layer of a soft sphere also has one at zero frequency, so it grows
// linearly in time after a pulse with a mean. Densities come from the Mie series, also for
// a History from March.
func (h *History) Density(layer Operator, directions ...r3.Vec) (*mat.Dense, error) {
	if layer != SingleLayer && layer != DoubleLayer {
		return nil, invalid("layer", layer, "give SingleLayer or DoubleLayer")
	}
	if err := h.check(); err != nil {
		return nil, err
	}
	series, p := *h, h.solution.base.problem
	var err error
	if series.solution, err = h.densities.get(func() (*solution, error) {
		return solve(h.workers, p.scene, p.window, resolution{gap: standardGap}, method{solve: sumDensities, maxDegrees: maxSeriesDegrees}, &progressMeter{})
	}); err != nil {
		return nil, err
	}
	return series.matrix(singleOutput+output(layer), Potential, directions)
}

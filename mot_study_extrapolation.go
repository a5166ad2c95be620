package tdmie

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// An extrapolator predicts the future samples of a band-limited sequence from
// its latest ones. That makes a filter causal: the taps that reach ahead are
// folded onto the past (Wildman et al., IEEE Trans. Antennas Propag. 52, 2004).
type extrapolator struct {
	past    int
	weights []float64 // row k−1 predicts k steps ahead, from the oldest sample on
	damper  filter    // the high-pass that confines damping to outside the band; may be empty
}

// fitExtrapolator fits the prediction of exp(jθk) over 0 < θ < top by weighted
// least squares. The weight must not increase with θ: QR stays accurate under
// weights that span 15 decades only if the heavy rows come first.
func fitExtrapolator(past, ahead int, top float64, weight func(theta float64) float64) *extrapolator {
	const angles = 128
	a, b := mat.NewDense(2*angles, past, nil), mat.NewDense(2*angles, ahead, nil)
	for i := range angles {
		u := (float64(i) + 0.5) / angles
		theta := top * u * u
		w := weight(theta) * math.Sqrt(u)
		set := func(m *mat.Dense, column, offset int) {
			sin, cos := math.Sincos(theta * float64(offset))
			m.Set(2*i, column, w*cos)
			m.Set(2*i+1, column, w*sin)
		}
		for k := range past {
			set(a, k, k+1-past)
		}
		for k := range ahead {
			set(b, k, k+1)
		}
	}
	var qr mat.QR
	qr.Factorize(a)
	var x mat.Dense
	// The only possible error warns of the condition number, which the weights
	// inflate. Every recurrence built on the fit is checked before use.
	_ = qr.SolveTo(&x, false, b)
	return &extrapolator{past: past, weights: mat.DenseCopyOf(x.T()).RawMatrix().Data}
}

// dampedExtrapolator returns an extrapolator for a basis of the given half-width
// whose error vanishes like θ^order. It is fitted over all frequencies, which keeps
// its gain outside the band low.
func dampedExtrapolator(half int) *extrapolator {
	const order = 10 // the highest at which the fit keeps its digits
	e := fitExtrapolator(2*order, half+1+order/2, math.Pi, func(theta float64) float64 {
		h := math.Pow(math.Sin(theta/2), order)
		return 1 / (1e-15 + h/(1+h))
	})
	e.damper = identityFilter()
	for range order / 2 { // its response is sin(θ/2)^order
		e.damper = e.damper.then(nil, filter{-1, []float64{-0.25, 0.5, -0.25}})
	}
	return e
}

// paperExtrapolator is fitted over the band alone, from five samples.
func paperExtrapolator(half int, oversampling float64) *extrapolator {
	return fitExtrapolator(5, half+1, math.Pi/oversampling, func(float64) float64 { return 1 })
}

// fold returns the causal filter that agrees with f on the band.
func (e *extrapolator) fold(f filter) filter {
	first := min(f.first, 1-e.past)
	causal := filter{first, make([]float64, 1-first)}
	copy(causal.coef[f.first-first:], f.coef)
	accumulate(causal.coef[len(causal.coef)-e.past:], f.coef[1-f.first:], e.weights, e.past)
	return causal
}

// causalTaps returns the folded filter of a kernel of degree n on a trace. A damper makes the
// medium absorb outside the band: enough to cancel the echo across the sphere, but at long
// steps only a fraction a step.
func (e *extrapolator) causalTaps(memory *scratch, medium *integratedExpansion, k kernel, n int, on trace) filter {
	f := medium.taps(memory, k, n, on)
	if e.damper.coef != nil {
		f = f.plus(memory, min(0.5, 0.3/medium.sampler.step), e.damper.then(memory, medium.taps(memory, k.shift(), n, on)))
	}
	return e.fold(f)
}

package tdmie

import (
	"math"
	"sync"
)

// An apswf is Knab's cardinal form of the approximate prolate spheroidal wave
// function (IEEE Trans. Inf. Theory 25, 717, 1979). With x in steps,
//
//	T(x) = sinc(x) · sinh(β√(1−x²/p²)) / (sinh β · √(1−x²/p²)),  |x| < p.
//
// With β = πp(1 − 1/χ) it interpolates signals that are oversampled χ times to
// about exp(−β).
type apswf struct {
	half int // p
	beta float64
}

func newAPSWF(half int, oversampling float64) apswf {
	return apswf{half, math.Pi * float64(half) * (1 - 1/oversampling)}
}

// at returns T(x), T′(x) and T″(x).
func (a apswf) at(x float64) [3]float64 {
	if math.Abs(x) >= float64(a.half) {
		return [3]float64{}
	}
	whole := math.Round(x)
	sin, cos := math.Sincos(math.Pi * (x - whole))
	if int(whole)%2 != 0 {
		sin, cos = -sin, -cos
	}
	sinc, window := sinhRatio(0, -math.Pi*math.Pi, x, sin/(math.Pi*x), cos, 1), a.window(x)
	return [3]float64{
		sinc[0] * window[0],
		sinc[1]*window[0] + sinc[0]*window[1],
		sinc[2]*window[0] + 2*sinc[1]*window[1] + sinc[0]*window[2],
	}
}

// window returns T(x)/sinc(x) and its first two derivatives, for |x| ≤ p.
func (a apswf) window(x float64) [3]float64 {
	p := float64(a.half)
	// Dividing by sinh β inside the exponent keeps rounding from growing with β.
	u := x * x / (p * p)
	root := math.Sqrt(1 - u)
	norm := -a.beta / math.Expm1(-2*a.beta)
	rise := norm * math.Exp(-a.beta*u/(1+root))
	fall := math.Exp(-2 * a.beta * root)
	b2 := a.beta * a.beta
	return sinhRatio(b2, -b2/(p*p), x, rise*(1-fall)/(a.beta*root), rise*(1+fall), 2*norm*math.Exp(-a.beta))
}

// highPass returns the window with alternating signs. Its response is 1 at the Nyquist
// frequency, never negative, and below rounding in the band that T interpolates.
func (a apswf) highPass() filter {
	f, sum := filter{-a.half, make([]float64, 2*a.half+1)}, 0.0
	for i := range f.coef {
		w := a.window(float64(i - a.half))[0]
		f.coef[i], sum = w*float64(1-2*((i+a.half)%2)), sum+w
	}
	return f.scaled(nil, 1/sum)
}

// stretched returns the filter T(i/stretch)/stretch: the low-pass whose edge is at
// 1/stretch of the Nyquist frequency.
func (a apswf) stretched(stretch float64) filter {
	half := int(float64(a.half) * stretch)
	f := filter{-half, make([]float64, 2*half+1)}
	for i := range f.coef {
		f.coef[i] = a.at(float64(i-half) / stretch)[0] / stretch
	}
	return f
}

// sinhRatio returns scale·S(y), where S(y) = sinh √y / √y and y = y0 + y2·x²,
// and its first two derivatives in x. The caller supplies scale·S(y) and
// scale·cosh √y, which serve where the recurrence for derivatives is stable.
func sinhRatio(y0, y2, x, s, cosh, scale float64) [3]float64 {
	y := y0 + y2*x*x
	var s1, s2 float64
	if math.Abs(y) > 4 {
		s1 = (cosh - s) / (2 * y)
		s2 = (s - 6*s1) / (4 * y)
	} else {
		s = 0
		for k, term := 0.0, scale; k < 14; k++ { // term is scale·yᵏ/(2k+1)!
			s += term
			s1 += term / (2 * (2*k + 3))
			s2 += term / (4 * (2*k + 3) * (2*k + 5))
			term *= y / ((2*k + 2) * (2*k + 3))
		}
	}
	dy := 2 * y2 * x
	return [3]float64{s, s1 * dy, s2*dy*dy + 2*y2*s1}
}

// stencils returns the stencils of T, T′ and T″, reaching half steps each way.
func (a apswf) stencils(half int) (s [3]*stencil) {
	for order := range s {
		s[order] = newStencil(half, func(x float64) float64 { return a.at(x)[order] })
	}
	return s
}

// averaged returns the stencil of the mean of T over the latest step.
func (a apswf) averaged() *stencil {
	nodes, weights := gauss(16)
	integral := func(from, to float64) (sum float64) {
		for i, x := range nodes {
			sum += weights[i] * a.at((from + to + x*(to-from)) / 2)[0]
		}
		return sum * (to - from) / 2
	}
	return newStencil(a.half+1, func(x float64) float64 {
		return integral(x-1, math.Floor(x)) + integral(math.Floor(x), x) // T has kinks at ±p
	})
}

// Histories are stored at twice the Nyquist rate, where 24 samples each way
// interpolate them to rounding.
const (
	storeOversampling = 2
	storeHalf         = 24
)

var storeStencils = sync.OnceValue(func() [3]*stencil {
	return newAPSWF(storeHalf, storeOversampling).stencils(storeHalf)
})

var storeAveraged = sync.OnceValue(newAPSWF(storeHalf, storeOversampling).averaged)

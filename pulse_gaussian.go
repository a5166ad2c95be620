package tdmie

import (
	"cmp"
	"math"
	"math/cmplx"
)

// A Gaussian is the pulse
//
//	g(t) = Amplitude · cos(2π·Center·u + Phase) · exp(−u²/2σ²),
//
// where u = t − 8σ − Delay and σ = 3/(2π·Bandwidth). Its spectrum has fallen to
// 1% at Center ± Bandwidth. It is taken as zero where it is below rounding,
// from about |u| = 8.6σ on.
//
// With no Delay the pulse starts at t = 0, and peaks at t = 8σ. A [PlaneWave] has that
// timing at the centre of the sphere, so it strikes the near side a/v earlier. If a/v
// exceeds a few σ, that is before t = 0, where the steps begin. To see the whole event,
// give a Delay of a/v, or ask [History.At] for negative instants.
type Gaussian struct {
	Center, Bandwidth float64 // in cycles per unit of time; Center may be 0
	Amplitude         float64 // 0 selects 1
	Delay             float64 // may be negative
	Phase             float64 // in radians
	Derivative        int     // k, at most 12, replaces g by σᵏ·dᵏg/dtᵏ
}

// Ricker returns the Ricker wavelet (1 − 2π²f²u²)·exp(−π²f²u²), whose spectrum
// peaks at the given frequency f. Its peak of 1 lies at u = 0 (see [Gaussian]).
// The wavelet's sign is in its Amplitude, which is −1.
func Ricker(frequency float64) Gaussian {
	return Gaussian{Bandwidth: 3 * frequency / math.Sqrt2, Amplitude: -1, Derivative: 2}
}

func (g Gaussian) waveform(field string, _ setting) (*waveform, error) {
	g.Amplitude = cmp.Or(g.Amplitude, 1)
	if err := cmp.Or(
		checkOptional(field+".Center", g.Center),
		checkPositive(field+".Bandwidth", g.Bandwidth),
		checkNumber(field+".Amplitude", g.Amplitude),
		checkPositive(field+".Amplitude", math.Abs(g.Amplitude)),
		checkNumber(field+".Delay", g.Delay),
		checkNumber(field+".Phase", g.Phase),
		checkCount(field+".Derivative", g.Derivative, maxDerivative),
	); err != nil {
		return nil, err
	}
	if g.Center > 1e8*g.Bandwidth {
		return nil, fault(ErrLimit, field+".Bandwidth", g.Bandwidth, "is below 1e-8 of Center; widen it, or use Mie for a pure tone")
	}
	nominal := g.Center + g.Bandwidth
	return &waveform{ladder: ladder{g.signal()}, nominal: nominal, step: 1 / (20 * nominal)}, nil
}

func (g Gaussian) signal() *signal {
	sigma := 3 / (2 * math.Pi * g.Bandwidth)
	carrier := 3 * g.Center / g.Bandwidth // in radians per σ
	k := float64(g.Derivative)
	half := 8.6 + k/4 // in σ; exp(−8.6²/2) is below rounding
	sinPhase, cosPhase := math.Sincos(g.Phase)
	g.Phase = math.Atan2(sinPhase, cosPhase)

	// at returns σᵏ·g⁽ᵏ⁾ at u = xσ, from the Hermite polynomials at x − j·carrier.
	at := func(x float64, k int) float64 {
		sin, cos := math.Sincos(carrier * x)
		value, before := complex(cos, sin)*complex(cosPhase, sinPhase), 0i
		for i := range k {
			value, before = complex(-x, carrier)*value-complex(float64(i), 0)*before, value
		}
		return g.Amplitude * real(value) * math.Exp(-x*x/2)
	}
	w := &signal{start: g.Delay + (8-half)*sigma, length: 2 * half * sigma}
	for i := -12.0; i <= 12; i++ { // the peaks lie within a period, or 3σ, of the middle
		x := i / 4 * min(1, 2/carrier)
		w.peak = max(w.peak, math.Abs(at(x, g.Derivative)))
		w.peakRate = max(w.peakRate, math.Abs(at(x, g.Derivative+1))/sigma)
	}
	w.cutoff = func(level float64) float64 {
		// Solve (ν/top)ᵏ·exp(−(ν − carrier)²/2) = level, in radians per σ, for the
		// pressure. An odd pulse of less than a cycle is one derivative more.
		power := k + 1 + max(0, 1-carrier)*math.Abs(sinPhase)
		top := max(carrier, math.Sqrt(power/math.E))
		nu := carrier + math.Sqrt(-2*math.Log(level))
		for range 4 {
			nu = carrier + math.Sqrt(2*(power*math.Log(nu/top)-math.Log(level)))
		}
		return nu / sigma
	}
	w.add = func(out [][]float64, order int, scale float64, since func(int) float64) {
		scale /= math.Pow(sigma, float64(order))
		for j := range out[0] {
			if x := since(j)/sigma - half; math.Abs(x) < half {
				out[0][j] += scale * at(x, g.Derivative+order)
			}
		}
	}
	w.laplace = func(s complex128) complex128 {
		z := scaleBy(sigma, s)
		lobe := func(carrier, phase float64) complex128 {
			x := z - complex(0, carrier)
			return cmplx.Exp(x*x/2 + complex(0, phase))
		}
		value := lobe(carrier, g.Phase)
		switch {
		case carrier == 0 && g.Phase == 0:
			value += value
		case 2*carrier*imag(z) < 40: // beyond that the other lobe is below rounding beside this one
			value += lobe(-carrier, -g.Phase)
		}
		value = scaleBy(g.Amplitude*sigma*math.Sqrt(math.Pi/2), value)
		for range g.Derivative {
			value *= z
		}
		return value
	}
	return w
}

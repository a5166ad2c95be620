package tdmie

// A kernel is a retarded boundary operator restricted to one degree n, on the
// unit sphere in a medium of unit speed.
//
// There the Green's function acts by convolution with f(t) = ½Pₙ(1 − t²/2) on
// 0 ≤ t ≤ 2, and every operator has the form
//
//	local[0] + local[1]·s + Σₖ sᵏ·(αₖ(t)·f(t)),
//
// where s is ∂/∂t and αₖ is the polynomial with coefficients alpha[k].
type kernel struct {
	local [2]float64
	alpha [3]cubic
}

type cubic [4]float64

func (c *cubic) at(t float64) float64    { return c[0] + t*(c[1]+t*(c[2]+t*c[3])) }
func (c *cubic) slope(t float64) float64 { return c[1] + t*(2*c[2]+3*t*c[3]) }

// The comments give the symbols, in terms of i = iₙ(s) and k = kₙ(s), k₀ = e⁻ˢ/s.
var (
	identity     = kernel{local: [2]float64{1}}
	halfIdentity = kernel{local: [2]float64{0.5}}
	singleLayer  = kernel{alpha: [3]cubic{{1}}}               // V = s·i·k
	doubleLayer  = kernel{alpha: [3]cubic{{-0.5}, {0, -0.5}}} // K = s²(i′k + ik′)/2
)

// hypersingular returns W = −s³i′k′, by Maue's identity.
func hypersingular(n int) kernel {
	return kernel{alpha: [3]cubic{{float64(n) * float64(n+1)}, {}, {1, 0, -0.5}}}
}

// plus returns k + scale·other.
func (k kernel) plus(scale float64, other kernel) kernel {
	for order, c := range other.local {
		k.local[order] += scale * c
	}
	for order, alpha := range other.alpha {
		for power, c := range alpha {
			k.alpha[order][power] += scale * c
		}
	}
	return k
}

func (k kernel) scaled(scale float64) kernel { return kernel{}.plus(scale, k) }

// rate returns s·k, for a kernel that has room for one more derivative.
func (k kernel) rate() kernel {
	return kernel{[2]float64{0, k.local[0]}, [3]cubic{{}, k.alpha[0], k.alpha[1]}}
}

// overRate returns k/s, for a kernel whose every term has a factor s.
func (k kernel) overRate() kernel {
	return kernel{[2]float64{k.local[1]}, [3]cubic{k.alpha[1], k.alpha[2]}}
}

// shift returns ∂k/∂s, the change in k when the medium absorbs a little.
func (k kernel) shift() kernel {
	d := kernel{local: [2]float64{k.local[1]}}
	for order, alpha := range k.alpha {
		for power, c := range alpha[:3] {
			d.alpha[order][power+1] -= c
			if order > 0 {
				d.alpha[order-1][power] += float64(order) * c
			}
		}
	}
	return d
}

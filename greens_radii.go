package tdmie

import "gonum.org/v1/gonum/floats"

// Degree n of the Green's function between radii r ≥ b is
//
//	G = s·iₙ(sb)·kₙ(sr) = (1/2r) ∫ Pₙ(μ)·exp(−s(r + bτ)) dτ,   −1 ≤ τ ≤ 1,
//	μ = −τ + q·b/r,   q = (1 − τ²)/2.
//
// The limits do not move with the radii, so derivatives go under the integral
// and nothing becomes singular as r → b, b → 0 or r → ∞. The integrands leave
// out the factor exp(−s(r − b))/r, which callers apply as a delay and a scale.

// An integrand holds, for each power of s, the coefficients of Pₙ, Pₙ′, Pₙ″,
// (1 − μ²)·Pₙ′/(n(n+1)) and δₙ₀ at one τ.
type integrand [3][5]float64

func (g integrand) scaled(scale float64) integrand {
	for order := range g {
		for i := range g[order] {
			g[order][i] *= scale
		}
	}
	return g
}

func (g integrand) plus(scale float64, other integrand) integrand {
	for order := range g {
		floats.AddScaled(g[order][:], scale, other[order][:])
	}
	return g
}

// rate returns s·g, for an integrand that has room for one more derivative.
func (g integrand) rate() integrand { return integrand{{}, g[0], g[1]} }

// exceptMonopole returns g with its value in degree 0 replaced by Σₖ sᵏ·monopole[k].
func (g integrand) exceptMonopole(monopole [3]float64) integrand {
	for order, c := range monopole {
		g[order][4] = c - g[order][0]
	}
	return g
}

// radii is a pair of radii, as b/r and 1/r.
type radii struct{ ratio, inverse float64 }

func (radii) green() integrand { return integrand{{1}} }

// inner returns ∂G/∂b.
func (p radii) inner(tau, q float64) integrand { return integrand{{0, q * p.inverse}, {-tau}} }

// outer returns ∂G/∂r.
func (p radii) outer(q float64) integrand {
	return integrand{{-p.inverse, -q * p.ratio * p.inverse}, {-1}}
}

// both returns ∂²G/∂r∂b. In degree 0 the term in s nearly cancels, which would
// show beside the huge potential inside a bubble, so it is integrated by parts.
func (p radii) both(tau, q float64) integrand {
	x, y := p.ratio, p.inverse
	return integrand{{0, -2 * q * y * y, -q * q * x * y * y}, {tau * y, q * y * (tau*x - 1), 4: -tau * y}, {tau, 4: -q * x}}
}

// overInner returns G/b and (∂G/∂r)/b at r = 1, for n > 0. An integration by
// parts has taken out the factor b.
func (radii) overInner(tau, q float64) (green, outer integrand) {
	return integrand{{-tau}, {3: 1}}, integrand{{tau, -q}, {tau, 0, 0, -1}, {3: -1}}
}

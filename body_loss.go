package tdmie

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
)

// A Loss makes a wave lose energy as it travels, in a way that is causal and passive. The zero
// Loss is none.
//
// At Frequency the phase speed is the material's, and the amplitude falls by Attenuation nepers per
// unit of length. Nearby the attenuation grows about as frequency to the Power, from 1 (constant Q)
// to 2 (viscous). Exactly, with ω₀ = 2π·Frequency and the speed c, the modulus is
//
//	M(s) = M₀ + M₁·(s/ω₀)^β,   M(jω₀) = ρω₀²/(ω₀/c − j·Attenuation)²,
//
// where M₀ and M₁ are real and β = max(Power − 1, (2/π)·arg M(jω₀)).
//
// To convert to SI units at the frequency f:
//
//	α dB/(cm·MHz)   Attenuation = α·(f/1e6)·100·ln(10)/20, Power 1
//	quality Q       Attenuation = (2πf/c)·tan(atan(1/Q)/2), or about πf/(cQ), Power 1
//	viscosity η     Attenuation = η·(2πf)²/(2ρc³) while that is far below 2πf/c, Power 2
//
// For a longitudinal wave η is the bulk viscosity plus 4/3 of the shear viscosity.
type Loss struct{ Attenuation, Frequency, Power float64 }

// A modulus is static + factor·(s/omega)^beta, in internal units.
type modulus struct{ static, factor, omega, beta float64 }

// modulus returns that of a wave with the given density and speed, all in the caller's units.
func (l Loss) modulus(field string, density, speed float64, s setting) (modulus, error) {
	ratio := speed / s.exterior.Speed
	size := density / s.exterior.Density * (ratio * ratio)
	if l.Attenuation == 0 {
		return modulus{static: size}, nil
	}
	if l.Attenuation < 0 {
		return modulus{}, invalid(field+".Attenuation", l.Attenuation, "would give out energy; give a positive number of nepers per unit of length, or 0")
	}
	if err := cmp.Or(checkPositive(field+".Attenuation", l.Attenuation), checkPositive(field+".Frequency", l.Frequency)); err != nil {
		return modulus{}, err
	}
	if !(l.Power >= 1 && l.Power <= 2) {
		return modulus{}, invalid(field+".Power", l.Power, "give an exponent from 1, for constant Q, to 2, for viscosity")
	}
	omega := 2 * math.Pi * l.Frequency
	tangent := l.Attenuation * speed / omega
	if tangent > 1+slack {
		return modulus{}, invalid(field+".Attenuation", l.Attenuation, fmt.Sprintf(
			"exceeds the wavenumber, which no passive material does; give at most %.3g nepers per unit of length", omega/speed))
	}
	phase := 2 * math.Atan(min(tangent, 1)) // of M(jω₀)
	angle := max((l.Power-1)*math.Pi/2, phase)
	size /= (1 + tangent*tangent) * math.Sin(angle)
	return modulus{size * math.Sin(angle-phase), size * math.Sin(phase), omega * s.transit, 2 * angle / math.Pi}, nil
}

func (m modulus) at(s complex128) complex128 {
	if m.factor == 0 {
		return complex(m.static, 0)
	}
	size, phase := cmplx.Polar(s)
	return complex(m.static, 0) + cmplx.Rect(m.factor*math.Pow(size/m.omega, m.beta), m.beta*phase)
}

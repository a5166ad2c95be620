package tdmie

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/spatial/r3"
)

// Harmonic returns the orthonormal spherical harmonic Yₙᵐ, with the
// Condon-Shortley phase (DLMF 14.30.1), in a direction of any length. θ is
// measured from the z axis and the azimuth from the x axis.
//
// It is 0 unless |m| ≤ n. It is NaN if the direction is zero or not finite, or if
// n exceeds 25,000.
func Harmonic(n, m int, direction r3.Vec) complex128 {
	direction, ok := unit(direction)
	switch {
	case !ok || n > maxSeriesDegrees:
		return cmplx.NaN()
	case n < 0 || m > n || m < -n:
		return 0
	}
	return harmonic(n, m, direction)
}

func harmonic(n, m int, direction r3.Vec) complex128 {
	a, order := anglesOf(direction), max(m, -m)
	column := make([]float64, n+1)
	a.associated(column, order)
	size := column[n]
	if order > 0 {
		size *= a.sin
	}
	if m < 0 && order%2 == 1 {
		size = -size
	}
	return cmplx.Rect(size, float64(m)*a.azimuth)
}

// angles locates a unit vector.
type angles struct{ sin, cos, azimuth float64 }

func anglesOf(v r3.Vec) angles { return angles{math.Hypot(v.X, v.Y), v.Z, math.Atan2(v.Y, v.X)} }

// associated sets dst[n] to Yₙᵐ at zero azimuth, divided by sin θ if m > 0.
//
// It runs upwards in n on differences, as legendre does, to stay accurate at the
// poles, and it carries its own exponent, because sinᵐθ can underflow where the
// result does not.
func (a angles) associated(dst []float64, m int) {
	clear(dst[:min(m, len(dst))])
	const shift = 400
	p, exponent := 1/math.Sqrt(4*math.Pi), 0
	for k := 1; k <= m; k++ {
		p *= -math.Sqrt(1 + 0.5/float64(k))
		if k > 1 {
			p *= a.sin
		}
		if math.Abs(p) < 0x1p-400 {
			p, exponent = math.Ldexp(p, shift), exponent-shift
		}
	}
	end, gap := math.Copysign(1, a.cos), a.sin*a.sin/(1+math.Abs(a.cos))
	change, order := 0.0, float64(m)
	for i := m; i < len(dst); i++ {
		dst[i] = p
		if exponent != 0 {
			dst[i] = math.Ldexp(p, exponent)
		}
		n := float64(i)
		norm := end * math.Sqrt((2*n+3)*(n+1+order)/((2*n+1)*(n+1-order)))
		change = ((n-order)*change - (2*n+1)*gap*p) / (n + 1 + order)
		p, change = norm*(p+change), norm*change
		if math.Abs(p) > 0x1p400 {
			p, change, exponent = math.Ldexp(p, -shift), math.Ldexp(change, -shift), exponent+shift
		}
	}
}

// realIndex numbers the real harmonics: √2·Re Yₙᵐ for m > 0, Yₙ⁰, and
// √2·Im Yₙ⁻ᵐ for m < 0.
func realIndex(n, m int) int { return n*n + n + m }

// degreeOf returns the degree of a real harmonic, or the number of degrees in so many.
func degreeOf(index int) int { return int(math.Sqrt(float64(index))) }

// realHarmonics fills dst, whose length is a square, with the real harmonics in
// a unit direction, or with their derivatives along a tangent, if given one.
func realHarmonics(dst []float64, direction r3.Vec, tangent *r3.Vec) {
	a := anglesOf(direction)
	degrees := degreeOf(len(dst))
	orders := newMatrix(3, degrees)
	below, here, above := orders.row(0), orders.row(1), orders.row(2)
	var south, east float64
	if tangent != nil {
		sin, cos := math.Sincos(a.azimuth)
		south = a.cos*(cos*tangent.X+sin*tangent.Y) - a.sin*tangent.Z
		east = cos*tangent.Y - sin*tangent.X
	}
	full := func(m int) float64 { // restores what associated leaves out
		if m == 0 {
			return 1
		}
		return a.sin
	}
	a.associated(here, 0)
	for m := range degrees {
		a.associated(above, m+1)
		turn := cmplx.Rect(math.Sqrt(float64(min(m+1, 2))), float64(m)*a.azimuth)
		for n := m; n < degrees; n++ {
			y := complex(here[n]*full(m), 0)
			if tangent != nil {
				slope := math.Sqrt(float64((n-m)*(n+m+1))) * above[n] * a.sin
				if m > 0 {
					slope = (slope - math.Sqrt(float64((n+m)*(n-m+1)))*below[n]*full(m-1)) / 2
				}
				y = complex(south*slope, east*float64(m)*here[n])
			}
			y *= turn
			dst[realIndex(n, -m)] = imag(y)
			dst[realIndex(n, m)] = real(y)
		}
		below, here, above = here, above, below
	}
}

// A component is the part of a field that goes with the harmonics of one degree.
type component int

const (
	scalar     component = iota // the potential's coefficient φₙ(r)
	radial                      // the radial velocity, ∂φₙ/∂r
	tangential                  // φₙ/r, which goes with a harmonic's gradient on the unit sphere
	velocity                    // both of those in one pass, whose weights follow one another
)

var allComponents = []component{scalar, radial, tangential}

// parts returns the components that c stands for.
func (c component) parts() []component {
	if c == velocity {
		return allComponents[radial:]
	}
	return allComponents[c : c+1]
}

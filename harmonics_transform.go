package tdmie

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// harmonicTransform returns the coefficients of the real harmonics below a degree, one
// row each, of a function with width values. sample fills dst with those in a unit direction.
//
// It uses Gauss rings in cos θ, and the trapezoidal rule around each. The function's values
// are the inner dimension, so both stages are matrix products.
func harmonicTransform(degrees, width int, sample func(dst []float64, direction r3.Vec) error) (matrix, error) {
	heights, weights := gauss(degrees)
	around := 2 * degrees
	coefficients, ring := newMatrix(degrees*degrees, width), newMatrix(around, width)
	turns := newMatrix(2*degrees, around) // row degrees+m: the azimuthal factor of order m
	for m := range degrees {
		for k := range around {
			norm := math.Sqrt(float64(min(m+1, 2)))
			turns.row(degrees - m)[k] = norm * quarterCos(4*m*k+3*around, around)
			turns.row(degrees + m)[k] = norm * quarterCos(4*m*k, around)
		}
	}
	column, sum := make([]float64, degrees), make([]float64, width)
	for i, z := range heights {
		a := angles{sin: math.Sqrt((1 - z) * (1 + z)), cos: z}
		for k := range around {
			direction := r3.Vec{X: a.sin * quarterCos(4*k, around), Y: a.sin * quarterCos(4*k+3*around, around), Z: z}
			if err := sample(ring.row(k), direction); err != nil {
				return matrix{}, err
			}
		}
		for m := 1 - degrees; m < degrees; m++ {
			order, weight := max(m, -m), weights[i]*2*math.Pi/float64(around)
			if a.associated(column, order); order > 0 {
				weight *= a.sin
			}
			clear(sum)
			accumulate(sum, turns.row(degrees+m), ring.Data, width)
			for n := order; n < degrees; n++ {
				addScaled(coefficients.row(realIndex(n, m)), weight*column[n], sum)
			}
		}
	}
	return coefficients, nil
}

// degreeBound returns how large degree n of a function can be anywhere on the sphere,
// given the size of the coefficient of each real harmonic (Unsöld's theorem).
func degreeBound(n int, size func(index int) float64) (bound float64) {
	for index := n * n; index < (n+1)*(n+1); index++ {
		bound = math.Hypot(bound, size(index))
	}
	return bound * math.Sqrt(float64(2*n+1)/(4*math.Pi))
}

// modeOfReal calls add with the weight of each real harmonic in the coefficient of Yₙᵐ.
func modeOfReal(n, m int, add func(index int, weight complex128)) {
	switch order := max(m, -m); {
	case m == 0:
		add(realIndex(n, 0), 1)
	case m > 0:
		add(realIndex(n, order), 1/math.Sqrt2)
		add(realIndex(n, -order), -1i/math.Sqrt2)
	default:
		sign := float64(1-2*(order%2)) / math.Sqrt2
		add(realIndex(n, order), complex(sign, 0))
		add(realIndex(n, -order), complex(0, sign))
	}
}

// zonalPattern fills dst with Pₙ(axis·direction), or with its derivatives along a tangent
// of the unit sphere, if given one.
func zonalPattern(dst []float64, axis, direction r3.Vec, tangent *r3.Vec) {
	v := legendreAt(r3.Norm2(r3.Sub(direction, axis))/2, r3.Norm2(r3.Add(direction, axis))/2)
	for n := range dst {
		dst[n] = v.p
		if tangent != nil {
			dst[n] = v.dp * r3.Dot(*tangent, axis)
		}
		v.raise(float64(n), 1/float64(n+1))
	}
}

// zonalMode returns the coefficient of Yₙᵐ in Pₙ(axis·direction), by the addition theorem.
func zonalMode(n, m int, axis r3.Vec) complex128 {
	y := harmonic(n, m, axis)
	return scaleBy(4*math.Pi/float64(2*n+1), complex(real(y), -imag(y)))
}

package tdmie

import "sync"

// A harmonicBody is a body as the series sees it: Bessel functions, degree by degree.
// Matrices have one row per degree and one column per Laplace variable.
type harmonicBody interface {
	// traces lists the traces that are not identically zero.
	traces() []trace
	// terms returns what a term costs beside a plain sphere's, and the rounding that the body adds to
	// it, in units in the last place.
	terms() (work, rounding float64)
	// admittance fills num and den, so that den·d = num·c.
	admittance(num, den complexMatrix, s []complex128)
	// inward returns the function that gives the factors from c to a shell inside, less
	// the shell's delay. What the shells have in common is made when first needed, in keep.
	inward(keep *scratch, degrees int, s []complex128) func(memory *scratch, at shell) complexMatrix
}

func (opaqueBody) terms() (work, rounding float64) { return 1, 0 }
func (fluidBody) terms() (work, rounding float64)  { return 1, 0 }

func (b opaqueBody) traces() []trace { return []trace{b.free} }

func (b opaqueBody) admittance(num, den complexMatrix, _ []complex128) {
	num.fill(complex(float64(b.free-traceC), 0))
	den.fill(complex(float64(traceD-b.free), 0))
}

func (opaqueBody) inward(*scratch, int, []complex128) func(*scratch, shell) complexMatrix { return nil }

func (fluidBody) traces() []trace { return []trace{traceC, traceD} }

// admittance is (n + wₙ)/ρ, at the argument of the medium inside.
func (b fluidBody) admittance(num, den complexMatrix, s []complex128) {
	regularRatios(num, scaledArguments(nil, s, 1/b.Speed))
	for n := range num.Rows {
		row := num.row(n)
		for i, w := range row {
			row[i] = complex(float64(n)+real(w), imag(w))
		}
	}
	den.fill(complex(b.Density, 0))
}

// inward is iₙ(zb)/iₙ(z) over the density. The Wronskian turns that into ratios of kₙ,
// which has no zeros to divide by.
func (b fluidBody) inward(keep *scratch, degrees int, s []complex128) func(*scratch, shell) complexMatrix {
	atSurface := sync.OnceValues(func() (u, sum complexMatrix) {
		u, _, sum = besselRatios(keep, degrees, scaledArguments(keep, s, 1/b.Speed))
		addScaled(reals(sum.Data), 1, reals(u.Data))
		return u, sum
	})
	return func(memory *scratch, at shell) complexMatrix {
		radius := at.radius
		u, sum := atSurface()
		uHere, inverse, out := besselRatios(memory, degrees, scaledArguments(memory, s, radius/b.Speed))
		running := memory.complexMatrix(1, len(s)) // lacks one of its n factors of the radius, which may be 0
		running.fill(complex(1/b.Density, 0))
		for n := range degrees {
			for i, product := range running.Data {
				k := n*len(s) + i
				w := out.Data[k]
				value := product * sum.Data[k] * reciprocal(w+uHere.Data[k])
				switch {
				case n > 0 && at.component == scalar:
					value = scaleBy(radius, value)
				case n > 0 && at.component == radial:
					value *= complex(float64(n), 0) + w
				case at.component == radial:
					value *= scaleBy(1/max(radius, 1e-200), w)
				}
				out.Data[k] = value
				if product *= u.Data[k] * inverse.Data[k]; n > 0 {
					product = flushed(scaleBy(radius, product))
				}
				running.Data[i] = product
			}
		}
		return out
	}
}

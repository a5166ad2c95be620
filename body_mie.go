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
	// admittance returns num and den, so that den·d = num·c. Their degrees may share one row.
	admittance(memory *scratch, degrees int, s []complex128) (num, den complexMatrix)
	// inward returns the function that gives the factors from c to a shell inside, less
	// the shell's delay: the degrees of each of its components in turn. What the shells
	// have in common is made when first needed, in keep.
	inward(keep *scratch, degrees int, s []complex128) func(memory *scratch, at shell) complexMatrix
}

func (opaqueBody) terms() (work, rounding float64) { return 1, 0 }
func (fluidBody) terms() (work, rounding float64)  { return 1, 0 }

func (b opaqueBody) traces() []trace { return []trace{b.free} }

func (b opaqueBody) admittance(memory *scratch, degrees int, s []complex128) (num, den complexMatrix) {
	return memory.constant(degrees, len(s), float64(b.free-traceC)), memory.constant(degrees, len(s), float64(traceD-b.free))
}

func (opaqueBody) inward(*scratch, int, []complex128) func(*scratch, shell) complexMatrix { return nil }

func (fluidBody) traces() []trace { return []trace{traceC, traceD} }

// admittance is (n + wₙ)/ρ, at the argument of the medium inside.
func (b fluidBody) admittance(memory *scratch, degrees int, s []complex128) (num, den complexMatrix) {
	num = memory.complexMatrix(degrees, len(s))
	regularRatios(num, scaledArguments(memory, s, 1/b.Speed))
	for n := range num.Rows {
		multiplyAdd(num.row(n), 1, num.row(n), ones, float64(n), ones)
	}
	return num, memory.constant(degrees, len(s), b.Density)
}

// inward is iₙ(zb)/iₙ(z) over the density. The Wronskian turns that into ratios of kₙ,
// which has no zeros to divide by.
func (b fluidBody) inward(keep *scratch, degrees int, s []complex128) func(*scratch, shell) complexMatrix {
	atSurface := sync.OnceValues(func() (u, sum complexMatrix) {
		memory := borrowScratch()
		defer memory.release()
		z := scaledArguments(memory, s, 1/b.Speed)
		ratios, _ := outgoingRatios(memory, degrees, z)
		u, sum = keep.complexMatrix(degrees, len(s)), keep.complexMatrix(degrees, len(s))
		copy(u.Data, ratios.Data)
		regularRatios(sum, z)
		addScaled(reals(sum.Data), 1, reals(u.Data))
		return u, sum
	})
	return func(memory *scratch, at shell) complexMatrix {
		u, sum := atSurface()
		out, growth, w := besselRatios(memory, degrees, scaledArguments(memory, s, at.radius/b.Speed))
		addScaled(reals(out.Data), 1, reals(w.Data))
		divide(out.Data, sum.Data, out.Data, 0)
		multiply(growth.Data, growth.Data, u.Data)
		running := memory.complexMatrix(1, len(s)) // lacks one of its n factors of the radius, which may be 0
		running.fill(complex(1/b.Density, 0))
		components := at.component.parts()
		fields := memory.complexMatrix(len(components)*degrees, len(s))
		for n := range degrees {
			radius := at.radius
			if n == 0 {
				radius = 1
			}
			for k, of := range components {
				row, scale := fields.row(k*degrees+n), 1.0
				if of == scalar {
					scale = radius
				} else if of == radial && n == 0 {
					scale = 1 / max(at.radius, 1e-200)
				}
				if multiplyAdd(row, scale, out.row(n), running.Data, 0, ones); of == radial {
					multiplyAdd(row, 1, row, w.row(n), float64(n), row)
				}
			}
			if multiplyAdd(running.Data, radius, running.Data, growth.row(n), 0, ones); n%flushInterval == flushInterval-1 {
				flush(running.Data)
			}
		}
		return fields
	}
}

package tdmie

import (
	"math"
	"math/cmplx"
	"slices"
)

// radialValues are the Green's function G(b, r) of greens_radii.go, b·∂G/∂b, r·∂G/∂r and br·∂²G/∂b∂r.
type radialValues struct{ green, inner, outer, both complex128 }

func (a radialValues) plus(factor complex128, b radialValues) radialValues {
	return radialValues{a.green + factor*b.green, a.inner + factor*b.inner, a.outer + factor*b.outer, a.both + factor*b.both}
}

// A spectralKernel is the Green's function between two radii as a symbol: its retarded kernel
// integrated against exp(−zD), where D = r + bτ is the path, for a strip of wavenumbers z of up to two
// waves. It goes through the degrees in order.
//
// Near z = 0 the function is static but for a part in z², which a solid's equations need by itself.
// There the kernel is integrated against (exp(−zD) − 1 + zD)/z² instead, which gives that part.
type spectralKernel struct {
	b, r           float64
	nodes, weights []float64
	legendre       legendre
	coefficients   matrix // by value, then by derivative in D and node
	static         radialValues
	waves          []spectralWave
}

type spectralWave struct {
	z      []complex128
	tables complexMatrix // by derivative in D and node, then by wavenumber
	sums   complexMatrix // by value and wavenumber
}

// nearStatic reports whether a wavenumber is integrated for the part in z².
func (k *spectralKernel) nearStatic(z complex128) bool {
	return (real(z)*real(z)+imag(z)*imag(z))*k.r*k.r < 2
}

// newSpectralKernel returns the kernel for so many degrees, with spare nodes beyond those that it needs.
func newSpectralKernel(memory *scratch, b, r float64, wavenumbers [][]complex128, degrees, spare int) *spectralKernel {
	k, largest := &spectralKernel{b: b, r: r}, 0.0
	for _, z := range slices.Concat(wavenumbers...) {
		largest = max(largest, cmplx.Abs(z))
	}
	k.nodes, k.weights = gaussFor(degrees+2+spare, max(largest*b, 1))
	count, ratio := len(k.nodes), b/r
	k.legendre.at, k.coefficients = make([]legendreValue, count), memory.matrix(4, 3*count)
	for i, tau := range k.nodes {
		k.legendre.at[i] = legendreAt((1+tau)*((r-b)/r+ratio*(1+tau)/2), (1-tau)*(1+ratio*(1+tau)/2))
	}
	for _, z := range wavenumbers {
		w := spectralWave{z, memory.complexMatrix(3*count, len(z)), memory.complexMatrix(4, len(z))}
		for i, tau := range k.nodes {
			path := r - b + b*(1+tau)
			value, slope, curvature := w.tables.row(i), w.tables.row(count+i), w.tables.row(2*count+i)
			for j, v := range z {
				value[j], slope[j], curvature[j] = k.delay(v, path)
			}
		}
		k.waves = append(k.waves, w)
	}
	return k
}

// delay returns the function of the path that the kernel is integrated against, and its two derivatives.
func (k *spectralKernel) delay(z complex128, path float64) (value, slope, curvature complex128) {
	x := scaleBy(path, z)
	if !k.nearStatic(z) {
		e := cmplx.Exp(-x)
		return e, -z * e, z * z * e
	}
	// The series of (exp(−x) − 1 + x)/x² reaches rounding for |x| < 2√2.
	remainder, terms := complex(1, 0), 8+int(7*(math.Abs(real(x))+math.Abs(imag(x))))
	for j := terms + 6; j > 2; j-- {
		remainder = 1 - scaleBy(1/float64(j), x*remainder)
	}
	first := 1 - scaleBy(0.5, x*remainder)
	return scaleBy(path*path/2, remainder), scaleBy(path, first), 1 - x*first
}

// seek integrates degree n. Unless all is set, it leaves out the derivatives in r.
func (k *spectralKernel) seek(n int, all bool) {
	k.legendre.seek(n)
	count, b, r, c := len(k.nodes), k.b, k.r, k.coefficients
	green, inner, outer, both := c.row(0), c.row(1), c.row(2), c.row(3)
	for i, tau := range k.nodes {
		v, weight := &k.legendre.at[i], k.weights[i]/(2*r)
		bend := (1 - tau) * (1 + tau) / 2 * b / r // b·∂μ/∂b, and −r·∂μ/∂r
		p, dp, ddp := weight*v.p, weight*v.dp*bend, weight*v.ddp*bend*bend
		green[i] = p
		inner[i], inner[count+i] = dp, b*tau*p
		outer[i], outer[count+i] = -p-dp, r*p
		both[i], both[count+i], both[2*count+i] = -2*dp-ddp, r*dp-b*tau*(p+dp), b*r*tau*p
	}
	for _, w := range k.waves {
		clear(w.sums.Data)
		for value, derivatives := range [...]int{1, 2, 2, 3} {
			if value < 2 || all {
				accumulate(reals(w.sums.row(value)), c.row(value)[:derivatives*count], reals(w.tables.Data), 2*len(w.z))
			}
		}
	}
	degree, static := float64(n), math.Pow(b/r, float64(n))/(float64(2*n+1)*r)
	k.static = radialValues{complex(static, 0), complex(degree*static, 0), complex(-(degree+1)*static, 0), complex(-degree*(degree+1)*static, 0)}
}

func (w *spectralWave) integrals(j int) radialValues {
	count := len(w.z)
	return radialValues{w.sums.Data[j], w.sums.Data[count+j], w.sums.Data[2*count+j], w.sums.Data[3*count+j]}
}

// whole returns the values of a wave at wavenumber j.
func (k *spectralKernel) whole(wave, j int) radialValues {
	w := &k.waves[wave]
	z := w.z[j]
	if !k.nearStatic(z) {
		return w.integrals(j)
	}
	g := k.static.plus(z*z, w.integrals(j))
	if k.legendre.n == 0 {
		g.green -= z
	}
	return g
}

// values returns those of a wave at wavenumber j, and their change from the static ones over z². If the
// first wave is far from static, the static part is left in the latter, for both waves alike.
func (k *spectralKernel) values(wave, j int) (whole, change radialValues) {
	z := k.waves[wave].z[j]
	whole = k.whole(wave, j)
	switch {
	case !k.nearStatic(k.waves[0].z[j]):
		return whole, radialValues{}.plus(reciprocal(z*z), whole)
	case !k.nearStatic(z):
		return whole, radialValues{}.plus(reciprocal(z*z), whole.plus(-1, k.static))
	}
	return whole, k.waves[wave].integrals(j)
}

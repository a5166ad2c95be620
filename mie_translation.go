package tdmie

import (
	"math"
	"math/cmplx"
)

// A translation takes the outgoing waves of each sphere of a pair into the other's excitation, in the pair's
// frame, where orders do not mix. With the radii a above and b below, and the distance d, it is
//
//	H(n,l) = (−1)ⁿ⁺ᵐ·c(n,l)·kₙ₊ₗ(sd)/(sa·kₙ(sa)·kₗ(sb))
//
// upwards, and a/b times its transpose downwards. Scaled so, no entry is large, and all are made from ratios.
//
// It holds, by order and receiving side, a matrix by the sending and then the receiving degree.
type translation [][2]complexMatrix

func newTranslation(keep *scratch, radii [2]float64, distance float64, degrees [2]int, s complex128) translation {
	t, total := translation{}, degrees[0]+degrees[1]
	memory := borrowScratch()
	defer memory.release()
	u, inverse := outgoingRatios(memory, total, []complex128{scaleBy(radii[0], s), scaleBy(radii[1], s), scaleBy(distance, s)})
	far := func(j int) complex128 { return u.Data[3*j+2] }
	decay := memory.complexMatrix(degrees[1], degrees[0])
	for l := range decay.Rows {
		row := decay.row(l)
		if row[0] = scaleBy(radii[1]/distance, cmplx.Exp(scaleBy(radii[0]+radii[1]-distance, s))); l > 0 {
			row[0] = flushed(scaleBy(radii[1]/distance, decay.row(l - 1)[0]*far(l-1)*inverse.Data[3*(l-1)+1]))
		}
		for n := 1; n < len(row); n++ {
			row[n] = flushed(scaleBy(radii[0]/distance, row[n-1]*far(n+l-1)*inverse.Data[3*(n-1)]))
		}
	}
	few := min(degrees[0], degrees[1])
	c, lags, alpha := memory.complexMatrix(few, total), memory.complexes(total), memory.floats(total+1)
	for j := 1; j < total; j++ { // kⱼ₋₁/kⱼ₊₁
		lags[j] = scaleBy(distance*distance, s*s) * inverse.Data[3*j-1] * inverse.Data[3*j+2]
	}
	for m := range few {
		translationRecurrence(c, m, total, lags, alpha, func(j int) complex128 { return inverse.Data[3*j+2] })
		up, down := keep.complexMatrix(degrees[1]-m, degrees[0]-m), keep.complexMatrix(degrees[0]-m, degrees[1]-m)
		for l := m; l < degrees[1]; l++ {
			row, decays := up.row(l-m), decay.row(l)
			for n := m; n < degrees[0]; n++ {
				h := scaleBy(float64(1-2*((n+m)%2)), c.Data[min(n, l)*total+max(n, l)]*decays[n])
				row[n-m], down.Data[(n-m)*down.Stride+l-m] = h, scaleBy(radii[0]/radii[1], h)
			}
		}
		t = append(t, [2]complexMatrix{up, down})
	}
	return t
}

// translationRecurrence takes c(n,l), by l and then by n ≥ l, from order m−1 to m, wherever n + l < total − 1.
// over(j) is 1/uⱼ(sd), and alpha is room for αₙ = √((n² − m²)/(4n² − 1)):
//
//	c⁰(n,0) = √(2n+1),   cᵐ(n,m) = cᵐ⁻¹(n,m−1)·√((n+m)(n−m+1)(2m+1)/2m)/uₙ₊ₘ₋₁,
//	αₗ₊₁·c(n,l+1) = αₙ₊₁·c(n+1,l) + (kₙ₊ₗ₋₁/kₙ₊ₗ₊₁)·(αₙ·c(n−1,l) − αₗ·c(n,l−1)).
func translationRecurrence(c complexMatrix, m, total int, lags []complex128, alpha []float64, over func(j int) complex128) {
	for n := m; n+m < total-1; n++ {
		if c.row(m)[n] = complex(math.Sqrt(float64(2*n+1)), 0); m > 0 {
			c.row(m)[n] = scaleBy(math.Sqrt(float64((n+m)*(n-m+1)*(2*m+1))/float64(2*m)), c.row(m - 1)[n]*over(n+m-1))
		}
	}
	alpha[m] = 0
	for n := m + 1; n < len(alpha); n++ {
		alpha[n] = math.Sqrt(float64(n*n-m*m) / float64(4*n*n-1))
	}
	for l := m; l+1 < c.Rows; l++ {
		before, here, next := c.row(max(l-1, m)), c.row(l), c.row(l+1)
		for n := l + 1; n+l+1 < total-1; n++ {
			next[n] = scaleBy(1/alpha[l+1], scaleBy(alpha[n+1], here[n+1])+lags[n+l]*(scaleBy(alpha[n], here[n-1])-scaleBy(alpha[l], before[n])))
		}
	}
}

// A splitVector is coefficients of the real harmonics, as their real and their imaginary parts.
type splitVector [2][]float64

func newSplitVector(memory *scratch, length int) splitVector {
	return splitVector{memory.floats(length), memory.floats(length)}
}

// load sets the first coefficients.
func (v splitVector) load(x []complex128) {
	for i, z := range x {
		v[0][i], v[1][i] = real(z), imag(z)
	}
}

// rotate sets the degrees below a count to those of x through a rotation's matrices.
func (v splitVector) rotate(x splitVector, matrices []matrix, degrees int) {
	for part := range v {
		clear(v[part][:degrees*degrees])
		for n, m := range matrices[:degrees] {
			accumulate(v[part][n*n:][:m.Cols], x[part][n*n:][:m.Rows], m.Data, m.Stride)
		}
	}
}

// apply sets dst to the excitation on one side, from the outgoing waves x of the other, in up to its own degrees.
// gathered and sums are
// room to work in, for as many values as there are degrees.
func (t translation) apply(dst, x splitVector, side int, degrees [2]int, gathered splitVector, sums complexMatrix) {
	for part := range dst {
		clear(dst[part][:degrees[side]*degrees[side]])
	}
	for few, m := min(degrees[0], degrees[1]), 1-min(degrees[0], degrees[1]); m < few; m++ {
		order := max(m, -m)
		h, silent := t[order][side], true
		h.Rows, h.Cols = degrees[1-side]-order, degrees[side]-order
		for i := range h.Rows {
			at := realIndex(order+i, m)
			gathered[0][i], gathered[1][i] = x[0][at], x[1][at]
			silent = silent && x[0][at] == 0 && x[1][at] == 0
		}
		if silent {
			continue
		}
		re, im := sums.row(0)[:h.Cols], sums.row(1)[:h.Cols]
		clear(re)
		clear(im)
		accumulate(reals(re), gathered[0][:h.Rows], reals(h.Data), 2*h.Stride)
		accumulate(reals(im), gathered[1][:h.Rows], reals(h.Data), 2*h.Stride)
		for i := range re {
			at := realIndex(order+i, m)
			dst[0][at], dst[1][at] = real(re[i])-imag(im[i]), imag(re[i])+real(im[i])
		}
	}
}

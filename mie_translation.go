package tdmie

import (
	"math"
	"math/cmplx"
)

// A translation takes the outgoing waves of each sphere of a pair into the other's excitation, in the pair's
// frame, where orders do not mix. With degree n on the upper sphere of radius a, degree l on the lower one of radius b,
// and the distance d, it is
//
//	H(n,l) = (−1)ⁿ⁺ᵐ·c(n,l)·kₙ₊ₗ(sd)/(s·kₙ(sa)·kₗ(sb))
//
// either way, over the radius of the sphere that receives. Scaled so, no entry is large, and all are made from ratios.
//
// It gives the matrices of the orders in turn. Each entry of those, and of its own tables, has a few values of s
// side by side. Since c is symmetric, l stands below for the degree of whichever sphere has fewer.
type translation struct {
	few, many, width int
	narrow           int // the side with few degrees
	order            int

	decay   complexMatrix // H/c, by l and n
	inverse []complex128  // 1/uⱼ(sd)
	lags    []complex128  // kⱼ₋₁/kⱼ₊₁ at sd, from j = 1 on
	first   []complex128  // (−1)ᵐ·cᵐ(n,m)
}

func newTranslation(memory *scratch, radii [2]float64, distance float64, degrees [2]int, s []complex128) translation {
	t := translation{few: min(degrees[0], degrees[1]), many: max(degrees[0], degrees[1]), width: len(s)}
	if degrees[1] < degrees[0] {
		t.narrow = 1
	}
	w, total, apart := t.width, t.few+t.many, scaledArguments(memory, s, distance)
	far, inverse := outgoingRatios(memory, total, apart)
	t.inverse, t.lags, t.first = inverse.Data, memory.complexes((total-1)*w), memory.complexes(total*w)
	multiply(apart, apart, apart)
	repeat(t.lags, apart)
	multiply(t.lags, t.lags, t.inverse)
	multiply(t.lags, t.lags, t.inverse[w:])
	t.setEach(t.first, func(n int) float64 { return math.Sqrt(float64(2*n + 1)) })

	steps := [2]float64{-radii[0] / distance, radii[1] / distance} // with each degree, by side; the first makes (−1)ⁿ
	_, wide := outgoingRatios(memory, t.many, scaledArguments(memory, s, radii[1-t.narrow]))
	_, narrow := outgoingRatios(memory, t.few, scaledArguments(memory, s, radii[t.narrow]))
	t.decay = memory.complexMatrix(t.few, t.many*w)
	top := t.decay.row(0)
	for j, z := range s {
		top[j] = scaleBy(radii[0]*radii[1]/distance, cmplx.Exp(scaleBy(radii[0]+radii[1]-distance, z)))
	}
	multiplyAdd(wide.Data, steps[1-t.narrow], wide.Data, far.Data, 0, wide.Data)
	for j := w; j < len(top); j++ {
		top[j] = top[j-w] * wide.Data[j-w]
	}
	flush(top)
	for l := 1; l < t.few; l++ {
		row := t.decay.row(l)
		repeat(row, narrow.row(l-1))
		multiply(row, row, far.Data[(l-1)*w:])
		if multiplyAdd(row, steps[t.narrow], row, t.decay.row(l-1), 0, row); l%flushInterval == 0 {
			flush(row)
		}
	}
	return t
}

// setEach sets entry j to one real value at every s.
func (t *translation) setEach(dst []complex128, value func(j int) float64) {
	for j := 0; j*t.width < len(dst); j++ {
		v := complex(value(j), 0)
		for k := range dst[j*t.width:][:t.width] {
			dst[j*t.width+k] = v
		}
	}
}

// An orderMatrix is a translation's for one order m, by l and n from m on.
type orderMatrix struct {
	complexMatrix
	narrow int // the side of l
}

// carry applies it towards one side, in a combination whose rows are the degrees from m on.
func (h *orderMatrix) carry(c *combination, to int) {
	if c.down, c.across = h.Stride, c.width; to != h.narrow {
		c.down, c.across = c.across, c.down
	}
	c.byComplex(h.Data)
}

// next returns the matrix of the next order m, or an empty one if m is too high for the pair.
// With αₙ = √((n² − m²)/(4n² − 1)), and wherever n ≥ l:
//
//	c⁰(n,0) = √(2n+1),   cᵐ(n,m) = cᵐ⁻¹(n,m−1)·√((n+m)(n−m+1)(2m+1)/2m)/uₙ₊ₘ₋₁,
//	αₗ₊₁·c(n,l+1) = αₙ₊₁·c(n+1,l) + (kₙ₊ₗ₋₁/kₙ₊ₗ₊₁)·(αₙ·c(n−1,l) − αₗ·c(n,l−1)).
func (t *translation) next(keep *scratch) (h orderMatrix) {
	m, w := t.order, t.width
	if t.order++; m >= t.few {
		return h
	}
	memory := borrowScratch()
	defer memory.release()
	end := t.few + t.many - 1 // of n + l
	room := memory.complexMatrix(4, end*w)
	before, here, after, alpha := room.row(0), room.row(1), room.row(2), room.row(3)
	first := t.first[m*w : (end-m)*w]
	if m > 0 {
		t.setEach(after[:len(first)], func(j int) float64 { return -math.Sqrt(float64((j+2*m)*(j+1)*(2*m+1)) / float64(2*m)) })
		multiply(first, first, after)
		multiply(first, first, t.inverse[(2*m-1)*w:])
	}
	t.setEach(alpha[m*w:(end-m)*w], func(j int) float64 { return math.Sqrt(float64(j*(j+2*m)) / math.Abs(float64(4*(j+m)*(j+m)-1))) })
	copy(here[m*w:], first)
	clear(before)

	h = orderMatrix{keep.complexMatrix(t.few-m, (t.many-m)*w), t.narrow}
	for l := m; l < t.few; l++ {
		row := h.row(l - m)
		copy(row[(l-m)*w:], here[l*w:])
		for n := l + 1; n < t.few; n++ {
			copy(h.Data[(n-m)*h.Stride+(l-m)*w:][:w], here[n*w:])
		}
		multiply(row, row, t.decay.row(l)[m*w:])
		if from := (l + 1) * w; l+1 < t.few {
			c, scale := after[from:(end-l-1)*w], 1/real(alpha[from])
			multiplyAdd(c, 1, alpha[from:], here[from-w:], -real(alpha[from-w]), before[from:])
			multiply(c, c, t.lags[2*l*w:])
			multiplyAdd(c, scale, alpha[from+w:], here[from+w:], scale, c)
			before, here, after = here, after, before
		}
	}
	return h
}

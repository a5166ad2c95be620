package tdmie

import "math"

// stencilTerms Chebyshev polynomials fit one step of a function whose band ends
// below the sampling rate: the first term left out is J₂₂(π) < 1e-16.
const stencilTerms = 22

// A stencil gives the weights with which a basis function combines the 2·half
// samples around any position. It holds each weight as a Chebyshev series in
// the position's fractional part.
type stencil struct {
	half  int
	table []float64 // stencilTerms rows of 2·half
}

func newStencil(half int, basis func(x float64) float64) *stencil {
	width := 2 * half
	s := &stencil{half, make([]float64, stencilTerms*width)}
	values := make([]float64, width)
	for node := range stencilTerms {
		fraction := (1 + quarterCos(2*node+1, stencilTerms)) / 2
		for i := range values {
			values[i] = basis(fraction + float64(half-1-i))
		}
		for k := range stencilTerms {
			weight := quarterCos(k*(2*node+1), stencilTerms) * float64(min(k+1, 2)) / stencilTerms
			addScaled(s.table[k*width:][:width], weight, values)
		}
	}
	return s
}

// first returns the index of the first sample that counts at a position.
func (s *stencil) first(position float64) int { return int(math.Floor(position)) - s.half + 1 }

// add adds scale times the weights at a position to dst[:2·half], whose first
// element belongs to sample s.first(position).
func (s *stencil) add(dst []float64, position, scale float64) {
	u := 2*(position-math.Floor(position)) - 1
	var t [stencilTerms]float64
	chebyshev(&t, u, scale)
	accumulate(dst[:2*s.half], t[:], s.table, 2*s.half)
}

// chebyshev sets t[k] to scale·Tₖ(u).
func chebyshev(t *[stencilTerms]float64, u, scale float64) {
	twice := 4*u*u - 2 // 2·T₂(u): the even and the odd terms recur side by side
	even, odd, evenBefore, oddBefore := scale, scale*u, scale*twice/2, scale*u
	for k := 0; k < stencilTerms; k += 2 {
		t[k], t[k+1] = even, odd
		even, odd, evenBefore, oddBefore = twice*even-evenBefore, twice*odd-oddBefore, even, odd
	}
}

// filter returns the filter that evaluates a signal at an offset from each sample.
func (s *stencil) filter(offset, scale float64) filter {
	f := filter{s.first(offset), make([]float64, 2*s.half)}
	s.add(f.coef, offset, scale)
	return f
}

// phases returns the filters that refine a signal by a whole factor.
func (s *stencil) phases(refine int) []filter {
	filters := make([]filter, refine)
	for phase := range filters {
		filters[phase] = s.filter(float64(phase)/float64(refine), 1)
	}
	return filters
}

package tdmie

import (
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A monopoleSolver solves for the echoes among the spheres' monopoles alone, directly. As GMRES' preconditioner it takes
// out the collective resonances of bubbles, each of which would cost an iteration.
type monopoleSolver struct {
	offsets []int     // of the monopoles in a vector
	factors []*mat.LU // by value of s: of 1 − H·T, with real and imaginary parts as unknowns of their own
}

// strongEchoes is the sum of the magnitudes of those that a monopole hears, beside its excitation, below which
// plain iterations converge quickly.
const strongEchoes = 0.5

// newMonopoleSolver returns nil if the echoes are weak. coupling returns H between the monopoles of pair k, times the radius
// of the one that receives.
func (y *echoSystem) newMonopoleSolver(offsets []int, coupling func(k int) []complex128) *monopoleSolver {
	count := len(y.degrees)
	eachEcho := func(use func(to, from, column int, echo complex128)) {
		for k, p := range y.frame.pairs {
			for side, to := range p.spheres {
				for j, h := range coupling(k)[:len(y.s)] {
					use(to, p.spheres[1-side], j, scaleBy(1/y.radius(to), h*y.factors[p.spheres[1-side]].Data[j]))
				}
			}
		}
	}
	sums := make([]float64, count*len(y.s))
	eachEcho(func(to, _, j int, echo complex128) { sums[j*count+to] += cmplx.Abs(echo) })
	if !(slices.Max(sums) > strongEchoes) {
		return nil
	}
	systems := make([]*mat.Dense, len(y.s))
	for j := range systems {
		systems[j] = mat.NewDense(2*count, 2*count, nil)
		for i := range 2 * count {
			systems[j].Set(i, i, 1)
		}
	}
	eachEcho(func(to, from, j int, echo complex128) {
		copy(systems[j].RawRowView(2 * to)[2*from:], []float64{-real(echo), imag(echo)})
		copy(systems[j].RawRowView(2*to + 1)[2*from:], []float64{-imag(echo), -real(echo)})
	})
	m := &monopoleSolver{offsets: offsets[:count]}
	for _, system := range systems {
		var lu mat.LU
		if lu.Factorize(system); !(lu.Cond() < mat.ConditionTolerance) {
			return nil
		}
		m.factors = append(m.factors, &lu)
	}
	return m
}

// echoes returns what the monopoles of x excite in each other, by sphere and value of s.
func (m *monopoleSolver) echoes(x []complex128) complexMatrix {
	out, given, solved := newComplexMatrix(len(m.offsets), len(m.factors)), make([]complex128, len(m.offsets)), make([]complex128, len(m.offsets))
	for j, lu := range m.factors {
		for i, at := range m.offsets {
			given[i] = x[at+j]
		}
		_ = lu.SolveVecTo(mat.NewVecDense(2*len(solved), reals(solved)), false, mat.NewVecDense(2*len(given), reals(given))) // its condition is known
		for i := range solved {
			out.row(i)[j] = solved[i] - given[i]
		}
	}
	return out
}

// add adds a multiple of some echoes to the monopoles of x.
func (m *monopoleSolver) add(x []complex128, factor float64, echoes complexMatrix) {
	for i, at := range m.offsets {
		addScaled(reals(x[at:][:echoes.Cols]), factor, reals(echoes.row(i)))
	}
}

// iterate is echoSystem.iterate, for the unknown whose monopoles leave out their echoes.
func (m *monopoleSolver) iterate(y *echoSystem, x, first []complex128, apply func(dst, x []complex128, fallen float64) error, target float64) error {
	memory := borrowScratch()
	defer memory.release()
	unknown, whole := memory.zeros(len(x)), memory.complexes(len(x))
	err := y.iterate(unknown, first, func(dst, v []complex128, fallen float64) error {
		echoes := m.echoes(v)
		copy(whole, v)
		m.add(whole, 1, echoes)
		m.add(dst, -1, echoes)
		return apply(dst, whole, fallen)
	}, target)
	m.add(unknown, 1, m.echoes(unknown))
	addScaled(reals(x), 1, reals(unknown))
	return err
}

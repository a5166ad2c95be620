package tdmie

import "math/cmplx"

// A modeState is a degree's velocity and stress on a sphere of radius r, at some values of the Laplace variable s:
// u and v are r times the radial and the tangential velocity, and t and τ are r²s times the normal and the shear stress.
//
// In degree 1, v stands for v − u and t for t + 2τ, the net force. A translation then strains
// nothing, even in rounded arithmetic. In a fluid and in degree 0, v and τ are zero.
type modeState [stateRows][]complex128

const (
	uRow = iota
	vRow
	tRow
	shearRow
	stateRows
)

// reciprocity returns the product of two states that is the same, over r, on every sphere within
// a layer. order is n(n+1).
func (a *modeState) reciprocity(memory *scratch, b *modeState, order float64) []complex128 {
	sum := memory.products(1, a[uRow], b[tRow], -1, a[tRow], b[uRow])
	multiplyAdd(sum, order, a[vRow], b[shearRow], 1, sum)
	multiplyAdd(sum, -order, a[shearRow], b[vRow], 1, sum)
	return sum
}

// add adds factor·b.
func (a *modeState) add(factor []complex128, b *modeState) {
	for i, row := range a {
		multiplyAdd(row, 1, factor, b[i], 1, row)
	}
}

// allowedStates are the one or two states that everything within a radius allows. Each comes with the
// components of the field that it sets up on a shell further in, if there is one.
type allowedStates struct {
	states     [2]modeState
	fields     [2][2][]complex128 // by state and component
	components int
}

// freeOfShear keeps the one combination that a fluid can bear, as the first.
func (y *allowedStates) freeOfShear() {
	a, b := y.states[1][shearRow], y.states[0][shearRow]
	for i := range a {
		scale := 1 / (roughSize(a[i]) + roughSize(b[i]))
		a[i], b[i] = scaleBy(scale, a[i]), scaleBy(-scale, b[i])
	}
	mix := func(first, second []complex128) {
		multiply(first, first, a)
		multiplyAdd(first, 1, second, b, 1, first)
	}
	mix(y.states[0][uRow], y.states[1][uRow])
	mix(y.states[0][tRow], y.states[1][tRow])
	for c := range y.components {
		mix(y.fields[0][c], y.fields[1][c])
	}
}

// separate makes the second state orthogonal to the first, so that a step keeps them apart. Stresses count
// as the strains that they cause in a shear modulus at a wavenumber.
func (y *allowedStates) separate(memory *scratch, n int, shear []complex128, wavenumbers []float64) {
	a, b, order := &y.states[0], &y.states[1], float64(n*(n+1))
	factors := memory.complexes(len(a[uRow]))
	for i := range factors {
		k := float64(n+1) + wavenumbers[i]
		compliance := 1 / (real(shear[i]*cmplx.Conj(shear[i])) * k * k)
		var overlap complex128
		var square float64
		for row, weight := range [stateRows]float64{uRow: 1, vRow: order, tRow: compliance, shearRow: order * compliance} {
			x := scaleBy(weight, cmplx.Conj(a[row][i]))
			overlap, square = overlap+x*b[row][i], square+real(x*a[row][i])
		}
		factors[i] = scaleBy(-1/square, overlap)
	}
	b.add(factors, a)
	for c := range y.components {
		multiplyAdd(y.fields[1][c], 1, factors, y.fields[0][c], 1, y.fields[1][c])
	}
}

// A stateTable holds the allowed states by degree and then by Laplace variable. Without a solid it has only
// the first one's u, t and fields.
type stateTable struct {
	states     [2][stateRows]complexMatrix
	fields     [2]complexMatrix // by state: the degrees of each component in turn
	components int              // that have been observed so far
}

func newStateTable(memory *scratch, degrees, width, components int, solid bool) *stateTable {
	all := &stateTable{}
	for j := range all.states {
		for i := range stateRows {
			if solid || j == 0 && (i == uRow || i == tRow) {
				all.states[j][i] = memory.complexMatrix(degrees, width)
			}
		}
		if solid || j == 0 {
			all.fields[j] = memory.complexMatrix(components*degrees, width)
		}
	}
	return all
}

// at returns degree n, from one Laplace variable to another.
func (s *stateTable) at(y *allowedStates, n, from, to int) {
	degrees, width := s.states[0][uRow].Rows, s.states[0][uRow].Cols
	y.components = s.components
	for j := range y.states {
		for i := range stateRows {
			y.states[j][i] = s.states[j][i].Data[n*width+from : n*width+to]
		}
		for c := range s.components {
			y.fields[j][c] = s.fields[j].row(c*degrees + n)[from:to]
		}
	}
}

// setSecond gives a state without shear a second one, beyond degree 0, which is 1 in one row.
func (s *stateTable) setSecond(row int) {
	second := s.states[1][row]
	if second.Rows == 0 {
		return
	}
	for _, m := range append(s.states[1][:], s.states[0][vRow], s.states[0][shearRow], s.fields[1]) {
		clear(m.Data)
	}
	second.slice(1, second.Rows-1).fill(1)
}

// rescaleInterval thin layers can magnify a state by at most e each. A thick one sets its size anew.
const rescaleInterval = 32

// rescale brings each state to a size of about 1, with its fields. Outside a solid only the first one's u and t count.
func (s *stateTable) rescale(memory *scratch, solid bool) {
	states := s.states
	if !solid {
		states = [2][stateRows]complexMatrix{{uRow: states[0][uRow], tRow: states[0][tRow]}}
	}
	for j, state := range states {
		sizes := memory.zeros(len(state[uRow].Data))
		for _, m := range state {
			for k, v := range m.Data {
				sizes[k] += complex(roughSize(v), 0)
			}
		}
		for _, m := range state {
			divide(m.Data, m.Data, sizes, 0)
		}
		for c := range s.components {
			field := s.fields[j].Data[c*len(sizes):][:len(sizes)]
			divide(field, field, sizes, 0)
		}
	}
}

package tdmie

import (
	"math"
	"slices"
)

// An interfaceSystem is a lossless stack's equations with all their unknowns. Its taps end, where a
// condensation's do not, so a Stream can march it for ever. Its work grows as the square of the unknowns.
type interfaceSystem struct {
	stack   stack
	radii   []float64 // at which fields are wanted; each is an interface
	grid    *symbolGrid
	spare   int
	degrees int
	// symbols holds, by degree, the equations and then the observers by unknown; nil where they vanish.
	// The observers are c and d, and the three components at each radius.
	symbols [][][][]complex128
}

// observerReach covers σ² each way, which is the most that an observer holds.
const observerReach = 2*storeHalf + 4

// interfaceUnknowns returns the most unknowns that a degree of a stack has.
func interfaceUnknowns(st stack) int {
	count := 1
	for i := range st.layers {
		count += wavesOf(st, i, 1) * min(len(st.layers)-i+int(math.Ceil(st.core.radius)), 2)
	}
	return count
}

// interfaceSteps returns the steps that the taps of a stack go back. A band-limited delay also spreads.
func interfaceSteps(st stack, step float64) float64 {
	longest := 2 / step
	for _, l := range st.layers {
		longest = max(longest, 2*l.radius/(l.speeds[l.waves-1]*step))
	}
	return longest + 3*math.Sqrt(longest) + 2*blockSteps
}

func newInterfaceSystem(basis *marchBasis, st stack, radii []float64, degrees int, step float64) *interfaceSystem {
	back := interfaceSteps(st, step)
	y := &interfaceSystem{stack: st, radii: radii, spare: basis.spareNodes, degrees: degrees}
	y.grid = newSymbolGrid(basis, step, int(back), back+2*symbolReach+float64(y.spare*blockSteps/4), 2)
	for n := range degrees {
		_, count := y.sides(n, 0, 0)
		for i := range st.layers {
			_, more := y.sides(n, i+1, 0)
			count += more
		}
		rows := make([][][]complex128, count+2+3*len(radii))
		for i := range rows {
			rows[i] = make([][]complex128, count)
		}
		y.symbols = append(y.symbols, rows)
	}
	for i := range y.grid.strips() {
		y.fill(y.grid.strip(i))
	}
	return y
}

// sides returns the state that each unknown of an interface stands for, on its inner and its outer side,
// and their number. Interface i lies around layer i, or around the core.
func (y *interfaceSystem) sides(n, i int, s complex128) (states [2][4]interfaceState, count int) {
	st := y.stack
	if i == len(st.layers) {
		if st.core.radius == 0 {
			return states, 0
		}
		free := coreFreedoms(st, n, s)
		return [2][4]interfaceState{outerSide: {free[0], free[1]}}, wavesOf(st, i-1, n)
	}
	waves, free := [2]int{wavesOf(st, i, n), wavesOf(st, i-1, n)}, [2]bool{movesFreely(st, i, n), movesFreely(st, i-1, n)}
	for side := range states {
		for part := range states[side][:2*waves[side]] {
			states[side][part][part] = 1
		}
		if free[side] && !free[1-side] {
			states[side][radialPart][radialPart] = s * s
		}
	}
	return states, waves[0] + waves[1]
}

// fill evaluates the symbols at a strip of the grid.
func (y *interfaceSystem) fill(s []complex128, first int) {
	memory, st := borrowScratch(), y.stack
	defer memory.release()
	exterior, layers := exteriorSymbol(memory, s, y.degrees, y.spare), make([]*layerSymbol, len(st.layers))
	for i := range layers {
		layers[i] = newLayerSymbol(memory, &st.layers[i], st.innerRadius(i), s, y.degrees, y.spare)
	}
	for n, rows := range y.symbols {
		exterior.seek(n, true)
		for i, l := range layers {
			l.seek(n, movesFreely(st, i, n))
		}
		for j, z := range s {
			y.assemble(n, j, z, exterior, layers, func(row, unknown int, value complex128) {
				if value != 0 && rows[row][unknown] == nil {
					rows[row][unknown] = make([]complex128, len(y.grid.s))
				}
				if value != 0 {
					rows[row][unknown][first+j] = value
				}
			})
		}
	}
}

// assemble passes the symbols of degree n, at value j of a strip, to set.
func (y *interfaceSystem) assemble(n, j int, s complex128, exterior *spectralKernel, layers []*layerSymbol, set func(row, unknown int, value complex128)) {
	observers, row, column := len(y.symbols[n][0]), 1, 0
	states, count := y.sides(n, 0, s)
	put := func(row int, f interfaceState, side int, sign complex128) {
		for k := range count {
			set(row, column+k, sign*f.dot(&states[side][k]))
		}
	}
	put(0, exteriorRow(exterior, j), outerSide, 1)
	put(observers+int(traceC), interfaceState{normalPart: 1}, outerSide, 1)
	put(observers+int(traceD), interfaceState{radialPart: 1}, outerSide, 1)
	for i, l := range layers {
		if k := slices.Index(y.radii, l.layer.radius); k >= 0 {
			for of, observer := range l.observers(j) {
				put(observers+2+3*k+of, observer, innerSide, 1)
			}
		}
		e, waves := l.equations(j), wavesOf(y.stack, i, n)
		for w := range waves {
			if put(row+w, e.regular[outerSide][w], innerSide, 1); l.inner != nil {
				put(row+waves+w, e.outgoing[outerSide][w], innerSide, 1)
			}
		}
		column += count
		states, count = y.sides(n, i+1, s)
		for w := range waves {
			put(row+w, e.regular[innerSide][w], outerSide, -1)
			put(row+waves+w, e.outgoing[innerSide][w], outerSide, -1)
		}
		row += 2 * waves
	}
}

// scheme returns that of degree n, and the filters from its unknowns to each observer.
func (y *interfaceSystem) scheme(n int) (*scheme, [][]filter) {
	m, transform := len(y.symbols[n][0]), y.grid.transform()
	filters := make([][]filter, len(y.symbols[n]))
	for i, row := range y.symbols[n] {
		filters[i] = make([]filter, m)
		for k, symbol := range row {
			if symbol != nil {
				filters[i][k] = transform.taps(nil, symbol).significant(8 * tapRounding)
			}
		}
	}
	forcing := equilibrate(filters, m)
	for _, row := range filters[m:] {
		for k, f := range row {
			row[k] = f.between(-observerReach, observerReach)
		}
	}
	s := eliminatedScheme(nil, make([]trace, m), eliminate(nil, filters[:m], epsilon), epsilon)
	for i, f := range s.weights {
		s.weights[i] = f.scaled(nil, forcing)
	}
	return s, filters[m:]
}

// equilibrate scales the columns of some filters, and the first m rows, by powers of two until those have
// peaks near 1 (Ruiz's iteration). It returns the factor of row 0.
func equilibrate(filters [][]filter, m int) float64 {
	sizes, factors := newMatrix(m, m), [2][]float64{slices.Repeat([]float64{1}, m), slices.Repeat([]float64{1}, m)}
	for i, row := range filters[:m] {
		for k, f := range row {
			sizes.row(i)[k] = peak(f.coef)
		}
	}
	const rounds = 12 // each halves the exponents
	for range rounds {
		largest := newMatrix(2, m)
		for at, size := range sizes.Data {
			size *= factors[0][at/m] * factors[1][at%m]
			largest.row(0)[at/m], largest.row(1)[at%m] = max(largest.row(0)[at/m], size), max(largest.row(1)[at%m], size)
		}
		for at, size := range largest.Data {
			factors[at/m][at%m] *= math.Exp2(-math.Round(math.Log2(size) / 2))
		}
	}
	for i, row := range filters {
		for k, f := range row {
			if row[k] = f.scaled(nil, factors[1][k]); i < m {
				row[k] = row[k].scaled(nil, factors[0][i])
			}
		}
	}
	return factors[0][0]
}

package tdmie

// carryFluid replaces the state that is allowed at the inner radius by that at the outer one.
func (c *layerCrossing) carryFluid(memory *scratch, all *stateTable) {
	w, room, mass := &c.waves[0], memory.complexMatrix(filmRows, len(c.inertia)), memory.complexes(len(c.inertia))
	multiplyAdd(mass, c.radii[1]*c.radii[1], c.inertia, ones, 0, ones)
	films := len(mass) // which are the lowest frequencies
	for n := range all.states[0][uRow].Rows {
		u, t, degree := all.states[0][uRow].row(n), all.states[0][tRow].row(n), float64(n)
		if c.radii[0] == 0 {
			multiplyAdd(u, degree, ones, ones, 1, w.regular[1].row(n))
			copy(t, mass)
			continue
		}
		for films > 0 && !c.isFilm(n, films-1) {
			films--
		}
		if films > 0 {
			c.crossFilm(room, u[:films], t[:films], mass, n)
		}
		if films < len(mass) {
			c.crossFluid(room, all, mass, n, films)
		}
	}
}

// crossFluid is the formula of carry with one wave, whose state is (u, t) = (its logarithmic derivative, ρs²r²),
// for degree n from one frequency on.
func (c *layerCrossing) crossFluid(room complexMatrix, all *stateTable, mass []complex128, n, from int) {
	w, degree, inertia := &c.waves[0], float64(n), c.inertia[from:]
	at := func(m *complexMatrix, i int) []complex128 { return m.Data[i*len(mass)+from : (i+1)*len(mass)] }
	u, t, fall := at(&all.states[0][uRow], n), at(&all.states[0][tRow], n), at(&w.fall, n)
	regular, outgoing := [2][]complex128{at(&w.regular[0], n), at(&w.regular[1], n)}, [2][]complex128{at(&w.outgoing[0], n), at(&w.outgoing[1], n)}
	wronskian, onOutgoing, onRegular, factor := at(&room, 0), at(&room, 1), at(&room, 2), at(&room, 3)

	multiplyAdd(u, c.radii[0]*c.radii[0], u, inertia, 0, ones)
	multiplyAdd(onOutgoing, 1, t, outgoing[0], -degree-1, t) // −⟨Y₁,Out₁⟩
	addScaled(reals(onOutgoing), -1, reals(u))
	multiplyAdd(onRegular, -1, t, regular[0], -degree, t) // ⟨Y₁,Reg₁⟩
	addScaled(reals(onRegular), 1, reals(u))

	// The Wronskians at the two radii make F of H.
	multiplyAdd(wronskian, -1, outgoing[1], ones, 1, regular[1])
	multiplyAdd(factor, 1, fall, wronskian, 2*degree+1, fall)
	divide(factor, factor, onOutgoing, 0)
	for k := range all.components {
		field := at(&all.fields[0], k*w.fall.Rows+n)
		multiply(field, field, factor)
		multiplyAdd(field, -c.radii[0]*c.radii[1], field, inertia, 0, ones)
	}
	multiplyAdd(wronskian, -1, outgoing[0], ones, 1, regular[0])
	divide(factor, factor, wronskian, 2*degree+1)
	multiply(factor, factor, onRegular)
	multiplyAdd(factor, c.radii[1]/c.radii[0], factor, fall, 0, ones) // the outgoing wave's amplitude

	multiplyAdd(u, 1, factor, outgoing[1], -degree-1, factor)
	multiplyAdd(t, degree, ones, ones, 1, regular[1])
	addScaled(reals(u), 1, reals(t))
	multiplyAdd(t, 1, factor, mass[from:], 1, mass[from:])
}

// filmRows are enough for the terms of crossFilm, after two of zeros, and one row to work in.
const filmRows = taylorTerms + 4

// crossFilm sums the Taylor series Σaⱼ in h = (outer − inner)/inner of the potential t/ρs²r² of degree n. With the
// wave's argument x, the wave equation gives
//
//	(j+1)(j+2)·aⱼ₊₂ = x²h²(aⱼ + 2h·aⱼ₋₁ + h²aⱼ₋₂) + (n(n+1) − j(j+1))·h²aⱼ − 2(j+1)²·h·aⱼ₊₁.
func (c *layerCrossing) crossFilm(room complexMatrix, u, t, mass []complex128, n int) {
	const leading = 2 // the first term in which the wave equation has a part
	x, h, width := c.waves[0].argument[0], c.thickness(), len(u)
	last := termsFor(h*(float64(n+1)+roughSize(x[width-1])), h, leading)
	squares, a := room.Data[:width], complexMatrixOf(room.Data[width:][:(last+3)*width], last+3, width) // row j + 2 is aⱼ
	clear(a.Data)
	multiply(squares, x, x)
	multiplyAdd(a.row(2), c.radii[0]*c.radii[0], c.inertia, ones, 0, ones)
	divide(a.row(2), t, a.row(2), 0)
	addScaled(reals(a.row(3)), h, reals(u))
	for j := range last - 1 {
		next, k := a.row(j+4), float64(j)
		over := h / ((k + 1) * (k + 2))
		accumulate(reals(next), []float64{h * h, 2 * h, 1}, reals(a.Data[j*width:]), 2*width)
		multiplyAdd(next, over*h, next, squares, over*h*float64(n*(n+1)-j*(j+1)), a.row(j+2))
		addScaled(reals(next), -2*over*(k+1)*(k+1), reals(a.row(j+3)))
	}
	var units, slopes [taylorTerms + 1]float64
	for j := range last + 1 {
		units[j], slopes[j] = 1, float64(j)*(1+h)/h
	}
	clear(t)
	clear(u)
	accumulate(reals(t), units[:last+1], reals(a.Data[2*width:]), 2*width)
	accumulate(reals(u), slopes[:last+1], reals(a.Data[2*width:]), 2*width)
	multiply(t, t, mass)
}

// observeFluid sets the fields to some components at the outer radius.
func (c *layerCrossing) observeFluid(all *stateTable, components []component) {
	r, u, t := c.radii[1], all.states[0][uRow], all.states[0][tRow]
	all.components = len(components)
	for k, of := range components {
		for n := range u.Rows {
			field, scale := all.fields[0].row(k*u.Rows+n), 1/r
			if copy(field, u.row(n)); of != radial {
				divide(field, t.row(n), c.inertia, 0)
				if scale /= r; of == tangential {
					scale /= r
				}
			}
			multiplyAdd(field, scale, field, ones, 0, ones)
		}
	}
}

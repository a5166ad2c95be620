package tdmie

// carryFluid replaces the state that is allowed at the inner radius by that at the outer one.
func (c *layerCrossing) carryFluid(memory *scratch, all *stateTable) {
	w, room, mass := &c.waves[0], memory.complexMatrix(4, len(c.inertia)), memory.complexes(len(c.inertia))
	multiplyAdd(mass, c.radii[1]*c.radii[1], c.inertia, ones, 0, ones)
	var thin *filmCrossing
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
			if thin == nil {
				thin = c.newFilmCrossing(memory, mass)
			}
			thin.cross(u[:films], t[:films], n)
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

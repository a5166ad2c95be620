package tdmie

// A filmCrossing crosses a thin fluid by the Taylor series Σaⱼ, in h = (outer − inner)/inner, of the potential
// φ = t/ρs²r². With the wave's argument x, the wave equation of degree n gives
//
//	(j+1)(j+2)·aⱼ₊₂ = x²h²(aⱼ + 2h·aⱼ₋₁ + h²aⱼ₋₂) + (n(n+1) − j(j+1))·h²aⱼ − 2(j+1)²·h·aⱼ₊₁.
//
// So the state outside is that inside times four polynomials in x², whose coefficients all frequencies share.
type filmCrossing struct {
	h         float64
	arguments []complex128
	powers    complexMatrix   // of x²
	masses    [2][]complex128 // ρs²r², inside and outside
	room      complexMatrix
}

// filmTerms reach rounding across a film, and hold so many powers of x².
const (
	filmTerms  = 14
	filmPowers = filmTerms/2 + 1
)

func (c *layerCrossing) newFilmCrossing(memory *scratch, outerMass []complex128) *filmCrossing {
	x := c.waves[0].argument[0]
	f := &filmCrossing{h: c.thickness(), arguments: x, powers: memory.complexMatrix(filmPowers, len(x)), room: memory.complexMatrix(5, len(x))}
	f.masses = [2][]complex128{memory.mix(c.radii[0]*c.radii[0], c.inertia, 0, ones), outerMass}
	copy(f.powers.row(0), ones)
	multiply(f.powers.row(1), x, x)
	for p := 2; p < filmPowers; p++ {
		multiply(f.powers.row(p), f.powers.row(p-1), f.powers.row(1))
	}
	return f
}

// polynomials returns those of φ and of u = r·dφ/dr outside, for the given φ and u inside, from the terms up to the last.
func (f *filmCrossing) polynomials(potential, u float64, n, last int) (sums [2][filmPowers]float64) {
	var room [filmTerms + 3][filmPowers]float64
	h, a := f.h, room[2:] // after two terms of zeros
	a[0][0], a[1][0], sums[0][0], sums[1][0] = potential, h*u, potential+h*u, (1+h)*u
	for j := range last - 1 {
		k := float64(j)
		over := h / ((k + 1) * (k + 2))
		bend, drag, slope := over*h*float64(n*(n+1)-j*(j+1)), 2*over*(k+1)*(k+1), (k+2)*(1+h)/h
		for p := range j/2 + 2 {
			term := bend*a[j][p] - drag*a[j+1][p]
			if p > 0 {
				term += over * h * (a[j][p-1] + h*(2*room[j+1][p-1]+h*room[j][p-1]))
			}
			a[j+2][p], sums[0][p], sums[1][p] = term, sums[0][p]+term, sums[1][p]+slope*term
		}
	}
	return sums
}

// cross carries the state of degree n, at the first Laplace variables.
func (f *filmCrossing) cross(u, t []complex128, n int) {
	const leading = 2 // the first term in which the wave equation has a part
	width := len(u)
	last := min(termsFor(f.h*(float64(n+1)+roughSize(f.arguments[width-1])), f.h, leading), filmTerms)
	room := complexMatrixOf(f.room.Data[:5*width], 5, width)
	clear(room.Data)
	for k, sums := range [2][2][filmPowers]float64{f.polynomials(1, 0, n, last), f.polynomials(0, 1, n, last)} {
		for i := range sums {
			accumulate(reals(room.row(2*i+k)), sums[i][:last/2+1], reals(f.powers.Data), 2*f.powers.Stride)
		}
	}
	potential := room.row(4)
	divide(potential, t, f.masses[0], 0)
	multiply(t, room.row(1), u)
	multiplyAdd(t, 1, room.row(0), potential, 1, t)
	multiply(t, t, f.masses[1])
	multiply(u, room.row(3), u)
	multiplyAdd(u, 1, room.row(2), potential, 1, u)
}

package tdmie

import "math/cmplx"

// A layer's equations are Betti's identity between its motion and its own regular and outgoing waves,
// which come from the retarded kernels. docs/layers.md derives them.
//
// They act on an interfaceState at each radius r, in which every part is of the size of the potential
// however slow the motion is. So no equation vanishes at s = 0.

// The parts of an interfaceState. Stresses are times r²/s. Velocities are times r/s², but for a radial
// one that is free: that is times r. In degree 1 the tangential velocity is less the radial one, and the
// normal stress includes twice the shear stress. A fluid, and degree 0, have only the first two.
const (
	radialPart = iota
	normalPart
	tangentialPart
	shearPart
)

// An interfaceState is a degree's motion on a sphere, or a linear function of it.
type interfaceState [4]complex128

func (a *interfaceState) dot(b *interfaceState) complex128 {
	return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] + a[3]*b[3]
}

func (a interfaceState) plus(factor complex128, b interfaceState) interfaceState {
	return interfaceState{a[0] + factor*b[0], a[1] + factor*b[1], a[2] + factor*b[2], a[3] + factor*b[3]}
}

// movesFreely reports whether layer i can move radially in degree n without being strained. A solid can
// only in degree 1, and a fluid can unless a solid around it holds its volume. The exterior is −1.
func movesFreely(st stack, i, n int) bool {
	for j := i; j >= 0 && (j == i || n == 0); j-- {
		if st.layers[j].solid() {
			return n == 1
		}
	}
	return true
}

// wavesOf returns the number of waves that layer i has in degree n.
func wavesOf(st stack, i, n int) int {
	if i < 0 || n == 0 {
		return 1
	}
	return st.layers[i].waves
}

// layerEquations say, for each wave, that regular[outer]·y(outer) = regular[inner]·y(inner), and
// likewise for outgoing. A layer that reaches the centre has only regular[outer]·y = 0.
type layerEquations struct{ regular, outgoing [2][2]interfaceState } // by side and wave

const (
	innerSide = iota
	outerSide
)

// A layerSymbol gives a layer's equations at a strip of values of s, degree by degree.
type layerSymbol struct {
	layer       *layer
	radii       [2]float64
	s           []complex128
	moduli      [2][]complex128
	wavenumbers [][]complex128
	// The kernels between the outer radius and itself, the two radii, and the inner one and itself.
	outer, across, inner *spectralKernel
	kernel               func(b, r float64) *spectralKernel

	n    int
	free bool
}

func newLayerSymbol(memory *scratch, l *layer, inner float64, s []complex128, degrees, spare int) *layerSymbol {
	y := &layerSymbol{layer: l, radii: [2]float64{inner, l.radius}, s: s}
	y.kernel = func(b, r float64) *spectralKernel {
		return newSpectralKernel(memory, b, r, y.wavenumbers, degrees, spare)
	}
	for w := range y.moduli {
		y.moduli[w] = memory.complexes(len(s))
		z := memory.complexes(len(s))
		for j, v := range s {
			if y.moduli[w][j] = l.moduli[w].at(v); w < l.waves {
				z[j] = v / cmplx.Sqrt(scaleBy(1/l.density, y.moduli[w][j]))
			}
		}
		if w < l.waves {
			y.wavenumbers = append(y.wavenumbers, z)
		}
	}
	return y
}

// seek moves to degree n, in which the layer moves freely or not.
func (y *layerSymbol) seek(n int, free bool) { y.n, y.free = n, free }

// integrate brings the kernels to the present degree. A layer that is thin throughout never needs them.
func (y *layerSymbol) integrate() {
	inner, outer := y.radii[innerSide], y.radii[outerSide]
	if y.outer == nil {
		if y.outer = y.kernel(outer, outer); inner > 0 {
			y.across, y.inner = y.kernel(inner, outer), y.kernel(inner, inner)
		}
	} else if y.outer.legendre.n == y.n {
		return
	}
	if y.outer.seek(y.n, false); inner > 0 {
		y.across.seek(y.n, true)
		y.inner.seek(y.n, true)
	}
}

// A radialWave is a wave's potential f and r·∂f/∂r, and the changes of both from their static values over s².
type radialWave struct{ f, slope, fChange, slopeChange complex128 }

// waves returns the regular and the outgoing waves that a kernel gives at its smaller and its larger radius.
// The outgoing ones are ∂/∂b + z + 1/b of it, which has no zeros where a march could grow.
func (y *layerSymbol) waves(k *spectralKernel, j int) (regular, outgoing [2]radialWave) {
	factor := 1 + scaleBy(k.b, y.wavenumbers[0][j])
	for w := range y.layer.waves {
		g, change := k.values(w, j)
		slowness := scaleBy(y.layer.density, reciprocal(y.moduli[w][j])) // z²/s²
		regular[w] = radialWave{g.green, g.inner, slowness * change.green, slowness * change.inner}
		outgoing[w] = radialWave{
			g.inner + factor*g.green, g.both + factor*g.outer,
			slowness * (change.inner + factor*change.green), slowness * (change.both + factor*change.outer),
		}
	}
	return regular, outgoing
}

// equations returns those at value j of s.
func (y *layerSymbol) equations(j int) (e layerEquations) {
	if y.integrate(); y.free && !y.layer.solid() {
		y.fluidEquations(&e, j)
		return e
	}
	regular, _ := y.waves(y.outer, j)
	if e.regular[outerSide] = y.rows(regular, j, outerSide, false); y.inner == nil {
		return e
	}
	regular, outgoing := y.waves(y.across, j)
	e.regular[innerSide], e.outgoing[outerSide] = y.rows(regular, j, innerSide, false), y.rows(outgoing, j, outerSide, true)
	_, outgoing = y.waves(y.inner, j)
	e.outgoing[innerSide] = y.rows(outgoing, j, innerSide, true)
	return e
}

// fluidEquations is equations for a fluid that moves freely: Green's identity, r²(f·φ′ − f′·φ).
func (y *layerSymbol) fluidEquations(e *layerEquations, j int) {
	set := func(row *interfaceState, side int, f, slope complex128) {
		r := y.radii[side]
		row[radialPart], row[normalPart] = scaleBy(y.layer.density*r, f), scaleBy(-1/r, slope)
	}
	g := y.outer.whole(0, j)
	if set(&e.regular[outerSide][0], outerSide, g.green, g.inner); y.inner == nil {
		return
	}
	g, factor := y.across.whole(0, j), 1+scaleBy(y.radii[innerSide], y.wavenumbers[0][j])
	set(&e.regular[innerSide][0], innerSide, g.green, g.inner)
	set(&e.outgoing[outerSide][0], outerSide, g.inner+factor*g.green, g.both+factor*g.outer)
	g = y.inner.whole(0, j)
	set(&e.outgoing[innerSide][0], innerSide, g.inner+factor*g.green, g.both+factor*g.outer)
}

// rows returns Betti's product with the longitudinal wave and, in a solid, with the shear wave less the
// longitudinal one, over s². At s = 0 the two waves themselves would give one equation twice.
func (y *layerSymbol) rows(w [2]radialWave, j, side int, outgoing bool) (rows [2]interfaceState) {
	r, s2, mu := y.radii[side], y.s[j]*y.s[j], y.moduli[1][j]
	mass, order, long, shear := y.layer.density*r*r, float64(y.n*(y.n+1)), w[0], w[1]
	row := func(u, t, v, tau complex128) interfaceState { // from the wave's own velocities and stresses
		return interfaceState{scaleBy(1/r, t), scaleBy(-1/r, u), scaleBy(order/r, tau), scaleBy(-order/r, v)}
	}
	switch {
	case y.n == 0 && outgoing:
		rows[0] = row(long.slope, scaleBy(mass, s2*long.f)-4*mu*long.slope, 0, 0)
		return rows
	case y.n == 0: // this wave has no static motion, and is divided by s²
		rows[0] = row(long.slopeChange, scaleBy(mass, long.f)-4*mu*long.slopeChange, 0, 0)
		return rows
	}
	over := 1 / float64(y.n+1) // makes the static shear wave the longitudinal one
	if outgoing {
		over = -1 / float64(y.n)
	}
	f, slope := scaleBy(over, shear.fChange), scaleBy(over, shear.slopeChange)
	u, v := scaleBy(order, f)-long.slopeChange, f+slope-long.fChange
	tau := scaleBy(mass*over, shear.f) + 2*mu*(scaleBy(order-1, f)-slope-long.slopeChange+long.fChange)
	if y.n > 1 {
		t := 2*mu*(scaleBy(order, slope-f-long.fChange)+2*long.slopeChange) - scaleBy(mass, long.f)
		return [2]interfaceState{
			row(long.slope, scaleBy(mass, s2*long.f)+2*mu*(scaleBy(order, long.f)-2*long.slope), long.f, 2*mu*(long.slope-long.f)),
			row(u, t, v, tau),
		}
	}
	// In degree 1 a wave's net force is s² times its mass, and meets the free radial velocity.
	strain := long.f - long.slope
	if !outgoing && y.outer.nearStatic(y.wavenumbers[0][j]) {
		strain = s2 * (long.fChange - long.slopeChange)
	}
	rows[0] = row(long.slope, scaleBy(mass, long.f), strain, -2*mu*strain)
	if rows[1] = row(u, scaleBy(mass, shear.fChange-long.fChange), v-u, tau); outgoing { // which has a static force
		rows[1] = row(s2*u, scaleBy(-mass, 2*shear.f+long.f), s2*(v-u), s2*tau)
	}
	return rows
}

// observers returns the functions that give each component of a state at the layer's outer radius. The
// scalar one is the potential or, in a solid, minus the pressure over s.
func (y *layerSymbol) observers(j int) (of [3]interfaceState) {
	l, s2 := y.layer, y.s[j]*y.s[j]
	r := complex(l.radius, 0)
	if of[radial][radialPart] = s2 / r; y.free {
		of[radial][radialPart] = 1 / r
	}
	if !l.solid() {
		of[scalar][normalPart] = 1 / scaleBy(l.density, r*r)
		of[tangential][normalPart] = of[scalar][normalPart] / r
		return of
	}
	mu := y.moduli[1][j]
	dilatation := interfaceState{4 * mu, 1, scaleBy(-2*float64(y.n*(y.n+1)), mu)} // times M
	if of[tangential][tangentialPart] = s2 / r; y.n == 1 {
		dilatation[radialPart], dilatation[shearPart], of[tangential][radialPart] = 0, -2, 1/r
	}
	of[scalar] = interfaceState{}.plus((1-4*mu/(3*y.moduli[0][j]))/(r*r), dilatation)
	return of
}

// coreFreedoms returns the states that a core allows in degree n.
func coreFreedoms(st stack, n int, s complex128) (states [2]interfaceState) {
	last, z := len(st.layers)-1, st.core.impedance*st.core.radius
	switch {
	case !finite(z):
		states = [2]interfaceState{{normalPart: 1}, {shearPart: 1}}
	case z == 0:
		states = [2]interfaceState{{radialPart: 1}, {tangentialPart: 1}}
	case movesFreely(st, last, n):
		states[0] = interfaceState{s, complex(z, 0)}
	default:
		states[0] = interfaceState{1, scaleBy(z, s)}
	}
	if wavesOf(st, last, n) == 1 {
		states[1] = interfaceState{}
	}
	return states
}

// exteriorSymbol returns the kernel that exteriorRow needs.
func exteriorSymbol(memory *scratch, s []complex128, degrees, spare int) *spectralKernel {
	return newSpectralKernel(memory, 1, 1, [][]complex128{s}, degrees, spare)
}

// exteriorRow returns the symbol of the combined-field equation, on d and c.
func exteriorRow(k *spectralKernel, j int) interfaceState {
	g := k.whole(0, j)
	factor := 1 + k.waves[0].z[j]
	return interfaceState{g.inner + factor*g.green, -g.both - factor*g.outer}
}

// centreStep is the most by which the radius shrinks from one interface to the next on the way to a
// point near the centre. Each step costs that many units in the last place of the velocity there.
const centreStep = 64

// splitFor returns the stack with an interface at a radius, and that interface's radius. Nearer to
// the centre than the least, nothing changes to rounding.
func splitFor(st stack, radius float64) (stack, float64) {
	const least = 1e-14
	radius = max(radius, least*st.layers[len(st.layers)-1].radius)
	for r := st.layers[st.find(radius)].radius / centreStep; r > radius; r /= centreStep {
		st, _ = st.splitAt(r)
	}
	st, _ = st.splitAt(radius)
	return st, radius
}

package tdmie

// A seriesCoupling solves for what each sphere of a cluster receives, frequency by frequency:
//
//	e = e₀ + H·T·e,
//
// where e₀ is the incident waves' excitation, T is each sphere's own scattering, and H translates.
type seriesCoupling struct {
	scene   *scene
	layouts []layout // by sphere: of the incident waves
	degrees []int
	frame   *clusterFrame
	heard   [][]int // by sphere: its pairs
	level   float64 // that the degrees keep
}

// maxIterations bounds those at one frequency. A few spheres take about ten.
const maxIterations = 400

func newSeriesCoupling(s *scene, layouts []layout, degrees []int, band, level float64) *seriesCoupling {
	c := &seriesCoupling{s, layouts, degrees, newClusterFrame(s, degrees, band, level), make([][]int, len(degrees)), level}
	for k, p := range c.frame.pairs {
		for _, i := range p.spheres {
			c.heard[i] = append(c.heard[i], k)
		}
	}
	return c
}

// radius returns that of sphere i in the scene's units.
func (c *seriesCoupling) radius(i int) float64 { return c.scene.spheres[i].radius / c.scene.radius }

func (c *seriesCoupling) channels() (sum float64) {
	for _, n := range c.degrees {
		sum += float64(n * n)
	}
	return sum
}

// cost returns what so many frequencies take, width at a time, with a likely number of iterations.
func (c *seriesCoupling) cost(frequencies float64, width int) cost {
	const iterations = 15
	triples, rotations := c.frame.terms()
	squares := float64(squared(len(c.degrees))) // see monopoleSolver
	return cost{
		work:    frequencies * (iterations*(16*triples+2*rotations+2000*float64(len(c.frame.pairs))) + 100*triples + 20*squares*float64(len(c.degrees))),
		held:    rotations + 2*frequencies*c.channels(),
		scratch: float64(width)*(4*triples+8*squares+c.channels()*2*maxIterations) + c.channels()*4*strip,
	}
}

// excitation returns that of the incident waves on sphere i, by real harmonic, from the spectra of their signals.
// s is in the sphere's own units.
func (c *seriesCoupling) excitation(memory *scratch, i int, s []complex128, spectra []complexMatrix) complexMatrix {
	l, sum := c.layouts[i], memory.complexMatrix(squared(c.degrees[i]), len(s))
	clear(sum.Data)
	u, inverse := outgoingRatios(memory, l.degrees, s)
	for k, p := range l.parts {
		own := memory.complexMatrix(p.channels(p.count), len(s))
		if excite(own, p.coupling, spectra[k], u, inverse, s); p.coupling.kind == modalCoupling {
			addScaled(reals(sum.Data[:len(own.Data)]), 1, reals(own.Data))
			continue
		}
		for index, weight := range harmonicWeights(p.coupling.axis, p.count) {
			addScaled(reals(sum.row(index)), weight, reals(own.row(degreeOf(index))))
		}
	}
	return sum
}

// scatteringFactors returns, by degree, the scattered wave's trace for an excitation of 1.
func scatteringFactors(memory *scratch, b harmonicBody, degrees int, s []complex128) complexMatrix {
	u, _, w := besselRatios(memory, degrees, s)
	num, den := b.admittance(memory, degrees, s)
	below := memory.complexes(len(s))
	for n := range degrees { // ((wₙ + n)·c − d)/((wₙ + uₙ)(d + (uₙ − n)·c))
		row, c, d := w.row(n), den.row(n), num.row(n)
		multiplyAdd(below, 1, u.row(n), c, -float64(n), c)
		addScaled(reals(below), 1, reals(d))
		addScaled(reals(u.row(n)), 1, reals(row))
		multiplyAdd(row, 1, row, c, float64(n), c)
		addScaled(reals(row), -1, reals(d))
		divide(row, row, u.row(n), 0)
		divide(row, row, below, 0)
	}
	return w
}

package tdmie

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
)

// A seriesCoupling solves for what each sphere of a cluster receives, one frequency at a time:
//
//	e = e₀ + H·T·e,
//
// where e₀ is the incident waves' excitation, T is each sphere's own scattering, and H translates.
type seriesCoupling struct {
	scene   *scene
	layouts []layout // by sphere: of the incident waves
	degrees []int
	frame   *clusterFrame
	level   float64 // that the degrees keep
}

// maxIterations bounds those at one frequency. A few spheres take about ten.
const maxIterations = 400

func newSeriesCoupling(s *scene, layouts []layout, degrees []int, band, level float64) *seriesCoupling {
	return &seriesCoupling{s, layouts, degrees, newClusterFrame(s, degrees, band, level), level}
}

func (c *seriesCoupling) channels() (sum float64) {
	for _, n := range c.degrees {
		sum += float64(n * n)
	}
	return sum
}

// cost returns what so many frequencies take, with a likely number of iterations.
func (c *seriesCoupling) cost(frequencies float64) cost {
	const iterations = 15
	triples, rotations := c.frame.terms()
	return cost{
		work:    frequencies * (iterations*(16*triples+2*rotations+2000*float64(len(c.frame.pairs))) + 100*triples),
		held:    rotations + 2*frequencies*c.channels(),
		scratch: 6*triples + c.channels()*(2*maxIterations+4*strip),
	}
}

// excitation returns that of the incident waves on sphere i, by real harmonic, from the spectra of their signals.
// s is in the sphere's own units.
func (c *seriesCoupling) excitation(memory *scratch, i int, s []complex128, spectra []complexMatrix) complexMatrix {
	l, sum := c.layouts[i], memory.complexMatrix(c.degrees[i]*c.degrees[i], len(s))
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
	num, den := memory.complexMatrix(degrees, len(s)), memory.complexMatrix(degrees, len(s))
	b.admittance(num, den, s)
	for k, regular := range w.Data {
		n, d, c := complex(float64(k/len(s)), 0), num.Data[k], den.Data[k]
		num.Data[k] = ((regular+n)*c - d) * reciprocal(regular+u.Data[k]) * reciprocal(d+(u.Data[k]-n)*c)
	}
	return num
}

// solve adds the echoes to each sphere's excitation, at a strip of s in the scene's units, to within a target in
// the 2-norm. weight, at most 1, is the strip's size beside the strongest, which spares it degrees.
func (c *seriesCoupling) solve(workers workerPool, s []complex128, excitations []complexMatrix, target, weight float64) error {
	memory := borrowScratch()
	defer memory.release()
	factors, offsets := make([]complexMatrix, len(c.degrees)), make([]int, len(c.degrees)+1)
	for i, one := range c.scene.spheres {
		factors[i] = scatteringFactors(memory, one.body, c.degrees[i], scaledArguments(memory, s, one.radius/c.scene.radius))
		offsets[i+1] = offsets[i] + c.degrees[i]*c.degrees[i]
	}
	pairs, b := slices.Clone(c.frame.pairs), memory.complexes(offsets[len(c.degrees)])
	needs := c.needs(imag(s[len(s)-1]), weight)
	for k, cuts := 0, cutsFor(needs, 1); k < len(pairs); k++ {
		pairs[k].degrees = spared(&pairs[k], cuts)
	}
	for column, z := range s {
		for i, e := range excitations {
			for k := range e.Rows {
				b[offsets[i]+k] = e.Data[k*e.Stride+column]
			}
		}
		e, err := c.solveAt(workers, &echoOperator{pairs: pairs, offsets: offsets, factors: factors, column: column, needs: needs, whole: c.frame.pairs}, z, b, target)
		if err != nil {
			return err
		}
		for i, all := range excitations {
			for k := range all.Rows {
				all.Data[k*all.Stride+column] += e[offsets[i]+k]
			}
		}
	}
	return nil
}

// needs returns each sphere's, at a ka of the scene and a weight.
func (c *seriesCoupling) needs(ka, weight float64) []degreeNeed {
	list := make([]degreeNeed, len(c.degrees))
	for i, one := range c.scene.spheres {
		level := c.level * min(one.peaks.velocity, 1)
		list[i] = degreeNeed{ka: ka * one.radius / c.scene.radius, level: level, weight: weight}
	}
	return list
}

// solveAt returns the echoes at one s, for the excitation b, which it overwrites. Solving for them and not for
// the whole excitation keeps the digits of faint ones.
func (c *seriesCoupling) solveAt(workers workerPool, op *echoOperator, s complex128, b []complex128, target float64) ([]complex128, error) {
	memory := borrowScratch()
	defer memory.release()
	op.workers = workers
	if err := op.prepare(memory, c.scene, s, slices.Max(c.degrees)); err != nil {
		return nil, err
	}
	op.turnAll(b, c.frame.rotation, true)
	first := memory.complexes(len(b))
	clear(first)
	if err := op.apply(first, b, 1); err != nil {
		return nil, err
	}
	target = max(target, epsilon*cmplxs.Norm(first, 2))
	echoes, residual, err := complexVectors.gmres(first, op.apply, target, maxIterations)
	if err == nil && !(residual <= target) {
		err = fault(ErrAccuracy, "len(spheres)", len(c.degrees), fmt.Sprintf(
			"their echoes do not converge in %d iterations at ka = %.3g; use fewer spheres or wider gaps", maxIterations, imag(s)))
	}
	if err == nil {
		op.turnAll(echoes, c.frame.rotation, false)
	}
	return echoes, err
}

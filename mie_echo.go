package tdmie

import (
	"fmt"
	"math"
)

// An echoSystem is e − H·T·e = H·T·e₀, for the echoes e that a cluster adds to the excitation e₀. Solving for them
// and not for the whole excitation keeps the digits of faint ones.
//
// It is solved at one value of s, or at vectorValues of them side by side. Its matrices have a column for each.
type echoSystem struct {
	*seriesCoupling
	workers workerPool
	s       []complex128    // in the scene's units
	factors []complexMatrix // T, by sphere: a row for each degree
	needs   []degreeNeed
	target  float64 // for the 2-norm of the error at each s
}

// An echoVector holds some rows for each sphere, end to end.
type echoVector struct {
	all     []complex128
	spheres []complexMatrix
	offsets []int // of those in all
}

// newVector returns one with any contents, given the rows of a sphere with so many degrees.
func (y *echoSystem) newVector(memory *scratch, rows func(degrees int) int) echoVector {
	v := echoVector{spheres: make([]complexMatrix, len(y.degrees)), offsets: make([]int, len(y.degrees)+1)}
	for i, degrees := range y.degrees {
		v.offsets[i+1] = v.offsets[i] + rows(degrees)*len(y.s)
	}
	v.all = memory.complexes(v.offsets[len(y.degrees)])
	for i, degrees := range y.degrees {
		v.spheres[i] = complexMatrixOf(v.all[v.offsets[i]:v.offsets[i+1]], rows(degrees), len(y.s))
	}
	return v
}

// size returns the root mean square of a vector's norms at the values of s.
func (y *echoSystem) size(x []complex128) float64 { return norm(x) / math.Sqrt(float64(len(y.s))) }

// iterate adds to x the echoes, of which first is H·T·e₀.
func (y *echoSystem) iterate(x, first []complex128, apply func(dst, x []complex128, fallen float64) error, target float64) error {
	space := laneVectors
	if len(y.s) == 1 {
		space = complexVectors
	}
	residual, err := space.gmres(x, first, apply, target, maxIterations)
	if err == nil && !(residual <= target) {
		err = fault(ErrAccuracy, "len(spheres)", len(y.degrees), fmt.Sprintf(
			"their echoes do not converge in %d iterations at ka = %.3g; use fewer spheres or wider gaps", maxIterations, imag(y.s[0])))
	}
	return err
}

// translation returns that of a pair, in as many degrees as the cuts leave it.
func (y *echoSystem) translation(memory *scratch, p *spherePair, cuts []degreeCut) translation {
	return newTranslation(memory, [2]float64{y.radius(p.spheres[0]), y.radius(p.spheres[1])}, p.distance/y.scene.radius, spared(p, cuts), y.s)
}

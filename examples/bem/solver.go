// Package bem is a small time-domain boundary element solver for a sound-soft
// body in a medium of unit speed. It knows nothing of tdmie; its test shows how
// to use tdmie as the oracle for such a solver.
//
// It solves the retarded single-layer equation V[∂φ/∂n] = φⁱ by collocation at the
// centroids of flat triangles. The unknown is constant on each triangle and
// piecewise linear in time.
package bem

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// A Solver marches on one mesh with one time step.
type Solver struct {
	Centroids []r3.Vec
	Areas     []float64

	step  float64
	rules [][2][]node // by triangle: for far and for near points
	past  [][]coupling
	now   mat.LU
}

// A coupling is the weight of one triangle's unknown, lag steps ago, in the potential at a point.
type coupling struct {
	triangle, lag int32
	weight        float64
}

// New assembles the equations.
func New(mesh []r3.Triangle, step float64) *Solver {
	s := &Solver{step: step}
	for _, t := range mesh {
		s.Centroids, s.Areas = append(s.Centroids, t.Centroid()), append(s.Areas, t.Area())
		s.rules = append(s.rules, [2][]node{regularRule(t, 1), regularRule(t, 3)})
	}
	now := mat.NewDense(len(mesh), len(mesh), nil)
	s.past = make([][]coupling, len(mesh))
	for i, x := range s.Centroids {
		for _, c := range s.couplings(x, i, singularRule(mesh[i])) {
			if c.lag == 0 {
				now.Set(i, int(c.triangle), c.weight)
			} else {
				s.past[i] = append(s.past[i], c)
			}
		}
	}
	s.now.Factorize(now)
	return s
}

// couplings integrates the retarded kernel from x over every triangle, with a
// rule of its own for the triangle numbered self.
func (s *Solver) couplings(x r3.Vec, self int, selfRule []node) (list []coupling) {
	var byLag []float64
	for k, rules := range s.rules {
		rule := rules[0]
		if k == self {
			rule = selfRule
		} else if r3.Norm2(r3.Sub(x, s.Centroids[k])) < 12*s.Areas[k] {
			rule = rules[1]
		}
		clear(byLag)
		for _, n := range rule {
			distance := math.Sqrt(r3.Norm2(r3.Sub(x, n.at)))
			lag := int(distance / s.step)
			for len(byLag) < lag+2 {
				byLag = append(byLag, 0)
			}
			weight, fraction := n.weight/(4*math.Pi*distance), distance/s.step-float64(lag)
			byLag[lag] += weight * (1 - fraction)
			byLag[lag+1] += weight * fraction
		}
		for lag, weight := range byLag {
			if weight != 0 {
				list = append(list, coupling{int32(k), int32(lag), weight})
			}
		}
	}
	return list
}

// potential returns the single-layer potential at step j.
func potential(couplings []coupling, density *mat.Dense, j int) (sum float64) {
	for _, c := range couplings {
		if then := j - int(c.lag); then >= 0 {
			sum += c.weight * density.At(int(c.triangle), then)
		}
	}
	return sum
}

// March returns ∂φ/∂n, given the incident potential. Both have one row per
// centroid and one column per step, and must be zero before the first.
func (s *Solver) March(incident mat.Matrix) (*mat.Dense, error) {
	rows, steps := incident.Dims()
	density, rhs := mat.NewDense(rows, steps, nil), mat.NewVecDense(rows, nil)
	for j := range steps {
		for i, past := range s.past {
			rhs.SetVec(i, incident.At(i, j)-potential(past, density, j))
		}
		if err := s.now.SolveVecTo(rhs, false, rhs); err != nil {
			return nil, err
		}
		density.SetCol(j, rhs.RawVector().Data)
	}
	return density, nil
}

// Scattered returns the scattered potential −V[∂φ/∂n] at points off the surface.
func (s *Solver) Scattered(density *mat.Dense, points ...r3.Vec) *mat.Dense {
	_, steps := density.Dims()
	field := mat.NewDense(len(points), steps, nil)
	for i, x := range points {
		couplings := s.couplings(x, -1, nil)
		for j := range steps {
			field.Set(i, j, -potential(couplings, density, j))
		}
	}
	return field
}

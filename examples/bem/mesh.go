package bem

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Icosphere returns the unit icosahedron with each face quartered so many times,
// and all corners on the unit sphere.
func Icosphere(refinements int) []r3.Triangle {
	var corners []r3.Vec
	for _, a := range []float64{-1, 1} {
		for _, b := range []float64{-math.Phi, math.Phi} {
			corners = append(corners, r3.Unit(r3.Vec{Y: a, Z: b}), r3.Unit(r3.Vec{X: a, Y: b}), r3.Unit(r3.Vec{X: b, Z: a}))
		}
	}
	var mesh []r3.Triangle
	for i, a := range corners {
		for j, b := range corners[:i] {
			for _, c := range corners[:j] {
				if min(r3.Dot(a, b), r3.Dot(b, c), r3.Dot(c, a)) > 0 { // all three are neighbours
					mesh = append(mesh, r3.Triangle{a, b, c})
				}
			}
		}
	}
	for range refinements {
		mesh = quarter(mesh)
		for i, t := range mesh {
			mesh[i] = r3.Triangle{r3.Unit(t[0]), r3.Unit(t[1]), r3.Unit(t[2])}
		}
	}
	return mesh
}

func quarter(mesh []r3.Triangle) (finer []r3.Triangle) {
	for _, t := range mesh {
		a, b, c := between(t[1], t[2], 0.5), between(t[2], t[0], 0.5), between(t[0], t[1], 0.5)
		finer = append(finer, r3.Triangle{t[0], c, b}, r3.Triangle{t[1], a, c}, r3.Triangle{t[2], b, a}, r3.Triangle{a, b, c})
	}
	return finer
}

func between(a, b r3.Vec, fraction float64) r3.Vec {
	return r3.Add(a, r3.Scale(fraction, r3.Sub(b, a)))
}

// A node is a quadrature point.
type node struct {
	at     r3.Vec
	weight float64
}

// regularRule returns a three-point rule on each part of a triangle quartered so many times.
func regularRule(t r3.Triangle, refinements int) (rule []node) {
	parts := []r3.Triangle{t}
	for range refinements {
		parts = quarter(parts)
	}
	for _, part := range parts {
		for _, corner := range part {
			rule = append(rule, node{between(part.Centroid(), corner, 0.5), part.Area() / 3})
		}
	}
	return rule
}

// singularRule returns a midpoint rule in polar-like coordinates about the
// centroid, whose Jacobian cancels the kernel's 1/R there.
func singularRule(t r3.Triangle) (rule []node) {
	const n = 24
	for edge := range t {
		for i := range n * n {
			out, along := (float64(i/n)+0.5)/n, (float64(i%n)+0.5)/n
			rule = append(rule, node{between(t.Centroid(), between(t[edge], t[(edge+1)%3], along), out), 2 * t.Area() / 3 * out / (n * n)})
		}
	}
	return rule
}

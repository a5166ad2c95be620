package tdmie

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
)

// A Report says how far a Solver's answers can be trusted, on the scale that Tolerance uses.
type Report struct {
	Disagreement float64 // the largest difference between March and Reference
	// Truncation is the largest effect of what both leave out: the higher degrees, and what
	// their description of the incident wave misses.
	Truncation float64
	Degrees    int // the number of degrees solved
}

// Check solves the problem by March, by Reference, and by Reference with every
// degree that rounding can resolve. It compares potential, pressure and radial
// velocity at every step: on the surface in 12 directions and towards and away
// from each source, and in the scattered field at the points, if any. For a [Piston], or a
// source on the surface, the scattered field at 1.1 radii takes the place of the surface.
//
// Both methods start from one description of the incident wave, so it also compares the
// surface with the scattered wave plus the incident one as given. In a cluster that is
// the residual of each sphere's boundary conditions, summed directly with no translation. A quantity that a History
// would refuse counts with its estimated error. A NaN is an error.
func (s *Solver) Check(steps int, points ...r3.Vec) (Report, error) {
	if err := s.check(); err != nil {
		return Report{}, err
	}
	var spheres []*scene
	for _, one := range s.scene.each() {
		everyDegree := *one
		everyDegree.degreeLimit, everyDegree.exhaustive = 0, true
		spheres = append(spheres, &everyDegree)
	}
	quiet, complete := *s, *s
	quiet.progress, complete.progress, complete.scene = nil, nil, gather(spheres)
	var c comparison
	for i, solve := range []func(int) (*History, error){s.March, quiet.Reference, complete.Reference} {
		var err error
		if c.histories[i], err = solve(steps); err != nil {
			return Report{}, err
		}
	}
	c.report.Degrees = c.histories[0].Degrees()
	for _, q := range []Quantity{Potential, Pressure, RadialVelocity} {
		for i, one := range spheres {
			if err := c.includeSurface(i, one, q); err != nil {
				return Report{}, err
			}
		}
		served := slices.DeleteFunc(slices.Clone(points), func(x r3.Vec) bool { // a solid has no potential
			at, ok := placement{output: scatteredOutput}.locate(s.scene, x)
			return ok && at.check(s.scene, q, func() string { return "" }) != nil
		})
		if len(served) > 0 {
			if err := c.include(scatteredOutput, q, served, nil); err != nil {
				return Report{}, err
			}
		}
	}
	return c.report, nil
}

// includeSurface compares the surface of sphere i.
func (c *comparison) includeSurface(i int, s *scene, q Quantity) error {
	directions := spreadDirections()
	for _, w := range s.waves {
		if axis := w.coupling.axis; axis != (r3.Vec{}) {
			directions = append(directions, axis, r3.Scale(-1, axis))
		}
	}
	if toward, ok := c.histories[0].solution.base.problem.towardsNeighbour(i); ok {
		directions = append(directions, toward)
	}
	around, points := s.setting, make([]r3.Vec, len(directions))
	if s.rough() {
		around.radius *= 1 + standardGap
	}
	for k, d := range directions {
		points[k] = around.onSurface(d)
	}
	if s.rough() {
		return c.include(scatteredOutput, q, points, nil)
	}
	for _, h := range c.histories {
		h.sphere = i
	}
	return c.include(surfaceOutput, q, directions, points)
}

// A comparison is the marched, the summed and the complete solution, and the report so far.
type comparison struct {
	histories [3]*History
	report    Report
}

// read returns an output's rows, whether or not they keep the tolerance. If there are normals, a radial
// velocity is along those.
func (c *comparison) read(h *History, o output, q Quantity, points, normals []r3.Vec) (matrix, []site, error) {
	r, err := h.reading(o, q, points)
	if err != nil {
		return matrix{}, nil, err
	}
	for i, normal := range normals {
		r.sites[i].outward = normal
	}
	rows, v, err := h.solution.best(h.workers, r)
	if !v.passes(h.solution.base.problem.tolerance) {
		c.report.Truncation = max(c.report.Truncation, v.omitted)
	}
	return rows, r.sites, err
}

// include compares one output. For a surface, it also compares the total field at the same points on it.
func (c *comparison) include(o output, q Quantity, points, onSurface []r3.Vec) (err error) {
	var fields [4]matrix
	var sites []site
	for i, h := range c.histories {
		if fields[i], sites, err = c.read(h, o, q, points, nil); err != nil {
			return err
		}
	}
	if fields[3] = fields[2]; onSurface != nil {
		if fields[3], _, err = c.read(c.histories[2], totalOutput, q, onSurface, points); err != nil {
			return err
		}
	}
	for i, at := range sites {
		scale := max(at.incidentPeak(c.histories[1].solution.base.problem.scene, q), peak(fields[1].row(i)))
		if err := c.report.include(fields[0].row(i), fields[1].row(i), fields[2].row(i), fields[3].row(i), scale, q); err != nil {
			return err
		}
	}
	return nil
}

// include takes one row from March, from Reference, with every degree, and with the incident
// wave as given.
func (r *Report) include(marched, summed, complete, given []float64, scale float64, q Quantity) error {
	difference := make([]float64, len(summed))
	distance := func(a, b []float64) float64 { return peak(floats.SubTo(difference, a, b)) / scale }
	r.Disagreement = max(r.Disagreement, distance(marched, summed))
	r.Truncation = max(r.Truncation, distance(complete, summed), distance(given, complete))
	if sum := r.Disagreement + r.Truncation; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return fault(ErrAccuracy, q.String(), sum, "a solution is not finite; choose units nearer to 1, or leave Equations, Oversampling and HalfWidth at zero")
	}
	return nil
}

package tdmie

import (
	"fmt"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// moments are the integrals of a function over one cell, in cells, against the Chebyshev
// polynomials of a stencil. With them the stencil convolves it, however rough it is.
type moments [stencilTerms]float64

// add adds a weighted value at a fraction of the cell.
func (m *moments) add(fraction, value float64) {
	var t [stencilTerms]float64
	chebyshev(&t, 2*fraction-1, value)
	floats.Add(m[:], t[:])
}

// clenshawCurtis is a rule on [0, 1]. It has nodes at the ends, so no jump can hide beside one.
var clenshawCurtis = sync.OnceValues(func() (nodes, weights []float64) {
	const n = 32
	for k := range n + 1 {
		weight := 1.0
		for j := 1; j <= n/2; j++ {
			weight -= float64(min(n-2*j+1, 2)) * quarterCos(4*j*k, n) / float64(4*j*j-1)
		}
		nodes, weights = append(nodes, (1-quarterCos(2*k, n))/2), append(weights, weight*float64(min(k, n-k, 1)+1)/(2*n))
	}
	return nodes, weights
})

// A cellIntegrator integrates a function by bisection.
type cellIntegrator struct {
	function
	rate  float64 // cells per unit of time
	peak  float64 // so far
	calls int
}

// maxIntegrationCalls take a few seconds.
const maxIntegrationCalls = 5e7

// integrateCells passes the moments of each cell to use, and returns the function's peak. It looks
// at least as closely as the frequency top needs, and as sampleFunctions does.
func (f function) integrateCells(rate, top float64, use func(cell int, m *moments)) (float64, error) {
	nodes, _ := clenshawCurtis()
	cells, perPanel := (f.end-f.start)*rate, float64(len(nodes))
	c := &cellIntegrator{function: f, rate: rate}
	for _, looks := range []float64{scatteredProbes, silenceProbes} {
		panels := math.Ceil(max(top/rate, looks/perPanel/cells))
		c.calls = -int(min(4*perPanel*cells, maxIntegrationCalls)) // a smooth function needs so many
		for _, survey := range []bool{true, false} {               // the first pass finds the scale of the errors
			for cell := 0; float64(cell) < cells && (survey || c.peak > 0); cell++ {
				var sum moments
				for p, end := 0.0, min(cells-float64(cell), 1); p/panels < end; p++ {
					whole, err := c.panel(cell, p/panels, min((p+1)/panels, end))
					if err == nil && !survey {
						err = c.refine(&sum, whole, cell, p/panels, min((p+1)/panels, end))
					}
					if err != nil {
						return 0, err
					}
				}
				use(cell, &sum)
			}
		}
		if c.peak > 0 {
			break
		}
	}
	return c.peak, nil
}

// panel returns the moments of the part of a cell between two fractions.
func (c *cellIntegrator) panel(cell int, from, to float64) (m moments, err error) {
	nodes, weights := clenshawCurtis()
	if c.calls += len(nodes); c.calls > maxIntegrationCalls {
		return m, fault(ErrLimit, c.name, "func", fmt.Sprintf(
			"is too rough or too long to integrate, near t = %.6g; give it as Samples", c.start+float64(cell)/c.rate))
	}
	for i, x := range nodes {
		fraction := from + x*(to-from)
		v, err := c.value(min(c.start+(float64(cell)+fraction)/c.rate, c.end))
		if err != nil {
			return m, err
		}
		m.add(fraction, v*weights[i]*(to-from))
		c.peak = max(c.peak, math.Abs(v))
	}
	return m, nil
}

// refine adds the moments of a panel to sum, halving it until its halves agree with it.
func (c *cellIntegrator) refine(sum *moments, whole moments, cell int, from, to float64) error {
	middle := (from + to) / 2
	left, err := c.panel(cell, from, middle)
	if err != nil {
		return err
	}
	right, err := c.panel(cell, middle, to)
	if err != nil {
		return err
	}
	floats.Sub(whole[:], left[:])
	floats.Sub(whole[:], right[:])
	// The rounding of an instant moves a jump, or changes a value by the slope of a cell.
	instant := math.Abs(c.start)*c.rate + float64(cell)
	if peak(whole[:]) <= epsilon*c.peak*(4+instant*min(to-from, 1)) || to-from <= epsilon*(1+instant) {
		floats.Add(sum[:], left[:])
		floats.Add(sum[:], right[:])
		return nil
	}
	if err := c.refine(sum, left, cell, from, middle); err != nil {
		return err
	}
	return c.refine(sum, right, cell, middle, to)
}

package tdmie

import (
	"math"
	"math/cmplx"
)

// In a thin solid the waves at the two faces nearly agree, and Betti's identities keep the stiffness only
// as their small difference. There the equations of motion are integrated across the layer instead.

// thinness returns a solid's thickness in radians of degree n and of the shear wave, at value j of s.
// It is thin below 1.
func (y *layerSymbol) thinness(n, j int) float64 {
	inner, outer := y.radii[innerSide], y.radii[outerSide]
	if !y.layer.solid() || inner == 0 {
		return math.Inf(1)
	}
	return (float64(n+4) + outer*cmplx.Abs(y.wavenumbers[1][j])) * (outer - inner) / inner
}

// A radialMotion is the equations of motion of one degree in a solid, on an interfaceState.
type radialMotion struct {
	n                    int
	density              float64
	s2                   complex128
	shear, overM, overMu complex128
	lame, gamma          complex128 // 1 − 2μ/M, and μ(1 + 2·lame)
}

func (y *layerSymbol) motion(n, j int) radialMotion {
	m := radialMotion{n: n, density: y.layer.density, s2: y.s[j] * y.s[j], shear: y.moduli[1][j]}
	m.overM, m.overMu = reciprocal(y.moduli[0][j]), reciprocal(m.shear)
	m.lame = 1 - 2*m.shear*m.overM
	m.gamma = m.shear * (1 + 2*m.lame)
	return m
}

// add adds length times the derivative in r of a state to dst.
func (m *radialMotion) add(dst, y *interfaceState, r, length float64) {
	u, t, v, tau := y[radialPart], y[normalPart], y[tangentialPart], y[shearPart]
	order, mass, step := float64(m.n*(m.n+1)), m.density*r*r, length/r
	var rate interfaceState
	if m.n == 1 {
		t -= 2 * tau
		strain, along := t*m.overM+2*m.lame*v, u+m.s2*v
		rate = interfaceState{u + m.s2*strain, scaleBy(mass, u+2*along), 2*v + tau*m.overMu - strain, scaleBy(mass, along) - tau - m.lame*t + 2*m.gamma*v}
	} else {
		area, inertia := u+u-scaleBy(order, v), scaleBy(mass, m.s2)
		hoop := m.lame*t + m.gamma*area
		rate[radialPart], rate[normalPart] = u+t*m.overM-m.lame*area, inertia*u+hoop+hoop+scaleBy(order, tau)
		if m.n > 0 {
			rate[tangentialPart], rate[shearPart] = v+v-u+tau*m.overMu, (inertia+scaleBy(order-2, m.shear))*v-tau-hoop
		}
	}
	for i, d := range rate {
		dst[i] += scaleBy(step, d)
	}
}

// integrate carries a state across a layer of some thinness, by the midpoint rule extrapolated to a step
// of zero (Gragg, Bulirsch and Stoer). It works on the state's change, which keeps that change's digits.
func (m *radialMotion) integrate(y interfaceState, radii [2]float64, thinness float64) interfaceState {
	// With k levels the error is thinness^(2k+1)/(2k+1)!, which reaches rounding below these.
	limits := [...]float64{2e-3, 0.02, 0.08, 0.2}
	parts, levels := math.Ceil(thinness/limits[len(limits)-1]), 2
	for levels-1 < len(limits) && thinness/parts > limits[levels-2] {
		levels++
	}
	width := (radii[outerSide] - radii[innerSide]) / parts
	for part := 0.0; part < parts; part++ {
		var table [len(limits) + 1]interfaceState
		start := radii[innerSide] + part*width
		for level := range levels {
			steps := 2 * (level + 1)
			h := width / float64(steps)
			var changes [2]interfaceState // at the even and at the odd steps
			m.add(&changes[1], &y, start, h)
			for k := 1; k < steps; k++ {
				here := &changes[k%2]
				m.add(&changes[(k+1)%2], &interfaceState{y[0] + here[0], y[1] + here[1], y[2] + here[2], y[3] + here[3]}, start+float64(k)*h, 2*h)
			}
			table[level] = changes[0]
			for k := level - 1; k >= 0; k-- { // Neville's scheme in h²
				weight := 1 / (float64((level+1)*(level+1))/float64((k+1)*(k+1)) - 1)
				for i, finer := range &table[k+1] {
					table[k][i] = finer + scaleBy(weight, finer-table[k][i])
				}
			}
		}
		y = y.plus(1, table[0])
	}
	return y
}

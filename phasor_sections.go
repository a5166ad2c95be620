package tdmie

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/spatial/r3"
)

// CrossSections holds the areas that describe the scattering of a plane wave.
type CrossSections struct {
	Scattering     float64 // the integral of |f|² over all directions
	Extinction     float64 // scattering plus absorption
	Backscattering float64 // |f|² towards the source, without a factor 4π
}

// CrossSections returns the cross-sections. The incident wave must be one [PlaneWave].
func (p *Phasor) CrossSections() (CrossSections, error) {
	if err := p.check(); err != nil {
		return CrossSections{}, err
	}
	s := p.scene
	c := s.waves[0].coupling
	if len(s.waves) != 1 || c.kind != axialCoupling || c.closeness != 0 {
		return CrossSections{}, invalid("Incident", "not a PlaneWave", "cross-sections and target strength need a single PlaneWave; use FarField")
	}
	f, err := p.values(farOutput, Potential, []r3.Vec{c.axis, r3.Scale(-1, c.axis)})
	if err != nil {
		return CrossSections{}, err
	}
	st := p.states[0]
	amplitude, wavenumber := st.weights[0], max(st.omega*st.transit, leastLaplace)/st.radius // a pressure's potential is not 1
	intensity, absorbed := math.Pow(cmplx.Abs(amplitude), 2), 0.0
	for _, st := range p.states {
		if st.body.absorbs() {
			absorbed += inflow(st) / (wavenumber * intensity)
		}
	}
	scattering, summed, err := p.scatteredPower(wavenumber)
	if scattering /= intensity; !summed { // by the optical theorem
		scattering = -4*math.Pi/wavenumber*imag(f[1]/amplitude) - absorbed
	}
	return CrossSections{scattering, scattering + absorbed, math.Pow(cmplx.Abs(f[0]), 2) / intensity}, err
}

// squaredNorm returns the integral over the unit sphere of the square of each channel's pattern.
func squaredNorm(l layout, channel int) float64 {
	if l.parts[0].coupling.harmonic() {
		return 1
	}
	return 4 * math.Pi / float64(2*channel+1)
}

// channelsOn returns the channels of a quantity at a site of the sphere.
func channelsOn(st *steadyState, at site, q Quantity) []complex128 {
	values := make([]complex128, st.channels)
	st.sample(at.shells(st.scene, q)[0], nil, matrixOf(reals(values), len(values), 2).split())
	return values
}

// inflow returns the integral of Im(c̄·d) over a sphere's surface.
func inflow(st *steadyState) (sum float64) {
	d := channelsOn(st, modeSite, RadialVelocity)
	for k, c := range channelsOn(st, modeSite, Potential) {
		sum += squaredNorm(st.layout, k) * st.radius * st.radius * imag(cmplx.Conj(c)*d[k])
	}
	return sum
}

// scatteredPower returns the integral of |f|² over all directions. It reports whether it could, which it cannot
// for spheres that are many wavelengths apart. The optical theorem then does not cancel.
func (p *Phasor) scatteredPower(wavenumber float64) (sum float64, ok bool, err error) {
	if len(p.states) == 1 {
		for k, f := range channelsOn(p.states[0], site{region: outside, radius: math.Inf(1)}, Potential) {
			sum += squaredNorm(p.states[0].layout, k) * math.Pow(cmplx.Abs(f), 2)
		}
		return sum, true, nil
	}
	extent, channels := 0.0, 0.0
	for _, st := range p.states {
		extent, channels = max(extent, r3.Norm(r3.Sub(st.center, p.scene.center))+st.radius), channels+float64(st.channels)
	}
	const affordable = 3e6 // directions times channels: a fraction of a second
	degrees := degreesAt(wavenumber*extent, 0, epsilon)
	if 2*degrees*degrees*channels > affordable && wavenumber*extent > 1 {
		return 0, false, nil
	}
	heights, weights := gauss(int(degrees))
	var directions []r3.Vec
	for _, z := range heights {
		for k := range 2 * len(heights) {
			sin, cos := math.Sincos(math.Pi * float64(k) / float64(len(heights)))
			directions = append(directions, r3.Vec{X: math.Sqrt(1-z*z) * cos, Y: math.Sqrt(1-z*z) * sin, Z: z})
		}
	}
	far, err := p.values(farOutput, Potential, directions)
	for i, f := range far {
		sum += weights[i/(2*len(heights))] * math.Pi / float64(len(heights)) * math.Pow(cmplx.Abs(f), 2)
	}
	return sum, true, err
}

// TargetStrength returns 10·log₁₀ of the backscattering cross-section, in dB re
// one square unit of length (1 m² in SI). It is −Inf if nothing comes back. The
// incident wave must be one [PlaneWave].
func (p *Phasor) TargetStrength() (float64, error) {
	sections, err := p.CrossSections()
	if err != nil {
		return 0, err
	}
	return 10 * math.Log10(sections.Backscattering), nil
}

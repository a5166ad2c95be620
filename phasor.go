package tdmie

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Phasor is the solution at one frequency: the field is the real part of its
// values times exp(+jωt). Its methods mirror those of [History], with one value per
// point. It does not change, and goroutines may share it.
type Phasor struct {
	solver     *Solver
	terms      *terms
	omega      float64
	amplitudes []complex128 // by wave
}

// Mie sums the Mie series at one frequency, which may be 0, with the pulse
// replaced by exp(+jωt). It carries the series to rounding whatever the Tolerance.
//
// In a [Sum] that is done for the first pulse, and the other waves keep their
// amplitude and phase relative to it, so the frequency must then lie in its band
// unless all the pulses are equal. A [Wave] has no pulse: alone, it stands for
// its Fourier transform ∫φ·exp(−jωt) dt.
func (s *Solver) Mie(frequency float64) (*Phasor, error) {
	if err := checkOptional("frequency", frequency); err != nil {
		return nil, err
	}
	p := &Phasor{solver: s, omega: 2 * math.Pi * frequency}
	ka := p.omega * s.transit
	if slow, _ := speeds(s.body); ka/slow > 1e3*maxSeriesDegrees {
		return nil, fault(ErrLimit, "frequency", frequency, fmt.Sprintf(
			"ka = %.3g needs as many degrees, and the limit is %d; lower it, or check the units of Radius", ka/slow, maxSeriesDegrees))
	}
	l, err := s.expand(1e-17, maxSeriesDegrees, func(*waveform) []line { return []line{{ka, 1}} })
	if err != nil {
		return nil, err
	}
	first := firstAxial(s.waves)
	spectra := make([]grid, len(l.parts))
	for i, part := range l.parts {
		a := part.arrival()
		pulsed, _ := part.wave.(*axial)
		spectra[i] = grid{1, 1, []complex128{1}}
		amplitude := complex(1, 0)
		if pulsed == nil || !pulsed.sharesPulse {
			if spectra[i], amplitude, err = relativeSpectrum(part, first, frequency); err != nil {
				return nil, err
			}
		}
		if pulsed != nil {
			amplitude, spectra[i].data[0] = amplitude*spectra[i].data[0], 1
		}
		p.amplitudes = append(p.amplitudes, amplitude)
		for k := range spectra[i].data {
			spectra[i].data[k] *= amplitude * cmplx.Rect(1/s.peak, -p.omega*a.lead)
		}
	}
	p.terms = newTerms(nil, s.body, l, []complex128{complex(0, ka)}, spectra)
	return p, nil
}

// relativeSpectrum returns the Fourier transforms of a part's signals, and the
// reciprocal of that of the first pulse, if there is one.
func relativeSpectrum(p part, first *axial, frequency float64) (spectra grid, unit complex128, err error) {
	if spectra, err = p.arrival().signal.transform(p.signals(p.count), frequency); err != nil || first == nil {
		return spectra, 1, err
	}
	pulse := first.arrives.signal
	base, err := pulse.transform(1, frequency)
	if err != nil {
		return spectra, 0, err
	}
	if cmplx.Abs(base.data[0])*first.tolerance <= epsilon*pulse.peak*pulse.length {
		return spectra, 0, fault(ErrAccuracy, "frequency", frequency,
			"the Sum's first pulse is too weak there to measure the other waves against; stay in its band, or give every wave the same Pulse")
	}
	return spectra, 1 / base.data[0], nil
}

// transform returns the Fourier transforms of the first signals of a waveform,
// by the trapezoidal rule, which is exact for a band-limited integrand.
func (w *waveform) transform(signals int, frequency float64) (grid, error) {
	spectra, omega, band := newGrid(signals, 1), 2*math.Pi*frequency, w.reach(epsilon)
	if omega > band {
		return spectra, nil
	}
	step := math.Pi / band
	if err := checkSize("frequency", frequency, float64(signals)*w.length/step, 0, "shorten the pulses of the Sum"); err != nil {
		return spectra, err
	}
	rows := table(signals, int(w.length/step)+1)
	w.add(rows, 0, 1, func(j int) float64 { return float64(j) * step })
	for j := range rows[0] {
		turn := cmplx.Rect(step, -omega*(w.start+float64(j)*step))
		for i, row := range rows {
			spectra.data[i] += turn * complex(row[j], 0)
		}
	}
	return spectra, nil
}

// Degrees returns the number of degrees summed. All higher modes are zero.
func (p *Phasor) Degrees() int { return p.terms.degrees }

// Mode is the counterpart of [History.Mode].
func (p *Phasor) Mode(n, m int) (c, d complex128) {
	parts := p.solver.mode(p.terms.layout, tone{p}, n, m)
	value := func(i int) complex128 { return complex(parts[i][0], parts[i][1]) }
	return value(0) + 1i*value(1), value(2) + 1i*value(3)
}

// Surface is the counterpart of [History.Surface].
func (p *Phasor) Surface(q Quantity, directions ...r3.Vec) ([]complex128, error) {
	return p.values(surfaceOutput, q, directions)
}

// Scattered is the counterpart of [History.Scattered].
func (p *Phasor) Scattered(q Quantity, points ...r3.Vec) ([]complex128, error) {
	return p.values(scatteredOutput, q, points)
}

// Total is the counterpart of [History.Total].
func (p *Phasor) Total(q Quantity, points ...r3.Vec) ([]complex128, error) {
	return p.values(totalOutput, q, points)
}

// Incident is the counterpart of [History.Incident].
func (p *Phasor) Incident(q Quantity, points ...r3.Vec) ([]complex128, error) {
	return p.values(incidentOutput, q, points)
}

// FarField returns the scattering amplitude f: far away in the given direction,
// the scattered potential is f·exp(−jkr)/r.
func (p *Phasor) FarField(direction r3.Vec) (complex128, error) {
	if _, ok := unit(direction); !ok {
		return 0, badDirection("direction", direction)
	}
	f, err := p.values(farOutput, Potential, []r3.Vec{direction})
	if err != nil {
		return 0, err
	}
	return f[0], nil
}

// CrossSections holds the areas that describe the scattering of a plane wave.
type CrossSections struct {
	Scattering     float64 // the integral of |f|² over all directions
	Extinction     float64 // scattering plus absorption; these spheres absorb nothing
	Backscattering float64 // |f|² towards the source, without a factor 4π
}

// CrossSections returns the cross-sections. The incident wave must be one [PlaneWave].
func (p *Phasor) CrossSections() (CrossSections, error) {
	w := firstAxial(p.solver.waves)
	if len(p.solver.waves) != 1 || w == nil || w.closeness != 0 {
		return CrossSections{}, invalid("Incident", "not a PlaneWave", "cross-sections and target strength need a single PlaneWave; use FarField")
	}
	far, _ := p.solver.locate(farOutput, w.axis)
	amplitudes := table(p.Degrees(), 2)
	if err := (tone{p}).read(crew{}, p.solver.shells(Potential, far)[0], nil, amplitudes); err != nil {
		return CrossSections{}, err
	}
	var total, re, im float64
	for n, f := range amplitudes {
		total += 4 * math.Pi * (f[0]*f[0] + f[1]*f[1]) / float64(2*n+1)
		re, im = re+f[0], im+f[1]
	}
	return CrossSections{total, total, re*re + im*im}, nil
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

func (p *Phasor) values(o output, q Quantity, points []r3.Vec) ([]complex128, error) {
	rows, err := p.solver.evaluate(p.solver.crew(context.Background()), p.terms.layout, tone{p}, o, q, points)
	if err != nil {
		return nil, err
	}
	values := make([]complex128, len(rows))
	for i, row := range rows {
		values[i] = complex(row[0], row[1])
	}
	return values, nil
}

// tone is the view of a Phasor.
type tone struct{ *Phasor }

func (tone) width() int { return 2 }

func (p tone) cost(shell) float64 { return termCost * float64(p.terms.channels) }

func (p tone) read(_ crew, at shell, weights, out [][]float64) error {
	s := p.terms.s[0]
	factor := cmplx.Rect(at.scale, -imag(s)*at.delay)
	if at.rate {
		factor *= s
	}
	sums := newGrid(len(out), 1)
	p.terms.sum(sums, 0, at, weights, 0)
	for i, sum := range sums.data {
		out[i][0] += real(factor * sum)
		out[i][1] += imag(factor * sum)
	}
	return nil
}

func (p tone) readIncident(dst []float64, i int, g gauge, point r3.Vec, sign float64) error {
	value, err := p.solver.waves[i].phasor(g, point, p.omega)
	value *= p.amplitudes[i]
	dst[0] += sign * real(value)
	dst[1] += sign * imag(value)
	return err
}

package tdmie

import (
	"fmt"
	"math"
	"math/cmplx"
	"reflect"
	"slices"
)

// A steadyState is the Mie series at one frequency.
type steadyState struct {
	*scene
	layout
	frequency, omega float64
	weights          []complex128 // by wave: the factor on its source's phasor
	terms            *seriesTerms
}

// newSteadyState lays out one sphere's scene at a frequency, with its first pulse replaced by exp(+jωt), and
// returns the spectra of its parts.
// A rough source is served from a gap on.
func newSteadyState(s *scene, frequency, gap float64) (*steadyState, []complexMatrix, error) {
	st := &steadyState{scene: s, frequency: frequency, omega: 2 * math.Pi * frequency}
	ka := st.omega * s.transit
	if slow, _ := s.body.speeds(); ka/slow > 1e3*maxSeriesDegrees {
		return nil, nil, fault(ErrLimit, "frequency", frequency, fmt.Sprintf(
			"ka = %.3g needs as many degrees, and the limit is %d; lower it, or check the units of Radius", ka/slow, maxSeriesDegrees))
	}
	err := s.body.layering().checkPassive(ka, s.setting)
	if err != nil {
		return nil, nil, err
	}
	st.layout, err = s.expand(expansion{roundingDegreeLevel, gap, maxSeriesDegrees, (*wave).widest,
		func(*signal, float64) []spectralLine { return []spectralLine{{ka, 1}} }})
	if err != nil {
		return nil, nil, err
	}
	if err := checkSize("len(Incident)", len(s.waves), termValues*float64(st.channels), 0, "solve the waves in smaller Sums"); err != nil {
		return nil, nil, err
	}
	spectra := make([]complexMatrix, len(st.parts))
	for i, p := range st.parts {
		var weight complex128
		if spectra[i], weight, err = st.relativeSpectra(p, frequency); err != nil {
			return nil, nil, err
		}
		st.weights = append(st.weights, weight)
		for k := range spectra[i].Data {
			spectra[i].Data[k] *= weight * cmplx.Rect(1/s.unit, -st.omega*p.lead)
		}
	}
	return st, spectra, nil
}

// summed completes the state with its terms, for the spectra of its parts.
func (st *steadyState) summed(spectra []complexMatrix) *steadyState {
	st.terms = newSeriesTerms(nil, st.body, st.layout, []complex128{complex(0, st.omega*st.transit)}, spectra)
	return st
}

// relativeSpectra returns the Fourier transforms of a part's signals over that of the first
// pulse as it was given, if there is one, as the product of two factors. For a pulse the first
// factor is 1.
func (st *steadyState) relativeSpectra(p part, frequency float64) (spectra complexMatrix, weight complex128, err error) {
	one, weight := complexMatrixOf([]complex128{1}, 1, 1), 1
	if p.waveform.pressure != nil {
		if frequency == 0 {
			return one, 0, invalid("frequency", frequency, "a constant pressure has no steady potential; give a positive one, or leave out AsPressure")
		}
		weight = complex(0, 1/(st.exterior.Density*st.omega))
	}
	first := slices.IndexFunc(st.parts, func(p part) bool { return p.pulse != nil })
	if p.pulse != nil && samePulse(p.wave, st.parts[first].wave) {
		return one, weight, nil
	}
	if spectra, err = fourierTransform(p, frequency); err != nil || first < 0 {
		return spectra, 1, err
	}
	base, err := fourierTransform(st.parts[first], frequency)
	if err != nil {
		return spectra, 0, err
	}
	if pulse := st.parts[first].waveform.given().ladder[0]; cmplx.Abs(base.Data[0])*st.tolerance <= pulse.uncertainty()*pulse.length {
		return spectra, 0, fault(ErrAccuracy, "frequency", frequency,
			"the Sum's first pulse is too weak there to measure the other waves against; stay in its band, or give every wave the same Pulse")
	}
	if p.pulse != nil {
		return one, weight * spectra.Data[0] / base.Data[0], nil
	}
	return spectra, 1 / base.Data[0], nil
}

// samePulse reports whether two waves were given the same pulse. Functions cannot be compared, but
// their samples can.
func samePulse(a, b *wave) bool {
	return a == b || reflect.DeepEqual(a.pulse, b.pulse) || a.waveform.given().ladder[0].sameSamples(b.waveform.given().ladder[0])
}

// fourierTransform returns the transforms of a part's signals as they were given, by the trapezoidal
// rule, which is exact for a band-limited integrand.
func fourierTransform(of part, frequency float64) (complexMatrix, error) {
	if of.waveform.extend != nil {
		return complexMatrix{}, invalid(of.name+".Pulse.End", math.Inf(1),
			"an endless pulse has no spectrum to weigh the waves of a Sum by; give every wave the same Pulse, or solve them apart")
	}
	g, functions := of.waveform.given().ladder[0], of.signals()
	spectra, omega, band := newComplexMatrix(functions, 1), 2*math.Pi*frequency, g.cutoff(epsilon)
	if omega > band {
		return spectra, nil
	}
	step := math.Pi / band
	if err := checkSize("frequency", frequency, float64(functions)*g.length/step, 0, "shorten the pulses of the Sum"); err != nil {
		return spectra, err
	}
	rows := newMatrix(functions, int(g.length/step)+1).split()
	g.add(rows, 0, 1, func(j int) float64 { return float64(j) * step })
	for j := range rows[0] {
		turn := cmplx.Rect(step, -omega*(g.start+float64(j)*step))
		for i, row := range rows {
			spectra.Data[i] += scaleBy(row[j], turn)
		}
	}
	return spectra, nil
}

// sample is transient.sample, with two columns: the real and the imaginary part.
func (st *steadyState) sample(at shell, weights, out [][]float64) {
	s := st.terms.s[0]
	factor := cmplx.Rect(at.scale, -imag(s)*at.delay)
	if at.rate {
		factor *= s
	}
	sums := newComplexMatrix(len(out), 1)
	st.terms.sum(sums, 0, at, channelSum{weights: weights}, st.terms.layout, 0)
	for i, sum := range sums.Data {
		out[i][0] += real(factor * sum)
		out[i][1] += imag(factor * sum)
	}
}

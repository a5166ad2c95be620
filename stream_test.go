package tdmie_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// feed streams the waveform, then zeros, in blocks of the sizes that next
// chooses, and returns the outputs for the first steps instants.
func feed(st *tdmie.Stream, rows, steps int, waveform func(j int) float64, next func() int) (*mat.Dense, error) {
	in := make([]float64, steps+st.Latency())
	for j := range in {
		in[j] = waveform(j)
	}
	out := mat.NewDense(rows, len(in), nil)
	for from := 0; from < len(in); {
		to := min(from+next(), len(in))
		if err := st.Step(out.Slice(0, rows, from, to).(*mat.Dense), in[from:to]); err != nil {
			return nil, err
		}
		from = to
	}
	return mat.DenseCopyOf(out.Slice(0, rows, st.Latency(), len(in))), nil
}

func TestStreamMatchesMarch(t *testing.T) {
	recording := tdmie.Samples{Values: noise(40), Rate: 2}
	within, upstream := r3.Scale(0.6, aside), r3.Scale(-4, oblique)
	probes := append(tdmie.ModeProbes(2, -1),
		tdmie.SurfaceProbe(tdmie.VelocityX, up), tdmie.FarFieldProbe(aside), tdmie.ScatteredProbe(tdmie.VelocityZ, within),
		tdmie.TotalProbe(tdmie.Pressure, upstream), tdmie.ScatteredProbe(tdmie.Potential, r3.Scale(9, up)))
	for _, c := range []struct {
		kind string
		in   tdmie.Incident
		step float64
	}{
		{"penetrable", tdmie.PlaneWave{Direction: oblique, Pulse: unitPulse}, 0.05},
		{"rigid", tdmie.PointSource{Position: r3.Vec{X: 3, Y: 1, Z: 1}, Pulse: unitPulse}, 0.2},
		{"soft", tdmie.PlaneWave{Direction: oblique, Pulse: unitPulse}, 0.35},
		{"penetrable", tdmie.PlaneWave{Direction: oblique, Pulse: recording}, 0.5},
	} {
		p := struckBy(c.in)
		p.TimeStep = c.step
		s, steps := must(kinds[c.kind](p)), int(40/c.step)
		waveform := func(j int) float64 { g, _ := gaussian(unitPulse, float64(j)*c.step); return g }
		if c.step == 1/recording.Rate {
			waveform = func(j int) float64 { return append(recording.Values, 0)[min(j, len(recording.Values))] }
		}
		h := must(s.March(steps))
		want := mat.NewDense(len(probes), steps, nil)
		cs, ds := h.Mode(2, -1)
		for j := range steps {
			for i, v := range []float64{real(cs[j]), imag(cs[j]), real(ds[j]), imag(ds[j])} {
				want.Set(i, j, v)
			}
		}
		for i, row := range []*mat.Dense{
			must(h.Surface(tdmie.VelocityX, up)), must(h.FarField(aside)), must(h.Scattered(tdmie.VelocityZ, within)),
			must(h.Total(tdmie.Pressure, upstream)), must(h.Scattered(tdmie.Potential, r3.Scale(9, up))),
		} {
			want.SetRow(4+i, row.RawRowView(0))
		}
		st := must(s.Stream(probes...))
		t.Logf("%s at TimeStep %g: latency %d", c.kind, c.step, st.Latency())
		whole := must(feed(st, len(probes), steps, waveform, func() int { return 1 << 20 }))
		assertClose(t, want, whole, 1e-11, c.kind)

		random := rand.New(rand.NewPCG(1, 2))
		for _, next := range []func() int{func() int { return 1 }, func() int { return 1 + random.IntN(100) }} {
			assert.True(t, mat.Equal(whole, must(feed(must(s.Stream(probes...)), len(probes), steps, waveform, next))), "blocks must not matter")
		}
	}
}

// A tone near the edge of the band, held far longer than any pulse, settles to the phasor.
func TestStreamSettlesToMie(t *testing.T) {
	const frequency, steps = 0.9, 30000
	s := must(tdmie.NewRigid(unitParams()))
	got := must(feed(must(s.Stream(tdmie.FarFieldProbe(aside))), 1, steps, func(j int) float64 {
		t := float64(j) * s.TimeStep()
		return math.Erfc((300-t)/50) / 2 * math.Cos(2*math.Pi*frequency*t)
	}, func() int { return 512 }))
	f := must(must(s.Mie(frequency)).FarField(aside))
	for j := steps - 20; j < steps; j++ {
		sin, cos := math.Sincos(2 * math.Pi * frequency * float64(j) * s.TimeStep())
		assert.InDelta(t, real(f)*cos-imag(f)*sin, got.At(0, j), 1e-10)
	}
}

func TestStreamAllocatesNothing(t *testing.T) {
	p := struckBy(tdmie.PlaneWave{Direction: up, Pulse: tdmie.Samples{Values: noise(9), Rate: 1}})
	p.TimeStep = 1
	for in, p := range map[*[100]float64]tdmie.Params{(*[100]float64)(noise(100)): p, {}: unitParams()} {
		st := must(must(tdmie.NewPenetrable(p)).Stream(tdmie.TotalProbe(tdmie.Pressure, r3.Scale(2, aside))))
		out := mat.NewDense(1, len(in), nil)
		assert.Zero(t, testing.AllocsPerRun(50, func() { must(0, st.Step(out, in[:])) }))
	}
}

func TestStreamErrors(t *testing.T) {
	s, probe := must(tdmie.NewSoft(unitParams())), tdmie.FarFieldProbe(up)
	st, out := must(s.Stream(probe)), mat.NewDense(1, 1000, nil)
	assertNames(t, st.Step(nil, []float64{0}), tdmie.ErrInvalid, "dst")
	assertNames(t, st.Step(out, make([]float64, 1001)), tdmie.ErrInvalid, "dst")
	assertNames(t, st.Step(out, []float64{1, math.NaN()}), tdmie.ErrInvalid, "waveform[1]")
	require.NoError(t, st.Step(out, make([]float64, 1000)))
	assert.Zero(t, peak(out), "a refused block leaves no trace")

	assertNames(t, st.Step(out, noise(1000)), tdmie.ErrInvalid, "waveform")
	assertNames(t, st.Step(out, []float64{0}), tdmie.ErrInvalid, "waveform")

	assertNames(t, failure(s.Stream()), tdmie.ErrInvalid, "probes")
	assertNames(t, failure(s.Stream(probe, tdmie.Probe{})), tdmie.ErrInvalid, "probes[1]")
	assertNames(t, failure(s.Stream(tdmie.ScatteredProbe(tdmie.Potential, r3.Vec{X: 1e12}))), tdmie.ErrLimit, "len(probes)")
	coarse := unitParams()
	coarse.TimeStep = 1
	assertNames(t, failure(must(tdmie.NewSoft(coarse)).Stream(probe)), tdmie.ErrInvalid, "TimeStep")
	sum := struckBy(tdmie.Sum{coarse.Incident, coarse.Incident})
	assertNames(t, failure(must(tdmie.NewSoft(sum)).Stream(probe)), tdmie.ErrInvalid, "Incident")
}

// TestStreamSweep checks streams against Reference, over the range of media.
func TestStreamSweep(t *testing.T) {
	count, refused := max(*sweepCases, 12), 0
	for seed := *sweepFirst; seed < *sweepFirst+count; seed++ {
		d := dice{rand.New(rand.NewPCG(uint64(seed), 2))}
		kind, speed := []string{"soft", "rigid", "penetrable", "penetrable"}[d.IntN(4)], d.logUniform(0.05, 20)
		ka := d.logUniform(1e-3, 10*min(speed, 1))
		pulse := tdmie.Gaussian{Bandwidth: ka / (2 * math.Pi * 3.3), Center: ka / (2 * math.Pi * 3.3), Delay: 1}
		pulse.Delay += 1 / pulse.Bandwidth // so that the input starts from silence
		p := struckBy(tdmie.PlaneWave{Direction: oblique, Pulse: pulse})
		p.Interior, p.TimeStep = tdmie.Medium{Density: math.Pow(1e5, math.Pow(2*d.Float64()-1, 3)), Speed: speed}, d.logUniform(0.1, 2)/ka
		label := fmt.Sprintf("case %d: %s, ka %.2g, %.2g", seed, kind, ka, p.Interior)
		s, steps := must(kinds[kind](p)), int(20/(pulse.Bandwidth*p.TimeStep))
		waveform := func(j int) float64 { g, _ := gaussian(pulse, float64(j)*p.TimeStep); return g }
		h := must(s.Reference(steps))
		q, x := quantities[d.IntN(3)], r3.Scale(d.logUniform(0.3, 3), d.direction())
		st, err := s.Stream(tdmie.ScatteredProbe(q, x))
		var got *mat.Dense
		if err == nil {
			got, err = feed(st, 1, steps, waveform, func() int { return 100 })
		}
		if errors.Is(err, tdmie.ErrAccuracy) {
			refused++
			t.Logf("%s: refused: %v", label, err)
			continue
		}
		require.NoError(t, err, label)
		want := must(h.Scattered(q, x))
		scale := max(peak(want), peak(must(h.Incident(q, oblique)))/max(r3.Norm(x), 1))
		assert.Less(t, distance(want, got)/scale, 1e-10, label)
	}
	assert.LessOrEqual(t, refused, count/100)
}

// A tone outside the band is either refused, or too faint to show in the output.
func TestStreamGuardsItsBand(t *testing.T) {
	const steps, step = 3000, 0.05
	slow := tdmie.Gaussian{Bandwidth: 0.1, Delay: 5}
	p := struckBy(withPulse(slow))
	p.TimeStep = step
	s := must(tdmie.NewRigid(p))
	for _, frequency := range []float64{0.3, 0.4, 1.1, 0.35 / step} {
		tone := tdmie.Gaussian{Center: frequency, Bandwidth: 0.06}
		q := p
		q.Incident = withPulse(tone)
		for _, quantity := range quantities[:2] {
			want, extra := must(must(s.Reference(steps)).Surface(quantity, down)), must(must(must(tdmie.NewRigid(q)).Reference(steps)).Surface(quantity, down))
			accepted, refused := 0, 0
			for tone.Amplitude = 1e-14; refused == 0 && tone.Amplitude < 1; tone.Amplitude *= 3 {
				got, err := feed(must(s.Stream(tdmie.SurfaceProbe(quantity, down))), 1, steps,
					func(j int) float64 { return gaussians(slow, tone).value(float64(j) * step) }, func() int { return 500 })
				if err != nil {
					assertNames(t, err, tdmie.ErrInvalid, "waveform")
					assert.Greater(t, tone.Amplitude*peak(extra), 1e-12*peak(want), "refused for nothing")
					refused++
					continue
				}
				accepted++
				assertClose(t, plus(want, times(tone.Amplitude, extra)), got, 1e-10, fmt.Sprint(quantity, tone))
			}
			assert.Positive(t, accepted*refused)
		}
	}
}

// A tone that is held on a sharp resonance builds up rounding, until the stream must stop. Off the
// resonance it goes on, and settles to the phasor.
func TestStreamStopsBeforeItDrifts(t *testing.T) {
	const steps, dipole = 400_000, 2.0815759778181 / (2 * math.Pi) // where j₁′(ka) = 0
	p := struckBy(withPulse(tdmie.Gaussian{Center: 0.15, Bandwidth: 0.15}))
	p.Interior, p.TimeStep, p.Degrees, p.Tolerance = tdmie.Medium{Density: 1e-5, Speed: 1}, 0.2, 2, 2e-12
	hold := func(frequency float64) error {
		frequency = math.Round(frequency*p.TimeStep*(1<<30)) / (1 << 30) // so that the phase is exact
		return failure(feed(must(must(tdmie.NewPenetrable(p)).Stream(tdmie.SurfaceProbe(tdmie.Potential, up))), 1, steps, func(j int) float64 {
			_, cycle := math.Modf(frequency * float64(j))
			return math.Erfc(float64(700-j)/100) / 2 * math.Cos(2*math.Pi*cycle)
		}, func() int { return 4096 }))
	}
	assertNames(t, hold(dipole), tdmie.ErrAccuracy, "Tolerance")
	require.NoError(t, hold(0.8*dipole))

	p.Interior.Density, p.Tolerance = 1e-12, 0
	s := must(tdmie.NewPenetrable(p))
	assertNames(t, failure(s.Stream(tdmie.TotalProbe(tdmie.Potential, r3.Vec{}))), tdmie.ErrAccuracy, "Interior.Density")
	require.NoError(t, failure(s.Stream(tdmie.TotalProbe(tdmie.Potential, up))))
}

func TestStreamLatencyIsAsDocumented(t *testing.T) {
	noisy := struckBy(withPulse(tdmie.Samples{Values: noise(50), Rate: 10}))
	for top, p := range map[float64]tdmie.Params{6: noisy, 1.05: struckBy(withPulse(unitPulse))} {
		for name, kind := range kinds {
			st := must(must(kind(p)).Stream(tdmie.ScatteredProbe(tdmie.Pressure, r3.Scale(2, up))))
			assert.LessOrEqual(t, float64(st.Latency())*p.TimeStep*top, 80.0, name)
		}
	}
}

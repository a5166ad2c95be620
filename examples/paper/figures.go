package main

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
	"github.com/tdmie/tdmie/examples/internal/problem"
)

var (
	march     = (*tdmie.Solver).March
	reference = (*tdmie.Solver).Reference

	axisLabels    = map[tdmie.Quantity]string{tdmie.Potential: "φ (m²/s)", tdmie.RadialVelocity: "∂φ/∂n (m/s)"}
	equationNames = map[tdmie.Equations]string{tdmie.PaperEquations: "paper's equations", tdmie.CombinedField: "combined field"}
)

// asPublished returns the paper's problem with the paper's own settings.
func asPublished() tdmie.Params {
	p := problem.Params()
	p.Equations, p.Oversampling, p.HalfWidth, p.Degrees = tdmie.PaperEquations, 10, 5, 4
	return p
}

func scaled(factor float64, x []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(x)), factor, x)
}

// transient is Figs. 1, 3 and 5.
func transient(s problem.Sphere) (figure, error) {
	steps := 400
	if s.Name == "penetrable" {
		steps = 1500
	}
	h, published, err1 := s.AtPole(asPublished(), march, steps)
	_, truncated, err2 := s.AtPole(asPublished(), reference, steps)
	_, marched, err3 := s.AtPole(problem.Params(), march, steps)
	_, exact, err4 := s.AtPole(problem.Params(), reference, steps)
	if err := errors.Join(err1, err2, err3, err4); err != nil {
		return nil, err
	}
	t := scaled(1e6, h.Times())
	field := panel{title: s.Name + " sphere: transient at θ = 0", x: "time (µs)", y: axisLabels[s.Quantity], curves: []curve{
		{name: "Mie series", x: t, y: exact}, {name: "march, paper's settings", x: t, y: published, color: 1, dashed: true},
	}}
	if s.Name == "rigid" {
		incident, err := h.Incident(tdmie.Potential, r3.Scale(problem.Params().Radius, problem.Pole))
		if err != nil {
			return nil, err
		}
		field.curves = append(field.curves, curve{name: "incident wave", x: t, y: incident.RawRowView(0), color: 2})
	}
	misses := panel{title: "error", x: field.x, y: "|error| / peak", logY: true}
	for i, c := range []struct {
		name      string
		got, want []float64
	}{
		{"paper's settings, against all degrees", published, exact},
		{"paper's settings, against 4 degrees", published, truncated},
		{"default settings", marched, exact},
	} {
		miss := floats.SubTo(make([]float64, steps), c.got, c.want)
		x, y := envelope(t, scaled(1/floats.Max(exact), miss), steps/40)
		misses.curves = append(misses.curves, curve{name: c.name, x: x, y: y, color: i + 1})
	}
	return figure{field, misses}, nil
}

// envelope returns the largest magnitude in each run of samples, at its first instant.
func envelope(t, x []float64, run int) (at, peaks []float64) {
	for part := range slices.Chunk(x, run) {
		at, peaks = append(at, t[run*len(at)]), append(peaks, floats.Norm(part, math.Inf(1)))
	}
	return at, peaks
}

// transform returns the Fourier transform of samples from t = 0, per unit of their spacing.
func transform(x []float64, step, frequency float64) (sum complex128) {
	turn := cmplx.Rect(1, -2*math.Pi*frequency*step)
	for _, v := range slices.Backward(x) {
		sum = sum*turn + complex(v, 0)
	}
	return sum
}

// pulseOf returns the samples of the incident pulse, as it passes the centre.
func pulseOf(h *tdmie.History) ([]float64, error) {
	pulse, err := h.Incident(tdmie.Potential, r3.Vec{})
	if err != nil {
		return nil, err
	}
	return pulse.RawRowView(0), nil
}

// spectrum is Figs. 2, 4 and 6.
func spectrum(s problem.Sphere) (figure, error) {
	label := map[tdmie.Quantity]string{tdmie.Potential: "|φ| / |pulse|", tdmie.RadialVelocity: "|∂φ/∂n| / |pulse| (1/m)"}[s.Quantity]
	plot := panel{title: s.Name + " sphere: spectrum at θ = 0", x: "frequency (MHz)", y: label}
	for i, p := range []tdmie.Params{problem.Params(), asPublished()} {
		h, x, err1 := s.AtPole(p, march, 100_000) // long enough for the ringing in this band to die
		solver, err2 := s.New(p)
		if err := errors.Join(err1, err2); err != nil {
			return nil, err
		}
		pulse, err := pulseOf(h)
		if err != nil {
			return nil, err
		}
		exact := curve{name: []string{"Mie series", "Mie series, 4 degrees"}[i], color: 2 * i}
		marched := curve{name: []string{"march, default settings", "march, paper's settings"}[i], color: 3 - 2*i, dashed: true}
		for _, mhz := range floats.Span(make([]float64, 1201), 5, 35) {
			phasor, err := solver.Mie(mhz * 1e6)
			if err != nil {
				return nil, err
			}
			value, err := phasor.Surface(s.Quantity, problem.Pole)
			if err != nil {
				return nil, err
			}
			exact.add(mhz, cmplx.Abs(value[0]))
			marched.add(mhz, cmplx.Abs(transform(x, solver.TimeStep(), mhz*1e6)/transform(pulse[:500], solver.TimeStep(), mhz*1e6)))
		}
		plot.curves = append(plot.curves, exact, marched)
	}
	return figure{plot}, nil
}

// modeError returns the relative L2 error of one degree's spectrum from 5 to 35 MHz.
func modeError(s problem.Sphere, p tdmie.Params, degree int) (float64, error) {
	p.Degrees = degree + 1
	solver, err := s.New(p)
	if err != nil {
		return 0, err
	}
	h, err := solver.March(900)
	if err != nil {
		return 0, err
	}
	pulse, err := pulseOf(h)
	if err != nil {
		return 0, err
	}
	c, d := h.Mode(degree, 0)
	mode := make([]float64, len(c))
	for j := range mode {
		mode[j] = real(c[j] + d[j]) // one of the two vanishes
	}
	var miss, size float64
	for f := 5e6; f <= 35e6; f += 1e6 {
		phasor, err := solver.Mie(f)
		if err != nil {
			return 0, err
		}
		c, d := phasor.Mode(degree, 0)
		want := (c + d) * transform(pulse, solver.TimeStep(), f)
		miss, size = math.Hypot(miss, cmplx.Abs(transform(mode, solver.TimeStep(), f)-want)), math.Hypot(size, cmplx.Abs(want))
	}
	return miss / size, nil
}

// convergence plots the error of some degrees as one setting varies. Settings
// that March refuses as unstable leave no point.
func convergence(base panel, degrees []int, values []float64, set func(*tdmie.Params, float64)) (f figure, err error) {
	base.y, base.logY = "relative L2 error of the spectrum", true
	for _, s := range problem.Spheres[:2] {
		plot := base
		plot.title = s.Name + " sphere: " + base.title
		for _, equations := range []tdmie.Equations{tdmie.PaperEquations, tdmie.CombinedField} {
			for i, degree := range degrees {
				c := curve{name: fmt.Sprintf("%s, n = %d", equationNames[equations], degree), color: i + 1, dashed: equations == tdmie.PaperEquations, marked: true}
				for _, x := range values {
					p := problem.Params()
					p.Equations = equations
					set(&p, x)
					if miss, err := modeError(s, p, degree); err == nil {
						c.add(x, miss)
					} else if !errors.Is(err, tdmie.ErrAccuracy) {
						return nil, err
					}
				}
				plot.curves = append(plot.curves, c)
			}
		}
		f = append(f, plot)
	}
	return f, nil
}

// againstOversampling is Fig. 7.
func againstOversampling() (figure, error) {
	values := []float64{4, 5, 7, 10, 14, 20, 28, 40, 56, 80}
	return convergence(panel{title: "error against oversampling", x: "oversampling χ", logX: true, ticks: values},
		[]int{0, 4, 8}, values, func(p *tdmie.Params, x float64) { p.Oversampling = x })
}

// againstHalfWidth is Fig. 8.
func againstHalfWidth() (figure, error) {
	values := floats.Span(make([]float64, 10), 1, 10)
	return convergence(panel{title: "error against half-width", x: "half-width p (steps)", ticks: values},
		[]int{0, 4}, values, func(p *tdmie.Params, x float64) { p.HalfWidth = int(x) })
}

// lateTime is Fig. 9.
func lateTime() (f figure, err error) {
	for i, p := range []tdmie.Params{asPublished(), problem.Params()} {
		plot := panel{
			title: []string{"200,000 steps: paper's settings, 4 degrees", "200,000 steps: default settings, all degrees"}[i],
			x:     "time (µs)", y: "envelope at θ = 0 / peak", logY: true,
		}
		for k, s := range problem.Spheres {
			h, x, err := s.AtPole(p, march, 200_000)
			if err != nil {
				return nil, err
			}
			t, y := envelope(scaled(1e6, h.Times()), scaled(1/floats.Norm(x, math.Inf(1)), x), 500)
			plot.curves = append(plot.curves, curve{name: s.Name, x: t, y: y, color: k + 1})
		}
		f = append(f, plot)
	}
	return f, nil
}

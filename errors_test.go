package tdmie_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

func failure[T any](_ T, err error) error { return err }

func assertNames(t *testing.T, err, kind error, field string) {
	t.Helper()
	var e *tdmie.Error
	if assert.ErrorAs(t, err, &e, field) {
		assert.ErrorIs(t, err, kind, field)
		assert.Equal(t, field, e.Field, err)
		assert.NotEmpty(t, e.Value)
		assert.NotEmpty(t, e.Advice)
	}
}

func withPulse(p tdmie.Pulse) tdmie.Incident { return tdmie.PlaneWave{Direction: up, Pulse: p} }

func TestBadNumbersAreNamed(t *testing.T) {
	notFinite := []float64{math.NaN(), math.Inf(1), math.Inf(-1)}
	negative := append([]float64{-1}, notFinite...)
	notPositive := append([]float64{0}, negative...)
	type params = tdmie.Params
	for field, c := range map[string]struct {
		bad []float64
		set func(*params, float64)
	}{
		"Radius":           {notPositive, func(p *params, v float64) { p.Radius = v }},
		"Exterior.Density": {notPositive, func(p *params, v float64) { p.Exterior.Density = v }},
		"Exterior.Speed":   {notPositive, func(p *params, v float64) { p.Exterior.Speed = v }},
		"Interior.Density": {notPositive, func(p *params, v float64) { p.Interior.Density = v }},
		"Interior.Speed":   {notPositive, func(p *params, v float64) { p.Interior.Speed = v }},
		"TimeStep":         {negative, func(p *params, v float64) { p.TimeStep = v }},
		"Tolerance":        {append(negative, 1), func(p *params, v float64) { p.Tolerance = v }},
		"Oversampling":     {append(negative, 1), func(p *params, v float64) { p.Oversampling = v }},
		"Degrees":          {[]float64{-1}, func(p *params, v float64) { p.Degrees = int(v) }},
		"HalfWidth":        {[]float64{-1}, func(p *params, v float64) { p.HalfWidth = int(v) }},
		"Workers":          {[]float64{-1}, func(p *params, v float64) { p.Workers = int(v) }},
		"Equations":        {[]float64{-1, 2}, func(p *params, v float64) { p.Equations = tdmie.Equations(v) }},
		"Incident.Direction": {append(notFinite, 0), func(p *params, v float64) {
			p.Incident = tdmie.PlaneWave{Direction: r3.Vec{Y: v}, Pulse: unitPulse}
		}},
		"Incident[1].Position": {notPositive, func(p *params, v float64) {
			p.Incident = tdmie.Sum{p.Incident, tdmie.PointSource{Position: r3.Vec{Y: v}, Pulse: unitPulse}}
		}},
		"Incident.Pulse.Bandwidth": {notPositive, func(p *params, v float64) { p.Incident = withPulse(tdmie.Gaussian{Bandwidth: v}) }},
		"Incident.Pulse.Center":    {negative, func(p *params, v float64) { p.Incident = withPulse(tdmie.Gaussian{Bandwidth: 1, Center: v}) }},
		"Incident.Pulse.Amplitude": {notFinite, func(p *params, v float64) { p.Incident = withPulse(tdmie.Gaussian{Bandwidth: 1, Amplitude: v}) }},
		"Incident.Pulse.Delay":     {notFinite, func(p *params, v float64) { p.Incident = withPulse(tdmie.Gaussian{Bandwidth: 1, Delay: v}) }},
		"Incident.Pulse.Phase":     {notFinite, func(p *params, v float64) { p.Incident = withPulse(tdmie.Gaussian{Bandwidth: 1, Phase: v}) }},
		"Incident.Pulse.Rate":      {notPositive, func(p *params, v float64) { p.Incident = withPulse(tdmie.Samples{Values: noise(3), Rate: v}) }},
		"Incident.Pulse.Values[1]": {notFinite, func(p *params, v float64) { p.Incident = withPulse(tdmie.Samples{Values: []float64{0, v}, Rate: 1}) }},
		"Incident.Pulse.End":       {notPositive, func(p *params, v float64) { p.Incident = withPulse(tdmie.Func{F: math.Sin, End: v, MaxFrequency: 1}) }},
	} {
		for _, v := range c.bad {
			p := unitParams()
			c.set(&p, v)
			assertNames(t, failure(tdmie.NewPenetrable(p)), tdmie.ErrInvalid, field)
		}
	}
}

func TestMissingPartsAreNamed(t *testing.T) {
	for _, c := range []struct {
		field string
		in    tdmie.Incident
	}{
		{"Incident", nil},
		{"Incident", (*tdmie.PlaneWave)(nil)},
		{"Incident", tdmie.Sum{}},
		{"Incident[0]", tdmie.Sum{nil}},
		{"Incident.Field", tdmie.Wave{}},
		{"Incident.Pulse", withPulse(nil)},
		{"Incident.Pulse", withPulse((*tdmie.Gaussian)(nil))},
		{"Incident.Pulse.F", withPulse(tdmie.Func{})},
		{"Incident.Pulse.Values", withPulse(tdmie.Samples{Rate: 1})},
	} {
		assertNames(t, failure(tdmie.NewRigid(struckBy(c.in))), tdmie.ErrInvalid, c.field)
	}
	endless := tdmie.Sum{nil}
	endless[0] = endless
	assertNames(t, failure(tdmie.NewRigid(struckBy(endless))), tdmie.ErrLimit, "Incident")
}

func TestBadArgumentsAreNamed(t *testing.T) {
	source := r3.Vec{X: 2}
	s := must(tdmie.NewSoft(struckBy(tdmie.PointSource{Position: source, Pulse: unitPulse})))
	h, p, nan := must(s.March(100)), must(s.Mie(1)), r3.Vec{X: math.NaN()}
	for field, errs := range map[string][]error{
		"steps":         {failure(s.March(0)), failure(s.Reference(-1)), failure(s.Check(0))},
		"frequency":     {failure(s.Mie(-1)), failure(s.Mie(math.NaN()))},
		"times":         {failure(h.At()), failure(s.Apply(tdmie.SingleLayer, 0, unitPulse))},
		"times[1]":      {failure(h.At(0, math.NaN())), failure(h.At(0, 9.91))},
		"directions":    {failure(h.Surface(tdmie.Potential))},
		"directions[1]": {failure(h.Surface(tdmie.Potential, up, r3.Vec{})), failure(h.FarField(up, nan))},
		"direction":     {failure(p.FarField(r3.Vec{}))},
		"points[0]":     {failure(h.Total(tdmie.Potential, nan)), failure(p.Scattered(tdmie.Potential, r3.Vec{X: math.Inf(1)}))},
		"points":        {failure(h.Total(tdmie.Potential, source)), failure(p.Incident(tdmie.Pressure, source))},
		"quantity":      {failure(h.Surface(-1, up)), failure(p.Total(6, up))},
		"Incident":      {failure(p.TargetStrength())},
		"operator":      {failure(s.Apply(4, 0, unitPulse, 0))},
		"n":             {failure(s.Apply(tdmie.SingleLayer, -1, unitPulse, 0))},
		"layer":         {failure(h.Density(tdmie.Hypersingular, up))},
	} {
		for _, err := range errs {
			assertNames(t, err, tdmie.ErrInvalid, field)
		}
	}
}

func TestLimits(t *testing.T) {
	for name, c := range map[string]struct {
		change      func(*tdmie.Params)
		steps       int
		field, says string
	}{
		"endless":           {func(*tdmie.Params) {}, math.MaxInt, "steps", "Stream"},
		"µm for metres":     {func(p *tdmie.Params) { p.Radius = 10 }, 500, "Radius", "units"},
		"seconds for ns":    {func(p *tdmie.Params) { p.TimeStep = 1 }, 500, "steps", "TimeStep"},
		"hours early":       {func(p *tdmie.Params) { p.Incident = withPulse(tdmie.Gaussian{Bandwidth: 15e6, Delay: -7200}) }, 500, "Incident", "Delay"},
		"two seconds early": {func(p *tdmie.Params) { p.Incident = withPulse(tdmie.Gaussian{Bandwidth: 15e6, Delay: -2}) }, 500, "steps", "Delay"},
		"hours late": {func(p *tdmie.Params) {
			p.Incident, p.TimeStep = withPulse(tdmie.Gaussian{Bandwidth: 15e6, Delay: 7200}), 20
		}, 500, "Incident", "Delay"},
	} {
		p := paperParams()
		c.change(&p)
		for _, method := range methods {
			_, err := method.solve(must(tdmie.NewPenetrable(p)), c.steps)
			assertNames(t, err, tdmie.ErrLimit, c.field)
			assert.ErrorContains(t, err, c.says, name)
		}
	}
	s := must(tdmie.NewSoft(unitParams()))
	assertNames(t, failure(s.Mie(1e12)), tdmie.ErrLimit, "frequency")
	assertNames(t, failure(must(s.Reference(100_000)).Surface(tdmie.Potential, slices.Repeat([]r3.Vec{up}, 100_000)...)), tdmie.ErrLimit, "len(directions)")

	tight := unitParams()
	tight.Tolerance = 1e-13
	assertNames(t, failure(must(tdmie.NewSoft(tight)).March(10)), tdmie.ErrAccuracy, "Tolerance")
}

func TestFailingCallbacks(t *testing.T) {
	for _, bad := range []func() float64{math.NaN, func() float64 { panic("boom") }} {
		pulse := tdmie.Func{F: func(float64) float64 { return bad() }, End: 10, MaxFrequency: 1}
		assertNames(t, failure(tdmie.NewSoft(struckBy(withPulse(pulse)))), tdmie.ErrCallback, "Incident.Pulse.F")

		// This wave fails only beyond a given radius.
		wave := func(radius float64) tdmie.Params {
			w := planeAsWave(unitPulse, 1)
			field := w.Field
			w.Field = func(x r3.Vec, t float64) (float64, r3.Vec) {
				if r3.Norm(x) > radius {
					return bad(), r3.Vec{}
				}
				return field(x, t)
			}
			return struckBy(w)
		}
		assertNames(t, failure(tdmie.NewSoft(wave(0))), tdmie.ErrCallback, "Incident.Field")
		h := must(must(tdmie.NewSoft(wave(2))).Reference(10))
		assertNames(t, failure(h.Total(tdmie.Pressure, up, r3.Vec{X: 3})), tdmie.ErrCallback, "Incident.Field")
	}
	p := unitParams()
	p.Workers, p.Progress = 4, func(float64) { panic("boom") }
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		assertNames(t, failure(solve(must(tdmie.NewSoft(p)), 300)), tdmie.ErrCallback, "Progress")
	})
}

func TestProgressAndCancellation(t *testing.T) {
	for _, solve := range []func(*tdmie.Solver, context.Context, int) (*tdmie.History, error){
		(*tdmie.Solver).MarchContext, (*tdmie.Solver).ReferenceContext,
	} {
		var reports []float64
		p := unitParams()
		p.Progress = func(done float64) { reports = append(reports, done) }
		ctx, cancel := context.WithCancel(t.Context())
		h := must(solve(must(tdmie.NewRigid(p)), ctx, 3000))
		assert.Greater(t, len(reports), 10)
		assert.IsNonDecreasing(t, reports)
		assert.Equal(t, len(reports)-1, slices.Index(reports, 1))

		cancel()
		require.NoError(t, failure(h.FarField(up)), "a History outlives the context of its run")
		require.ErrorIs(t, failure(h.WithContext(ctx).FarField(up)), context.Canceled)

		ctx, cancel = context.WithCancel(t.Context())
		last := 0.0
		p.Progress = func(done float64) { last = done; cancel() }
		_, err := solve(must(tdmie.NewRigid(p)), ctx, 30_000)
		assert.True(t, errors.Is(err, context.Canceled), err)
		assert.Less(t, last, 0.5)
	}
}

package tdmie_test

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"sync/atomic"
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
		"Incident.Pulse.End":       {[]float64{0, -1, math.NaN(), math.Inf(-1)}, func(p *params, v float64) { p.Incident = withPulse(tdmie.Func{F: math.Sin, End: v, MaxFrequency: 1}) }},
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
		{"Incident[1].Pulse", tdmie.Sum{withPulse(unitPulse), withPulse(nil)}},
		{"Incident.Pulse", withPulse(tdmie.AsPressure(nil))},
		{"Incident.Pulse", withPulse(tdmie.LowPass(nil, 1))},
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
		h := must(solve(must(tdmie.NewPenetrable(p)), ctx, 6000))
		assert.Greater(t, len(reports), 10)
		assert.IsNonDecreasing(t, reports)
		assert.Equal(t, len(reports)-1, slices.Index(reports, 1))

		cancel()
		require.NoError(t, failure(h.FarField(up)), "a History outlives the context of its run")
		require.ErrorIs(t, failure(h.WithContext(ctx).FarField(up)), context.Canceled)

		ctx, cancel = context.WithCancel(t.Context())
		last := 0.0
		p.Progress = func(done float64) { last = done; cancel() }
		_, err := solve(must(tdmie.NewPenetrable(p)), ctx, 30_000)
		assert.True(t, errors.Is(err, context.Canceled), err)
		assert.Less(t, last, 0.5)
	}
}

func TestZeroValuesAreErrors(t *testing.T) {
	for _, s := range []*tdmie.Solver{{}, nil} {
		for _, err := range []error{
			failure(s.March(1)), failure(s.Reference(1)), failure(s.Mie(1)), failure(s.Check(1)),
			failure(s.Stream(tdmie.FarFieldProbe(up))), failure(s.Apply(tdmie.SingleLayer, 0, unitPulse, 1)),
		} {
			assertNames(t, err, tdmie.ErrInvalid, "Solver")
		}
		assert.Zero(t, s.TimeStep())
	}
	for _, h := range []*tdmie.History{{}, nil} {
		for _, err := range []error{
			failure(h.At(0)), failure(h.Surface(tdmie.Potential, up)), failure(h.Retarded().Total(tdmie.Pressure, up)),
			failure(h.WithContext(t.Context()).FarField(up)), failure(h.Density(tdmie.SingleLayer, up)),
		} {
			assertNames(t, err, tdmie.ErrInvalid, "History")
		}
		c, d := h.Mode(0, 0)
		assert.Zero(t, len(c)+len(d)+len(h.Times())+h.Degrees())
	}
	for _, p := range []*tdmie.Phasor{{}, nil} {
		for _, err := range []error{failure(p.Total(tdmie.Potential, up)), failure(p.FarField(up)), failure(p.TargetStrength())} {
			assertNames(t, err, tdmie.ErrInvalid, "Phasor")
		}
		c, _ := p.Mode(0, 0)
		assert.True(t, math.IsNaN(real(c)))
	}
	assertNames(t, new(tdmie.Stream).Step(nil, []float64{1}), tdmie.ErrInvalid, "Stream")

	type labelled struct{ tdmie.Pulse }
	type pointing struct{ *tdmie.PlaneWave }
	assertNames(t, failure(tdmie.NewSoft(struckBy(withPulse(labelled{})))), tdmie.ErrInvalid, "Incident.Pulse")
	assertNames(t, failure(tdmie.NewSoft(struckBy(pointing{}))), tdmie.ErrInvalid, "Incident")
	s := must(tdmie.NewSoft(struckBy(withPulse(labelled{unitPulse}))))
	var none context.Context
	assertNames(t, failure(s.MarchContext(none, 1)), tdmie.ErrInvalid, "ctx")
	assertNames(t, failure(must(s.March(1)).WithContext(none).FarField(up)), tdmie.ErrInvalid, "ctx")
}

// t.Fatal ends its goroutine. On the caller's own, nothing returns; on a worker, the run must fail.
func TestProgressThatEndsItsGoroutine(t *testing.T) {
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		returned := 0
		for call := range 40 {
			p, calls := sized(120, 40, 100), 0
			p.Workers, p.Progress = 8, func(float64) {
				if calls++; calls > call/4 {
					runtime.Goexit()
				}
				runtime.Gosched()
			}
			done := make(chan bool)
			go func() {
				defer close(done)
				assertNames(t, failure(solve(must(tdmie.NewRigid(p)), 100)), tdmie.ErrCallback, "Progress")
				returned++
			}()
			<-done
		}
		t.Logf("%d of 40 runs returned", returned)
	})
}

// A patientContext is done after it has been asked so many times.
type patientContext struct {
	context.Context
	left atomic.Int64
}

func (c *patientContext) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// Long work asks often whether to stop, and stops at once.
func TestCancellationIsHeededThroughout(t *testing.T) {
	var sources tdmie.Sum
	for _, direction := range randomDirections(100) {
		sources = append(sources, tdmie.PointSource{Position: r3.Scale(3, direction), Pulse: unitPulse})
	}
	p := struckBy(sources)
	p.Workers = 1
	many, long := must(tdmie.NewRigid(p)), must(must(tdmie.NewRigid(struckBy(withPulse(tdmie.AsPressure(tdmie.Gaussian{Bandwidth: 0.3}))))).March(2_000_000))
	for name, run := range map[string]func(context.Context) error{
		"sources":   func(ctx context.Context) error { return failure(many.MarchContext(ctx, 300)) },
		"one point": func(ctx context.Context) error { return failure(long.WithContext(ctx).Incident(tdmie.Pressure, up)) },
		"one row":   func(ctx context.Context) error { return failure(long.WithContext(ctx).Scattered(tdmie.Pressure, up)) },
	} {
		for _, patience := range []int64{1, 50, 400} {
			ctx := &patientContext{Context: t.Context()}
			ctx.left.Store(patience)
			require.ErrorIs(t, run(ctx), context.Canceled, name)
			assert.Greater(t, ctx.left.Load(), int64(-20), name)
		}
	}
}

// allocated returns the bytes that a call allocates.
func allocated(call func()) float64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	call()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}

func TestModeHoldsLittleButItsResult(t *testing.T) {
	const steps = 1 << 23
	h := must(must(tdmie.NewSoft(unitParams())).March(steps))
	assert.Less(t, allocated(func() { h.Mode(0, 0) }), 2.5*32*steps)
	assert.Less(t, allocated(func() { must(must(tdmie.NewSoft(unitParams())).March(10_000_000)) }), 1e7, "the tail and the instants take no memory")
}

func TestAdviceFitsTheCall(t *testing.T) {
	near := func(distance, tolerance float64, degrees int) *tdmie.Solver {
		p := struckBy(tdmie.PointSource{Position: r3.Scale(distance, up), Pulse: unitPulse})
		p.Tolerance, p.Degrees = tolerance, degrees
		return must(tdmie.NewRigid(p))
	}
	err := failure(near(1.001, 0, 0).Mie(1))
	assertNames(t, err, tdmie.ErrLimit, "Incident.Position")
	assert.NotContains(t, err.Error(), "Tolerance", "Mie ignores it")
	assert.ErrorContains(t, err, "Degrees")
	require.NoError(t, failure(near(1.001, 0, 100).Mie(1)))

	assert.ErrorContains(t, failure(near(1.001, 0, 0).Reference(1)), "loosen Tolerance")
	require.NoError(t, failure(near(1.001, 1e-3, 0).Reference(1)))
	assert.NotContains(t, failure(near(1.0001, 0, 0).Reference(1)).Error(), "Tolerance")
}

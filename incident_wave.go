package tdmie

import "gonum.org/v1/gonum/spatial/r3"

// A Wave is any solution of the exterior medium's wave equation that has no
// source on or in the sphere, such as a focused beam. The constructor projects
// it on the spherical harmonics, and returns an error unless it is such a
// solution, with the band and the duration declared, to within Tolerance.
//
// It costs one series for each mode, where a PlaneWave or a PointSource costs
// one for each degree.
type Wave struct {
	// Field returns the potential and its gradient. The constructor calls it on
	// the surface, also before Start and after End to see that the wave is not there.
	// Total, Incident and Scattered inside the sphere call it at their points. None
	// starts a goroutine to do so. It must always give the same answer.
	Field func(x r3.Vec, t float64) (potential float64, gradient r3.Vec)
	// Start and End enclose the time for which the wave is on the sphere.
	Start, End float64
	// MaxFrequency bounds the main content, as for a [Func].
	MaxFrequency float64
}

func (in Wave) appendTo(waves []*wave, field string, t target) ([]*wave, error) {
	if in.Field == nil {
		return nil, invalid(field+".Field", "nil", "give the function")
	}
	m := &modalSource{setting: t.setting, declaration: declaration{field, in.Start, in.End, in.MaxFrequency}, call: in.Field}
	if err := m.declaration.check(); err != nil {
		return nil, err
	}
	if err := guard(field+".Field", m.project); err != nil {
		return nil, err
	}
	recurs, err := m.scanOutside()
	if err != nil {
		return nil, err
	}
	return append(waves, &wave{
		source: m, name: field, coupling: coupling{kind: modalCoupling}, waveform: m.waveform, peaks: m.measured, recurs: recurs,
	}), nil
}

package tdmie

import "gonum.org/v1/gonum/floats"

// fields returns the channels of each of a shell's components.
func (t *seriesTerms) fields(memory *scratch, at shell) (fields [2]complexMatrix) {
	var inner complexMatrix
	if at.region == inside {
		inner = t.inward(memory, at)
	}
	for k, of := range at.component.parts() {
		if at.component = of; at.region == inside {
			fields[k] = t.product(memory, inner.slice(k*t.degrees, t.degrees), t.traces[traceC])
		} else {
			fields[k] = t.field(memory, at)
		}
	}
	return fields
}

// field returns the channels of one component that is not inside, or an empty matrix if they vanish.
func (t *seriesTerms) field(memory *scratch, at shell) complexMatrix {
	switch {
	case at.region == outside:
		trace, inverse := t.outgoing()
		factor := memory.complexMatrix(t.degrees, len(t.s))
		outgoingWaves(factor, inverse, t.s, 1/at.radius, at.component == radial)
		if at.component == tangential {
			floats.Scale(1/at.radius, reals(factor.Data))
		}
		return t.product(memory, factor, trace)
	case at.region != surface:
		trace, _ := t.outgoing()
		return t.product(memory, t.density(memory, at.region), trace)
	case at.component == radial:
		return t.traces[traceD]
	}
	return t.traces[traceC]
}

// density returns the reciprocal of a layer potential's outer trace, which is
// V = 1/(wₙ + uₙ) or ½ + K = (wₙ + n)/(wₙ + uₙ).
func (t *seriesTerms) density(memory *scratch, layer region) complexMatrix {
	out, _, w := besselRatios(memory, t.degrees, t.s)
	for k, v := range w.Data {
		if out.Data[k] += v; layer == doubleDensity {
			out.Data[k] *= reciprocal(v + complex(float64(k/len(t.s)), 0))
		}
	}
	return out
}

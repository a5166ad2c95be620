package tdmie

import "gonum.org/v1/gonum/floats"

// A scheme is one degree's equations, discretised and ready to march.
type scheme struct {
	unknowns   []trace
	weights    []filter // by equation: from the forcing to its right-hand side
	recurrence *recurrence
	readouts   []readout
	// unbounded says that the taps have errors of their own, which only a second march can show.
	unbounded bool
	// uncertainty is the error in each filter's response, by equation and unknown. It is
	// empty in a study, which promises nothing.
	uncertainty matrix
}

// A readout is a trace that is a filter on an unknown, and takes that one's place if it is the same.
type readout struct {
	on      trace
	unknown int
	filter  filter
}

// A discretiser makes the schemes of one march, for one goroutine. The scheme of degree n
// keeps its memory in the scratch, and may have a relative error of target.
type discretiser func(memory *scratch, n int, target float64) (*scheme, error)

// byElimination returns what makes the default march's discretisers, which share its rules.
func byElimination(basis *marchBasis, b retardedBody, degrees int, step float64) func() discretiser {
	media := map[float64]*collocation{1: basis.collocation(degrees, step)} // by speed
	_, equations := b.conditions(0)
	for _, e := range equations {
		if media[e.speed] == nil {
			media[e.speed] = basis.collocation(degrees, step*e.speed)
		}
	}
	return func() discretiser {
		generators := map[float64]tapGenerator{}
		for speed, c := range media {
			generators[speed] = c.generator()
		}
		return func(memory *scratch, n int, target float64) (*scheme, error) {
			unknowns, equations := b.conditions(n)
			z := newSystem(len(unknowns))
			for i, e := range append([]equation{exteriorEquation(n, CombinedField)}, equations...) {
				for k, on := range unknowns {
					z[i][k] = generators[e.speed].taps(memory, e.on[on], n, target)
				}
			}
			return eliminatedScheme(memory, unknowns, eliminate(memory, z, target), target), nil
		}
	}
}

func eliminatedScheme(memory *scratch, unknowns []trace, e elimination, target float64) *scheme {
	s := &scheme{unknowns: unknowns, uncertainty: memory.matrix(len(unknowns), len(unknowns))}
	causal := e.causal.mapped(func(f filter) filter { return f.significant(target) })
	for i, row := range causal {
		s.weights = append(s.weights, e.weights[i][0])
		for k, f := range row {
			s.uncertainty.row(i)[k] = (tapRounding+target)*floats.Norm(f.coef, 2) + floats.Norm(e.leftover[i][k].coef, 1)
		}
	}
	s.recurrence = newRecurrence(memory, causal)
	return s
}

// eliminationTarget returns the relative error that a degree can afford over so many steps, if
// its forcing has this weight beside the incident wave. That is rounding, in absolute terms. But
// the error must stay too small to make a resonance grow.
func eliminationTarget(weight, steps float64) float64 {
	return min(epsilon/min(weight, 1), 1e-6, 1e-3/steps)
}

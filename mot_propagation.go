package tdmie

// shellFilters returns the function that gives a degree's filter from a trace to a shell, on
// histories with the given step. It lends each filter until its next call for that trace.
// exterior is the rule for the radius 1, and split says whether degree 0 holds traceRate.
// A shell inside needs a retardedBody.
func shellFilters(b body, at shell, degrees int, step float64, exterior func() *propagationRule, split bool) func(n int, on trace) filter {
	var g *propagator
	switch at.region {
	case surface:
		wanted, same := traceC, identityFilter()
		if at.component == radial {
			wanted = traceD
		}
		return func(_ int, on trace) filter {
			if on == wanted {
				return same
			}
			return filter{}
		}
	case outside:
		g = exterior().propagator(1/at.radius, exteriorIntegrands(1/at.radius, at.component))
	default:
		formula, speed := b.(retardedBody).transmission(at, split)
		orders := 3
		if at.component == scalar {
			orders = 2
		}
		g = newPropagationRule(degrees, at.radius, step*speed, orders).propagator(at.radius, formula)
	}
	return func(n int, on trace) filter {
		if on == traceIncoming {
			return filter{}
		}
		return g.taps(n, int(on))
	}
}

// crossingSteps returns the steps that sound takes to cross the sphere in its slowest medium.
func crossingSteps(b body, step float64) float64 {
	slow, _ := b.speeds()
	return 2 / (slow * step)
}

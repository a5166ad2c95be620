package tdmie

import (
	"cmp"
	"math"
	"slices"
)

// sumSeries solves a problem by the Mie series.
func sumSeries(workers workerPool, p *problem, progress *progressMeter) (transient, error) {
	if worthCutting(p) {
		return newBriefSeries(workers, p, func(d contourDesign) contourDesign { return d }, progress)
	}
	return sumAlong(workers, p, designContour(p, ringing(p)), progress)
}

// sumDensities is sumSeries for the densities, which may ring throughout the window.
func sumDensities(workers workerPool, p *problem, progress *progressMeter) (transient, error) {
	return sumAlong(workers, p, designContour(p, 2*p.cutoff(mainContent)*p.duration()), progress)
}

func sumAlong(workers workerPool, p *problem, d contourDesign, progress *progressMeter) (transient, error) {
	if p.members != nil {
		return newClusterSeries(workers, p, d, progress)
	}
	return newSeriesTransient(workers, p, d, progress)
}

// sumSteadyStates solves each sphere of a scene at a frequency; see newSteadyState.
func sumSteadyStates(workers workerPool, s *scene, frequency, gap float64) ([]*steadyState, error) {
	if s.spheres == nil {
		st, spectra, err := newSteadyState(s, frequency, gap)
		if err != nil {
			return nil, err
		}
		return []*steadyState{st.summed(spectra)}, nil
	}
	ka := 2 * math.Pi * frequency * s.transit
	var states []*steadyState
	var layouts []layout
	var degrees []int
	var incident [][]complexMatrix
	for i, one := range s.spheres {
		st, spectra, err := newSteadyState(one, frequency, gap)
		if err != nil {
			return nil, err
		}
		count, err := s.coupledDegrees(i, st.degrees, roundingDegreeLevel, []spectralLine{{st.omega * one.transit, 1}})
		if err != nil {
			return nil, err
		}
		states, layouts, degrees, incident = append(states, st), append(layouts, st.layout), append(degrees, count), append(incident, spectra)
	}
	coupling := newSeriesCoupling(s, layouts, degrees, ka, epsilon)
	need := coupling.cost(1, 1)
	if err := cmp.Or(checkSize("len(spheres)", len(states), need.held+need.scratch, need.work, "use fewer, widen their gaps, or set Degrees"), workers.ctx.Err()); err != nil {
		return nil, err
	}
	excitations := make([]complexMatrix, len(states))
	for i, st := range states {
		excitations[i] = coupling.excitation(nil, i, []complex128{complex(0, st.omega*st.transit)}, incident[i])
	}
	if err := coupling.frame.turn(workers, slices.Max(degrees)); err != nil {
		return nil, err
	}
	if err := coupling.solve(workers, []complex128{complex(0, ka)}, 1, excitations, 0, 1); err != nil {
		return nil, err
	}
	for i, st := range states {
		st.layout = receivingLayout(degrees[i])
		st.summed(excitations[i : i+1])
	}
	return states, nil
}

package tdmie

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// A History is a solution at a list of instants. Its fields come as matrices
// with one row per point and one column per instant, which belong to the
// caller. It does not change, and goroutines may share it.
type History struct {
	solver   *Solver
	layout   layout
	window   window
	solution transient // nil if the window ends before the wave arrives
	times    []float64 // ascending
	order    []int     // the column of each, unless they came ascending
	retarded bool
	ctx      context.Context
}

// A transient is a solution in internal units, from the first wave's arrival on.
type transient interface {
	// sample is view.read at the ascending, positive times since(j).
	sample(c crew, at shell, weights, out [][]float64, since func(j int) float64) error
	cost(at shell, instants int) float64
}

// A window is the stretch of time to be solved.
type window struct {
	steps  int
	end    float64 // the last instant, in the caller's units
	length float64 // in transits from the arrival; it includes the far field's look ahead
}

// slack is the overshoot of the last instant that At takes for rounding.
const slack = 16 * epsilon

// solve checks the window and the degrees, and runs one of the two methods.
func (s *Solver) solve(ctx context.Context, steps, maxDegrees int,
	method func(context.Context, window, layout) (transient, error),
) (*History, error) {
	switch {
	case steps <= 0:
		return nil, invalid("steps", steps, "give a positive number of samples")
	case steps > maxSteps:
		return nil, fault(ErrLimit, "steps", steps, fmt.Sprintf("the limit is %d; raise TimeStep, or use a Stream", maxSteps))
	case ctx.Err() != nil:
		return nil, ctx.Err()
	}
	w := window{steps: steps, end: float64(steps-1) * s.timeStep}
	w.length = (w.end*(1+slack)-s.origin)/s.transit + 1
	l, err := s.expandPulse(maxDegrees)
	if err != nil {
		return nil, err
	}
	h := &History{solver: s, layout: l, window: w, ctx: context.Background()}
	if w.length <= 0 {
		err = (&meter{report: s.progress}).finish()
	} else if err = s.checkClock(w); err == nil {
		h.solution, err = method(ctx, w, l)
	}
	if err != nil {
		return nil, err
	}
	h.times = make([]float64, steps)
	for j := range h.times {
		h.times[j] = float64(j) * s.timeStep
	}
	return h, nil
}

// checkClock refuses a wave that arrives in the window, but so far from t = 0
// that float64 instants cannot resolve it.
func (s *Solver) checkClock(w window) error {
	for _, wave := range s.waves {
		a := wave.arrival()
		distant := max(math.Abs(a.time), math.Abs(a.signal.start))
		if periods := distant * a.signal.reach(s.tolerance) / (2 * math.Pi); a.time < w.end+s.transit && periods > maxPeriods {
			return fault(ErrLimit, "Incident", fmt.Sprintf("a pulse that starts at t = %.3g and arrives at t = %.3g", a.signal.start, a.time),
				fmt.Sprintf("that is %.3g periods from t = 0, and the limit is %g; move its Delay or Start nearer to 0, or the source nearer to the sphere",
					periods, maxPeriods))
		}
	}
	return nil
}

// Times returns the instants.
func (h *History) Times() []float64 {
	times := slices.Clone(h.times)
	h.arrange([][]float64{times})
	return times
}

// Degrees returns the number of degrees solved. All higher modes are zero.
func (h *History) Degrees() int { return h.layout.degrees }

// At returns the same solution at other instants, to the same tolerance. They
// may come in any order and be negative, but none may lie after the last step
// that was solved.
func (h *History) At(times ...float64) (*History, error) {
	if err := checkTimes(times); err != nil {
		return nil, err
	}
	if j := slices.IndexFunc(times, func(t float64) bool { return t > h.window.end*(1+slack) }); j >= 0 {
		return nil, invalid(indexed("times", j), times[j], fmt.Sprintf(
			"lies after the last step, t = %g; solve more steps or, for a distant point, use Retarded", h.window.end))
	}
	at := *h
	at.times, at.order = slices.Clone(times), nil
	if !slices.IsSorted(times) {
		at.order = make([]int, len(times))
		for j := range at.order {
			at.order[j] = j
		}
		slices.SortFunc(at.order, func(i, j int) int { return cmp.Compare(times[i], times[j]) })
		slices.Sort(at.times)
	}
	return &at, nil
}

// Retarded returns the same solution with Scattered, Total and Incident on the
// clock that FarField uses: at a distance r from the centre, the column of the
// instant t holds the field at t + r/v. A distant microphone then needs no more
// steps than a near one.
func (h *History) Retarded() *History {
	retarded := *h
	retarded.retarded = true
	return &retarded
}

// WithContext returns the same solution, with methods that stop with ctx.Err()
// once ctx is done. Mode, which returns no error, runs to its end.
func (h *History) WithContext(ctx context.Context) *History {
	bound := *h
	bound.ctx = ctx
	return &bound
}

// Mode returns the coefficients of Yₙᵐ (see [Harmonic]) in the total potential, c,
// and in its radial derivative, d, on the outer side of the surface. They are
// zero unless |m| ≤ n < Degrees.
func (h *History) Mode(n, m int) (c, d []complex128) {
	parts := h.solver.mode(h.layout, instants{h}, n, m)
	h.arrange(parts)
	c, d = make([]complex128, len(h.times)), make([]complex128, len(h.times))
	for j := range c {
		c[j], d[j] = complex(parts[0][j], parts[1][j]), complex(parts[2][j], parts[3][j])
	}
	return c, d
}

// Surface returns the total field on the outer side of the surface. A direction
// may have any length, so a mesh point near the sphere gives the value at its
// radial projection.
func (h *History) Surface(q Quantity, directions ...r3.Vec) (*mat.Dense, error) {
	return h.matrix(surfaceOutput, q, directions)
}

// Scattered returns Total less Incident at any points. Outside the sphere it is
// computed directly, so a faint echo is not the difference of two loud waves.
func (h *History) Scattered(q Quantity, points ...r3.Vec) (*mat.Dense, error) {
	return h.matrix(scatteredOutput, q, points)
}

// Total returns the field at any points. Outside the sphere it is the scattered
// wave plus the exact incident one. Inside it is the transmitted wave, or zero if
// the sphere is soft or rigid. A point on the surface, to within 2e-15 radii, takes
// the outer side.
func (h *History) Total(q Quantity, points ...r3.Vec) (*mat.Dense, error) {
	return h.matrix(totalOutput, q, points)
}

// Incident returns the field that would be at the points without the sphere.
func (h *History) Incident(q Quantity, points ...r3.Vec) (*mat.Dense, error) {
	return h.matrix(incidentOutput, q, points)
}

// FarField returns the limit of r times the scattered potential at the distance r
// in each direction and the instant t + r/v.
func (h *History) FarField(directions ...r3.Vec) (*mat.Dense, error) {
	return h.matrix(farOutput, Potential, directions)
}

func (h *History) matrix(o output, q Quantity, points []r3.Vec) (*mat.Dense, error) {
	view := *h
	view.retarded = h.retarded && o >= scatteredOutput
	rows, err := h.solver.evaluate(h.solver.crew(h.ctx), h.layout, instants{&view}, o, q, points)
	if err != nil {
		return nil, err
	}
	h.arrange(rows)
	return mat.NewDense(len(rows), len(h.times), flat(rows)), nil
}

// arrange puts columns in ascending time back into the caller's order.
func (h *History) arrange(rows [][]float64) {
	if h.order == nil {
		return
	}
	sorted := make([]float64, len(h.order))
	for _, row := range rows {
		copy(sorted, row)
		for j, column := range h.order {
			row[column] = sorted[j]
		}
	}
}

// instants is the view of a History.
type instants struct{ *History }

func (h instants) width() int { return len(h.times) }

func (h instants) cost(at shell) float64 {
	if h.solution == nil || at.region == nowhere {
		return 0
	}
	return h.solution.cost(at, len(h.times))
}

func (h instants) read(c crew, at shell, weights, out [][]float64) error {
	if err := h.solver.checkInterior(at); err != nil {
		return err
	}
	if h.retarded && at.region == outside {
		at.delay = -1
	} else if h.retarded && at.region == inside {
		at.delay -= at.radius
	}
	origin, rate := h.solver.origin, 1/h.solver.transit
	since := func(j int) float64 { return (h.times[j]-origin)*rate - at.delay }
	silent := sort.Search(len(h.times), func(j int) bool { return since(j) > 0 })
	if h.solution == nil || silent == len(h.times) {
		return nil
	}
	return h.solution.sample(c, at, weights, columns(out, silent, len(h.times)), func(j int) float64 { return since(silent + j) })
}

func (h instants) readIncident(dst []float64, i int, g gauge, point r3.Vec, sign float64) error {
	shift := 0.0
	if h.retarded {
		shift = r3.Norm(point) / h.solver.exterior.Speed
	}
	return h.solver.waves[i].field(dst, g, point, h.times, shift, sign)
}

package tdmie

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// A History is a solution at a list of instants. Its fields come as matrices
// with one row per point and one column per instant, which belong to the
// caller. It does not change, and goroutines may share it.
//
// Each quantity is held to Tolerance when it is read. If a pulse has a corner, its pressure
// and velocity may need a wider band than was solved. Reading them then solves that too, or
// returns [ErrAccuracy], which leaves the other quantities as good as they were.
type History struct {
	solution  *solution
	densities *lazy[*solution]
	workers   workerPool
	progress  func(done float64)
	times     instants
	order     []int // the column of each instant, unless they came ascending
	retarded  bool
	sphere    int // −1 until one is chosen
}

func (h *History) check() error {
	if h == nil || h.solution == nil {
		return invalid("History", "zero", "get one from March or Reference")
	}
	return checkContext(h.workers.ctx)
}

// clone returns a copy, which of nil is the zero History.
func (h *History) clone() *History {
	c := *cmp.Or(h, &History{})
	return &c
}

// Times returns the instants.
func (h *History) Times() []float64 {
	h = h.clone()
	times := matrixOf(h.times.values(), 1, h.times.count)
	unsort(times, h.order)
	return times.Data
}

// Degrees returns the number of degrees solved, on the chosen Sphere or else the most on any. All higher
// modes are zero. A point close to a [Piston], or the pressure of a pulse with a corner, may be read with more.
func (h *History) Degrees() int {
	if h == nil || h.solution == nil {
		return 0
	}
	if p := h.solution.base.problem; p.members != nil && h.sphere >= 0 {
		return p.members[h.sphere].coupled
	}
	return h.solution.base.problem.degrees
}

// At returns the same solution at other instants, to the same tolerance. They
// may come in any order and be negative, but none may lie after the last step
// that was solved.
func (h *History) At(times ...float64) (*History, error) {
	if err := cmp.Or(h.check(), checkTimes(times)); err != nil {
		return nil, err
	}
	last := h.solution.base.problem.window.last
	if j := slices.IndexFunc(times, func(t float64) bool { return t > last*(1+slack) }); j >= 0 {
		return nil, invalid(indexed("times", j), times[j], fmt.Sprintf(
			"lies after the last step, t = %g; solve more steps or, for a distant point, use Retarded", last))
	}
	at := h.clone()
	at.times, at.order = sorted(times)
	return at, nil
}

// Sphere returns the same solution, in which Surface, Mode and Density refer to sphere i of a cluster, and
// their directions to its centre. With several spheres they need that choice.
func (h *History) Sphere(i int) (*History, error) {
	if err := h.check(); err != nil {
		return nil, err
	}
	chosen := h.clone()
	if chosen.sphere = i; i < 0 || i >= len(h.solution.base.problem.each()) {
		return nil, h.solution.base.problem.noSphere(i)
	}
	return chosen, nil
}

// Retarded returns the same solution with Scattered, Total and Incident on the
// clock that FarField uses: at a distance r from the origin, the column of the
// instant t holds the field at t + r/v. A distant microphone then needs no more
// steps than a near one.
func (h *History) Retarded() *History {
	retarded := h.clone()
	retarded.retarded = true
	return retarded
}

// WithContext returns the same solution, with methods that stop with ctx.Err()
// once ctx is done. Mode, which returns no error, runs to its end.
func (h *History) WithContext(ctx context.Context) *History {
	bound := h.clone()
	bound.workers.ctx = ctx
	return bound
}

// Mode returns the coefficients of Yₙᵐ (see [Harmonic]) in the total potential, c,
// and in its radial derivative, d, on the outer side of the surface. They are
// zero unless |m| ≤ n < Degrees.
//
// It has no error to return. Values that would miss the tolerance, or of a cluster with no Sphere
// chosen, are NaN, and [History.Surface] then says why. If the two would exceed the limit on memory they are nil:
// read them in parts, through [History.At].
func (h *History) Mode(n, m int) (c, d []complex128) {
	if h == nil || h.solution == nil {
		return nil, nil
	}
	const run = 1 << 22 // instants at a time, so that the results are most of the memory
	base, workers := h.solution.base, workerPool{ctx: context.Background(), size: h.workers.size}
	held := viewOf(base.problem, base.transient, max(h.sphere, 0), h.times).cost(shell{region: surface}, 2)
	if held.held+held.scratch+4*float64(h.times.count)+2*run > maxValues {
		return nil, nil
	}
	read := func(q Quantity) []complex128 {
		values := make([]complex128, h.times.count)
		for from := 0; from < len(values) && n < h.Degrees(); from += run {
			times := h.times.slice(from, min(from+run, len(values)))
			parts, err := h.solution.deliver(workers, modeReading(q, max(h.sphere, 0), n, m, times))
			chosen := h.sphere >= 0 || base.problem.members == nil
			for j := range times.count {
				column := from + j
				if h.order != nil {
					column = h.order[column]
				}
				if values[column] = complex(math.NaN(), math.NaN()); err == nil && chosen {
					values[column] = complex(parts.Data[j], parts.Data[parts.Stride+j])
				}
			}
		}
		return values
	}
	return read(Potential), read(RadialVelocity)
}

// Surface returns the total field on the outer side of the surface. A direction
// may have any length, so a mesh point near the sphere gives the value at its
// radial projection. Use it for the vertices and centroids of a surface mesh, which
// rounding and flat facets put on either side.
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
// the sphere is soft or rigid.
//
// A point that rounding has put just inside takes the outer value on the surface: within 2e-15
// radii, or 5e-7 if its coordinates are all float32 values. For mesh points that were rounded in
// any other way, as in a text file, use [History.Surface].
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

// FarPressure is [History.FarField] for the pressure.
func (h *History) FarPressure(directions ...r3.Vec) (*mat.Dense, error) {
	return h.matrix(farOutput, Pressure, directions)
}

func (h *History) reading(o output, q Quantity, points []r3.Vec) (reading, error) {
	if err := cmp.Or(h.check(), q.check()); err != nil {
		return reading{}, err
	}
	how := placement{o, h.sphere, h.retarded && o >= scatteredOutput}
	sites, err := how.locateAll(h.solution.base.problem.scene, q, points)
	return reading{quantity: q, sites: sites, argument: o.argument(), times: h.times, retarded: how.retarded}, err
}

func (h *History) matrix(o output, q Quantity, points []r3.Vec) (*mat.Dense, error) {
	r, err := h.reading(o, q, points)
	if err != nil {
		return nil, err
	}
	workers := h.workers
	if h.progress != nil {
		workers.meter = &readingMeter{progressMeter{report: h.progress}, float64(len(h.solution.base.problem.each()))}
	}
	rows, err := h.solution.deliver(workers, r)
	if err != nil {
		return nil, err
	}
	workers.meter.end()
	unsort(rows, h.order)
	return mat.NewDense(rows.Rows, rows.Cols, rows.Data), nil
}

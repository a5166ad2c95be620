package tdmie

// maxElimination bounds the number of later equations that take part in an elimination. In
// the sweeps none has needed more than two thirds of it.
const maxElimination = 256

// An elimination makes a system Z causal. The APSWF reaches ahead, so each step's equations
// hold future unknowns. The weights B combine them with the equations of the next q steps so
// that those cancel:
//
//	C = B ⋆ Z,   C[j] = 0 for j > 0,   C ⋆ x = B ⋆ f.
//
// That is a Wiener-Hopf factorisation. B takes the roots of det Z that would grow forwards in
// time, and C keeps the others, so a passive body's recurrence cannot grow.
type elimination struct {
	weights, causal system
	leftover        system // the future taps that did not cancel
}

// eliminate carries the elimination on until the future taps are below target, relative to
// their filters. Where the unknowns differ much in size, rounding leaves more than that, and a
// second elimination, of the first one's result, removes it.
func eliminate(memory *scratch, z system, target float64) elimination {
	later := eliminationWeights(memory, z, target)
	weights, whole := identitySystem(len(z)).combined(memory, later), z.combined(memory, later)
	if !causalTo(whole, z, tapRounding+4*target) {
		more := eliminationWeights(memory, whole.mapped(func(f filter) filter { return f.significant(target) }), target)
		weights, whole = weights.combined(memory, more), whole.combined(memory, more)
		weights = weights.mapped(func(f filter) filter { return f.significant(target).between(0, maxElimination) })
	}
	return elimination{
		weights:  weights,
		causal:   whole.mapped(func(f filter) filter { return f.between(f.first, 0) }),
		leftover: whole.mapped(func(f filter) filter { return f.between(1, f.last()) }),
	}
}

// tapRounding is the relative error of a filter's response, as a multiple of the 2-norm of
// its taps.
const tapRounding = 8 * epsilon

// causalTo reports whether the future taps of a system that was made from z are below a level,
// relative to the filters of either.
func causalTo(whole, z system, level float64) bool {
	for i, row := range whole {
		for k, f := range row {
			if future := peak(f.between(1, f.last()).coef); future > level*peak(z[i][k].coef) && future > level*peak(f.coef) {
				return false
			}
		}
	}
	return true
}

// eliminationWeights returns those of the later steps.
func eliminationWeights(memory *scratch, z system, target float64) system {
	const stride = 4 // orders between checks, which cost as much as an order
	s := newSchurRecursion(memory, z)
	for s.order < maxElimination && !s.converged(target) {
		for range stride {
			s.raise()
		}
	}
	return s.weights(memory)
}

// A schurRecursion solves the block Toeplitz system for the weights in O(q²) steps.
//
// At order p it holds two combinations of the equations of steps 0 … p, a row for each
// equation, by offset and then by unknown. In forward the taps at 1 … p have cancelled, and in
// backward those at 0 … p−1, while its tap at p is always Z[0]. Each keeps its weights in those
// vacant places, so that one multiply-add updates taps and weights alike.
type schurRecursion struct {
	size, order       int
	back, ahead       int    // the offsets of Z that matter
	forward, backward matrix // the latter's origin moves down with the order, which shifts it for free
	pivotInverse      matrix // Z[0]⁻¹
	sizes             matrix // by filter: the largest tap so far
	factor, pivot     matrix // room to work in
}

func newSchurRecursion(memory *scratch, z system) *schurRecursion {
	m := len(z)
	back, ahead := z.extent()
	s := &schurRecursion{
		size: m, back: min(back, maxElimination), ahead: ahead, pivotInverse: invert(memory, z.tap(memory, 0)),
		sizes: memory.matrix(m, m), factor: memory.matrix(m, m), pivot: memory.matrix(m, m),
	}
	width := (s.back + maxElimination + ahead + 1) * m
	s.forward, s.backward = memory.matrix(m, width), memory.matrix(m, width)
	for i, row := range z {
		for k, f := range row {
			s.sizes.row(i)[k], f = peak(f.coef), f.between(-s.back, ahead)
			for j, tap := range f.coef {
				s.forward.row(i)[(s.back+f.first+j)*m+k] = tap
			}
		}
		copy(s.backward.row(i)[maxElimination*m:], s.forward.row(i))
		weight := s.backward.row(i)[(maxElimination+s.back)*m:][:m]
		clear(weight)
		weight[i] = 1
	}
	return s
}

// raise cancels one more future tap.
func (s *schurRecursion) raise() {
	s.order++
	m, stride, shift := s.size, s.forward.Stride, (maxElimination-s.order)*s.size
	forward, backward := s.forward.Data, s.backward.Data[shift:]
	now, next := s.back*m, (s.back+s.order)*m
	from, to := max(now-shift, 0), next+(s.ahead+1)*m // older taps can no longer reach offset 0
	for i := range m {
		row, factor := forward[i*stride:], s.factor.row(i)
		for k := range factor {
			sum := 0.0
			for l, tap := range row[next:][:m] {
				sum -= tap * s.pivotInverse.Data[l*m+k]
			}
			factor[k] = sum
		}
		for k := range m {
			row[next+k] = 0
		}
		accumulate(row[from:to], factor, backward[from:], stride)
	}
	for i := range m {
		for k := range m {
			s.factor.Data[i*m+k], s.pivot.Data[i*m+k] = -backward[i*stride+now+k], forward[i*stride+now+k]
		}
	}
	divideRight(s.factor, s.pivot)
	for i := range m {
		row, factor := backward[i*stride:], s.factor.row(i)
		accumulate(row[from:to], factor, forward[from:], stride)
		for k, weight := range factor {
			row[now+k] = weight
		}
	}
}

// converged reports whether the nearest future taps that are left, which are the largest, are
// below target.
func (s *schurRecursion) converged(target float64) bool {
	const nearest = 3 // they oscillate, so one may be small by chance
	m, done := s.size, true
	for i := range m {
		future, sizes := s.forward.row(i)[(s.back+s.order+1)*m:], s.sizes.row(i)
		for j := range min(nearest, s.ahead) {
			for k, tap := range future[j*m:][:m] {
				if tap < 0 {
					tap = -tap
				}
				if tap > target*sizes[k] {
					done, sizes[k] = false, max(sizes[k], tap)
				}
			}
		}
	}
	return done
}

func (s *schurRecursion) weights(memory *scratch) system {
	b := newSystem(s.size)
	for i, row := range b {
		stored := s.forward.row(i)[s.back*s.size:]
		for k := range row {
			row[k] = filter{1, memory.floats(s.order)}
			for j := range row[k].coef {
				row[k].coef[j] = stored[(j+1)*s.size+k]
			}
		}
	}
	return b
}

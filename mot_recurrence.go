package tdmie

import "math"

// A recurrence solves a causal system by marching on in time, blockSteps at once.
type recurrence struct {
	back    int
	recent  system     // the negated taps that are applied directly
	older   *partition // the rest, if there are any
	inverse system     // the first block of the impulse response, by unknown and equation
}

func newRecurrence(memory *scratch, z system) *recurrence {
	r := &recurrence{recent: z.mapped(func(f filter) filter { return f.scaled(memory, -1) })}
	r.back, _ = z.extent()
	r.inverse = firstResponse(memory, r.recent, invert(memory, z.tap(memory, 0)))
	if size := partitionSize(r.back); size > 0 {
		r.older = newPartition(memory, r.recent, size)
		r.recent = r.recent.mapped(func(f filter) filter { return f.between(1-size, 0) })
	}
	return r
}

// firstResponse marches an impulse in each equation through one block, given the negated
// system and the inverse of its present taps. It works backwards through the arrays, so that
// they come out in the order of taps.
func firstResponse(memory *scratch, minus system, solve matrix) system {
	m := len(minus)
	taps := memory.matrix(m*m, blockSteps) // by equation and unknown, up to the present
	for i, row := range minus {
		for k, f := range row {
			excerpt(taps.row(i*m+k), f.coef, 1-blockSteps-f.first)
		}
	}
	inverse, now := newSystem(m), memory.floats(m)
	for kicked := range m {
		rhs, response := memory.matrix(m, blockSteps), memory.matrix(m, blockSteps)
		rhs.row(kicked)[blockSteps-1] = 1
		for j := blockSteps - 1; j >= 0; j-- {
			for k := range now {
				sum := 0.0
				for i, weight := range solve.row(k) {
					sum += weight * rhs.Data[i*blockSteps+j]
				}
				now[k], response.Data[k*blockSteps+j] = sum, sum
			}
			for i := range m {
				accumulate(rhs.row(i)[:j], now, taps.Data[i*m*blockSteps+blockSteps-1-j:], blockSteps)
			}
		}
		for k := range m {
			inverse[k][kicked] = filter{1 - blockSteps, response.row(k)}
		}
	}
	return inverse
}

// recurrenceCost returns the multiply-adds of one step of a recurrence, or their equal in time.
func recurrenceCost(unknowns int, taps float64) float64 {
	return float64(unknowns*unknowns) * (min(taps, partitionCost(taps)) + 2*blockSteps)
}

// A marcher is a recurrence under way.
type marcher struct {
	recurrence *recurrence
	x          []delayLine // the solution so far
	rhs        matrix      // by equation: a block of zeros, then the right-hand side
	older      *partitionState
}

func (r *recurrence) start(memory *scratch) *marcher {
	m := &marcher{recurrence: r, x: make([]delayLine, len(r.recent)), rhs: memory.matrix(len(r.recent), 2*blockSteps)}
	past := r.back
	if r.older != nil {
		m.older, past = r.older.start(memory), 2*r.older.size
	}
	for k := range m.x {
		m.x[k] = newDelayLine(memory, past, blockSteps)
	}
	return m
}

// forcing returns the next block's right-hand side of an equation, for adding to.
func (m *marcher) forcing(equation int) []float64 { return m.rhs.row(equation)[blockSteps:] }

// latest returns the last block of an unknown.
func (m *marcher) latest(unknown int) []float64 { return m.x[unknown].latest(blockSteps) }

// vanishing is the level at which a dying tail is cut off, well before it reaches the slow
// denormal numbers.
const vanishing = 1e-150

// advance takes one block of steps, and clears the right-hand sides.
func (m *marcher) advance() {
	if m.older != nil {
		m.older.add(m.rhs, m.x)
	}
	for k := range m.x {
		m.x[k].extend(blockSteps)
	}
	for i, row := range m.recurrence.recent { // what the earlier blocks contribute
		for k, f := range row {
			m.x[k].run(m.forcing(i), f, 0)
		}
	}
	for k, row := range m.recurrence.inverse { // the steps within this one
		x := m.latest(k)
		for i, f := range row {
			accumulate(x, f.coef, m.rhs.row(i)[1:], 1)
		}
		if math.Abs(x[0]) < vanishing && peak(x) < vanishing {
			clear(x)
		}
	}
	for i := range m.x {
		clear(m.forcing(i))
	}
}

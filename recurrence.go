package tdmie

import "math"

// A system is a 1×1 or 2×2 matrix of filters: one row per equation, the
// exterior one first, and one column per unknown trace.
type system [][]filter

// negated returns −z.
func (z system) negated() system {
	minus := make(system, len(z))
	for i, row := range z {
		for _, f := range row {
			minus[i] = append(minus[i], filter{}.plus(-1, f))
		}
	}
	return minus
}

// reach returns how many steps back and ahead the system reads.
func (z system) reach() (back, ahead int) {
	for _, row := range z {
		for _, f := range row {
			back, ahead = max(back, -f.first), max(ahead, f.last())
		}
	}
	return back, ahead
}

// block is the number of steps that a recurrence takes at once. It lets the
// inner loop keep its sums in registers and read each tap once a block.
const block = 64

// A recurrence solves a causal system by marching on in time.
type recurrence struct {
	minus   system // the negated system
	inverse system // the first block of its impulse response, by unknown and equation
}

func newRecurrence(z system) *recurrence {
	r := &recurrence{minus: z.negated(), inverse: make(system, len(z))}
	now := func(i, k int) float64 { return z[i][k].coef[len(z[i][k].coef)-1] }
	solve := [2][2]float64{{1 / now(0, 0)}}
	if len(z) == 2 {
		det := now(0, 0)*now(1, 1) - now(0, 1)*now(1, 0)
		solve = [2][2]float64{{now(1, 1) / det, -now(0, 1) / det}, {-now(1, 0) / det, now(0, 0) / det}}
	}
	// Work backwards through the arrays, so that they come out in the order of taps.
	for kicked := range z {
		var rhs [2][block]float64
		rhs[kicked][block-1] = 1
		response := table(len(z), block)
		for j := block - 1; j >= 0; j-- {
			for k := range z {
				response[k][j] = solve[k][0]*rhs[0][j] + solve[k][1]*rhs[1][j]
			}
			for i, row := range z {
				for k, f := range row {
					n := min(j, len(f.coef)-1)
					addScaled(rhs[i][j-n:j], -response[k][j], f.coef[len(f.coef)-1-n:])
				}
			}
		}
		for k := range z {
			r.inverse[k] = append(r.inverse[k], filter{1 - block, response[k]})
		}
	}
	return r
}

// A marcher is a recurrence under way.
type marcher struct {
	*recurrence
	x   []tape                // the solution so far
	rhs [2][2 * block]float64 // a block of zeros, then the right-hand side
}

func (r *recurrence) start() *marcher {
	m := &marcher{recurrence: r}
	back, _ := r.minus.reach()
	for range r.minus {
		m.x = append(m.x, newTape(back, block))
	}
	return m
}

// forcing returns the next block's right-hand side of an equation, for filling.
func (m *marcher) forcing(equation int) []float64 { return m.rhs[equation][block:] }

// advance takes one block of steps, and clears the right-hand sides.
func (m *marcher) advance() {
	for k := range m.x {
		m.x[k].extend(block)
	}
	for i, row := range m.minus { // what the earlier blocks contribute
		for k, f := range row {
			m.x[k].run(m.forcing(i), f, 0)
		}
	}
	for k, row := range m.inverse { // the steps within this one
		x := m.x[k].latest(block)
		for i, f := range row {
			accumulate(x, f.coef, m.rhs[i][1:], 1)
		}
		// A dying tail is cut off before it reaches the slow denormal numbers.
		const dead = 1e-150
		if math.Abs(x[0]) < dead && peak(x) < dead {
			clear(x)
		}
	}
	for i := range m.minus {
		clear(m.forcing(i))
	}
}

package tdmie

// A legendre carries Pₙ(μ) and its first two derivatives at a set of arguments
// from one degree to the next.
//
// Rounding μ near ±1 would cost n² units in the last place, so the recurrence
// runs on differences, in terms of the distance to the nearer end (Reinsch's
// modification).
type legendre struct {
	n  int
	at []legendreValue
}

type legendreValue struct {
	p, dp, ddp float64
	change     float64 // Pₙ − end·Pₙ₋₁
	end, gap   float64 // μ = end·(1 − gap)
}

// legendreAt returns degree 0 at the argument with 1−μ = below and 1+μ = above.
func legendreAt(below, above float64) legendreValue {
	if below <= above {
		return legendreValue{p: 1, end: 1, gap: below}
	}
	return legendreValue{p: 1, end: -1, gap: above}
}

func (v *legendreValue) mu() float64 { return v.end * (1 - v.gap) }

// raise goes from degree n to n+1, given reciprocal = 1/(n+1).
func (v *legendreValue) raise(n, reciprocal float64) {
	mu := v.mu()
	v.ddp = mu*v.ddp + (n+2)*v.dp
	v.dp = mu*v.dp + (n+1)*v.p
	v.change = v.end * (n*v.change - (2*n+1)*v.gap*v.p) * reciprocal
	v.p = v.end*v.p + v.change
}

// seek moves to degree n, which is quickest when degrees come in ascending order.
func (l *legendre) seek(n int) {
	if n < l.n {
		for i, v := range l.at {
			l.at[i] = legendreValue{p: 1, end: v.end, gap: v.gap}
		}
		l.n = 0
	}
	for ; l.n < n; l.n++ {
		degree := float64(l.n)
		reciprocal := 1 / (degree + 1)
		for i := range l.at {
			l.at[i].raise(degree, reciprocal)
		}
	}
}

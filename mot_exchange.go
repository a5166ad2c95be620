package tdmie

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// An exchange carries the traces of one sphere of a pair to the forcing of the other, in the pair's frame.
//
// Kirchhoff's formula gives the sender's degree l at any distance r from it. Each ring of the receiver lies at
// one such distance, so a quadrature over r projects that on the receiver's degree n, order by order.
type exchange struct {
	degrees [2]int // of the receiver and of the sender
	flipped bool   // whether the receiver is the lower one
	nodes   []exchangeNode
	first   int // of the filters
	length  int
	// tables holds, by the sender's degree and trace, two filters a node: those that go with the sender's
	// harmonic, and with its derivative in the polar angle.
	tables [][2]matrix
	orders []func() *exchangeOrder
}

type exchangeNode struct {
	angles [2]angles // on the receiver and on the sender
	weight float64
}

// An exchangeOrder is the part of an exchange for one order. Its filters are made as they are needed.
type exchangeOrder struct {
	receiving matrix // by degree and node: the weighted harmonic
	sending   matrix // by degree and row of a table
	mu        sync.Mutex
	filters   [][2]*exchangeFilters // by the sender's degree and trace
}

// exchangeFilters lead from one degree to all of the receiver's.
type exchangeFilters struct {
	taps  matrix
	gains []float64 // the sums of their magnitudes
}

// exchangeNodes returns the number of rings that a pair needs, where the receiver is so many steps in radius.
func exchangeNodes(degrees [2]int, steps float64) float64 {
	return gaussCount(degrees[0]+degrees[1]/2+4, math.Pi*steps)
}

// newExchange takes the receiver's and the sender's radius, their distance and the step in one unit of length.
func newExchange(workers workerPool, radii [2]float64, distance, step float64, degrees [2]int, flipped bool, spare int) (*exchange, error) {
	a, b := radii[0], radii[1]
	x := &exchange{degrees: degrees, flipped: flipped}
	nodes, weights := gauss(int(exchangeNodes(degrees, a/step)) + spare)
	newest, oldest := int(math.Floor((distance-a-b)/step)), int(math.Ceil((distance+a+b)/step))
	x.first, x.length = -oldest-storeHalf, oldest-newest+2*storeHalf+2
	for range degrees[1] {
		x.tables = append(x.tables, [2]matrix{newMatrix(2*len(nodes), x.length), newMatrix(2*len(nodes), x.length)})
	}
	x.nodes = make([]exchangeNode, len(nodes))
	for m := range min(degrees[0], degrees[1]) {
		x.orders = append(x.orders, sync.OnceValue(func() *exchangeOrder { return x.newOrder(m) }))
	}
	return x, workers.each(len(nodes), func(_, q int) error {
		// 1 ∓ cos θ on the receiver, from r = d + aτ without cancellation.
		tau := nodes[q]
		r := distance + a*tau
		below, above := (1-tau)*(distance+a+r)/(2*distance), (1+tau)*(r+distance-a)/(2*distance)
		sin, cos := math.Sqrt(below*above), (above-below)/2
		x.nodes[q] = exchangeNode{[2]angles{{sin: sin, cos: cos}, {sin: a * sin / r, cos: (distance + a*cos) / r}}, 2 * math.Pi * weights[q] * r / distance}

		// The forcing is (1 + a·∂/∂t + a·∂/∂n) of the sender's field, which falls as b/r.
		rule := newDelayedRule(degrees[1]+spare, 1, step/b, 3, (distance-b-float64(newest)*step+a*tau)/step)
		value, slope := exteriorIntegrands(b/r, scalar), exteriorIntegrands(b/r, radial)
		along := rule.propagator(b/r, func(tau, q float64) (sum [3]integrand) {
			values, slopes := value(tau, q), slope(tau, q)
			for on := range 2 {
				sum[on] = values[on].plus(a/b, values[on].rate()).plus(a/b*(a+distance*cos)/r, slopes[on]).scaled(b / r)
			}
			return sum
		})
		across := rule.propagator(b/r, value)
		for l, table := range x.tables {
			for on := range table {
				for k, f := range [2]filter{along.taps(l, on), across.taps(l, on)} {
					addScaled(table[on].row(2*q + k)[f.first-newest-x.first:][:len(f.coef)], [2]float64{1, a * distance * sin * b / (r * r * r)}[k], f.coef)
				}
			}
		}
		return nil
	})
}

// polarHarmonics sets values[n] to Yₙᵐ at zero azimuth and, if there is room for them, slopes[n] to its derivative in θ.
func polarHarmonics(values, slopes []float64, a angles, m int) {
	if a.associated(values, m); slopes != nil {
		a.associated(slopes, m+1)
		for n := m; n < len(slopes); n++ {
			slopes[n] = float64(m)*a.cos*values[n] + math.Sqrt(float64((n-m)*(n+m+1)))*a.sin*slopes[n]
		}
	}
	if m > 0 {
		floats.Scale(a.sin, values)
	}
}

func (x *exchange) newOrder(m int) *exchangeOrder {
	o := &exchangeOrder{receiving: newMatrix(x.degrees[0], len(x.nodes)), sending: newMatrix(x.degrees[1], 2*len(x.nodes)), filters: make([][2]*exchangeFilters, x.degrees[1])}
	received, sent := make([]float64, x.degrees[0]), newMatrix(2, x.degrees[1])
	for q, node := range x.nodes {
		polarHarmonics(received, nil, node.angles[0], m)
		polarHarmonics(sent.row(0), sent.row(1), node.angles[1], m)
		for n, y := range received {
			o.receiving.row(n)[q] = node.weight * y
		}
		for l := range x.degrees[1] {
			o.sending.row(l)[2*q], o.sending.row(l)[2*q+1] = sent.row(0)[l], sent.row(1)[l]
		}
	}
	return o
}

// filters returns those from a trace of degree l and order m, by the receiver's degree from m on.
func (x *exchange) filters(l, m int, on trace) *exchangeFilters {
	o := x.orders[m]()
	o.mu.Lock()
	defer o.mu.Unlock()
	if f := o.filters[l][on]; f != nil {
		return f
	}
	memory := borrowScratch()
	defer memory.release()
	rings := memory.matrix(len(x.nodes), x.length)
	for q := range x.nodes {
		accumulate(rings.row(q), o.sending.row(l)[2*q:][:2], x.tables[l][on].Data[2*q*x.length:], x.length)
	}
	f := &exchangeFilters{taps: newMatrix(x.degrees[0]-m, x.length)}
	for n := m; n < x.degrees[0]; n++ {
		row := f.taps.row(n - m)
		if accumulate(row, o.receiving.row(n), rings.Data, rings.Stride); x.flipped && (n+l)%2 == 1 {
			floats.Scale(-1, row)
		}
		f.gains = append(f.gains, floats.Norm(row, 1))
	}
	o.filters[l][on] = f
	return f
}

// carry returns the forcing of the receiver's degrees below a count, from the sender's traces c and d. It leaves
// out each part that is at most negligible.
func (x *exchange) carry(workers workerPool, traces [2]harmonicSignals, degrees, count int, negligible float64) (harmonicSignals, error) {
	degrees = min(degrees, x.degrees[0])
	out, orders := make(harmonicSignals, degrees*degrees), min(degrees, len(x.orders))
	return out, workers.each(2*orders-1, func(_, i int) error {
		order := (i + 1) / 2
		m := order * (1 - 2*(i%2))
		for on, signals := range traces {
			for l := order; l < min(x.degrees[1], degreeOf(len(signals))); l++ {
				signal := signals[realIndex(l, m)]
				size := peak(signal)
				if size == 0 || size <= negligible*1e-3 {
					continue
				}
				if err := workers.ctx.Err(); err != nil {
					return err
				}
				f := x.filters(l, order, trace(on))
				for n := order; n < degrees; n++ {
					if size*f.gains[n-order] > negligible {
						filter{x.first, f.taps.row(n - order)}.apply(out.row(realIndex(n, m), count), signal, 0)
					}
				}
			}
		}
		return nil
	})
}

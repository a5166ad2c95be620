package tdmie

// A modeState is a degree's velocity and stress on a sphere of radius r: u and v are r times the radial
// and the tangential velocity, and t and shear are r²s times the normal and the shear stress.
//
// In degree 1, v stands for v − u and t for t + 2·shear, the net force. A translation then strains
// nothing, even in rounded arithmetic. In a fluid and in degree 0, v and shear are zero.
//
// States go by pointer, since copying one costs more than the arithmetic on it.
type modeState struct{ u, t, v, shear complex128 }

func (a *modeState) set(u, t, v, shear complex128) { a.u, a.t, a.v, a.shear = u, t, v, shear }

func (a *modeState) add(factor complex128, b *modeState) {
	a.u, a.t, a.v, a.shear = a.u+factor*b.u, a.t+factor*b.t, a.v+factor*b.v, a.shear+factor*b.shear
}

// reciprocity returns the product of two states that is the same, over r, on every sphere within
// a layer. order is n(n+1).
func (a *modeState) reciprocity(b *modeState, order float64) complex128 {
	return a.u*b.t - a.t*b.u + scaleBy(order, a.v*b.shear-a.shear*b.v)
}

// allowedStates are the one or two states that everything within a radius allows. Each comes with
// the field that it sets up on a shell further in.
type allowedStates struct {
	states [2]modeState
	fields [2]complex128
}

// freeOfShear keeps the one combination that a fluid can bear.
func (y *allowedStates) freeOfShear() {
	first, second := &y.states[0], &y.states[1]
	scale := 1 / (roughSize(second.shear) + roughSize(first.shear))
	a, b := scaleBy(scale, second.shear), scaleBy(-scale, first.shear)
	first.u, first.t, y.fields[0] = a*first.u+b*second.u, a*first.t+b*second.t, a*y.fields[0]+b*y.fields[1]
}

// A stateTable holds the allowed states by degree and then by Laplace variable.
type stateTable struct {
	u, t, field complexMatrix // of the first, which is all that a fluid has
	rest        complexMatrix // in a solid, a row of the other values for each
}

// restValues are the first state's v and shear, and the second with its field.
const restValues = 7

func (s *stateTable) load(k int, y *allowedStates) {
	rest := (*[restValues]complex128)(s.rest.Data[k*restValues:])
	y.states[0].set(s.u.Data[k], s.t.Data[k], rest[0], rest[1])
	y.states[1].set(rest[2], rest[3], rest[4], rest[5])
	y.fields[0], y.fields[1] = s.field.Data[k], rest[6]
}

func (s *stateTable) store(k int, y *allowedStates) {
	rest, first, second := (*[restValues]complex128)(s.rest.Data[k*restValues:]), &y.states[0], &y.states[1]
	s.u.Data[k], s.t.Data[k], s.field.Data[k], rest[0], rest[1] = first.u, first.t, y.fields[0], first.v, first.shear
	rest[2], rest[3], rest[4], rest[5], rest[6] = second.u, second.t, second.v, second.shear, y.fields[1]
}

// rescaleInterval thin layers can magnify a state by at most e each. A thick one sets its size anew.
const rescaleInterval = 32

// rescale brings each state to a size of about 1, with its field.
func (s *stateTable) rescale() {
	var y allowedStates
	for k := range s.u.Data {
		if s.rest.Rows == 0 {
			scale := 1 / (roughSize(s.u.Data[k]) + roughSize(s.t.Data[k]))
			s.u.Data[k], s.t.Data[k], s.field.Data[k] = scaleBy(scale, s.u.Data[k]), scaleBy(scale, s.t.Data[k]), scaleBy(scale, s.field.Data[k])
			continue
		}
		s.load(k, &y)
		for j := range y.states {
			a := &y.states[j]
			if size := roughSize(a.u) + roughSize(a.t) + roughSize(a.v) + roughSize(a.shear); size > 0 {
				a.set(scaleBy(1/size, a.u), scaleBy(1/size, a.t), scaleBy(1/size, a.v), scaleBy(1/size, a.shear))
				y.fields[j] = scaleBy(1/size, y.fields[j])
			}
		}
		s.store(k, &y)
	}
}

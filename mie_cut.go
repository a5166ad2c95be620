package tdmie

import "math"

// A degreeNeed is what decides a sphere's degrees at one frequency: they keep a level, where the waves have a
// weight of at most 1 beside the strongest.
type degreeNeed struct{ ka, level, weight float64 }

// A degreeCut says how few of a sphere's degrees a weak wave needs. Beyond ka they fall geometrically beside
// a neighbour, so that a part of those will do, and never slower than a plane wave's.
type degreeCut struct{ ka, part, least float64 }

// cutsFor returns the cuts for waves that are weaker by a further factor.
func cutsFor(needs []degreeNeed, factor float64) []degreeCut {
	cuts := make([]degreeCut, len(needs))
	for i, n := range needs {
		level := min(n.level/(n.weight*factor), 1)
		cuts[i] = degreeCut{n.ka, min(math.Log(level)/math.Log(n.level), 1), degreesAt(n.ka, 0, level)}
	}
	return cuts
}

// spared returns the degrees of a pair after the cuts.
func spared(p *spherePair, cuts []degreeCut) (degrees [2]int) {
	for side, i := range p.spheres {
		c := cuts[i]
		degrees[side] = min(p.degrees[side], int(max(c.ka+c.part*(float64(p.degrees[side])-c.ka)+leastDegrees, c.least)))
	}
	return degrees
}

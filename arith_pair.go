package tdmie

// A square is a 2×2 complex matrix.
type square [2][2]complex128

func (a square) times(b square) (c square) {
	for i := range c {
		c[i] = [2]complex128{a[i][0]*b[0][0] + a[i][1]*b[1][0], a[i][0]*b[0][1] + a[i][1]*b[1][1]}
	}
	return c
}

func (a square) inverse() square {
	over := 1 / (a[0][0]*a[1][1] - a[0][1]*a[1][0])
	return square{{over * a[1][1], -over * a[0][1]}, {-over * a[1][0], over * a[0][0]}}
}

// after returns the row vector v times a.
func (a square) after(v [2]complex128) [2]complex128 {
	return [2]complex128{v[0]*a[0][0] + v[1]*a[1][0], v[0]*a[0][1] + v[1]*a[1][1]}
}

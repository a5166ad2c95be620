package tdmie

// The error budget. Each source of error may use its share of Tolerance, in any
// quantity that the caller can read. The shares add up to less than 1, which
// TestBudgetAddsUp checks.
const (
	// pulseShare bounds what sampling a pulse, and leaving out its faint high
	// frequencies, changes in a row. See field_audit.go.
	pulseShare = 0.4
	// roundingShare bounds what rounding, and what the elimination leaves over, change in
	// a row. Where both this and the share above are measured, they are pooled.
	roundingShare = 0.4
	// projectionShare bounds what the harmonics miss of a caller's function on the sphere.
	projectionShare = 0.1
	// bandShare bounds what a smooth signal holds beyond the band that a method solves.
	bandShare = 0.01
	// degreeShare bounds the degrees that are left out, or too weakly driven to solve.
	degreeShare = 0.02
	// wrapShare bounds what wraps around the period of Reference's FFT.
	wrapShare = 0.005
	// radiusShare bounds the effect of taking radii that differ by rounding as one.
	radiusShare = 0.001
	// interpolationShare bounds the effect of interpolating between radii.
	interpolationShare = 0.05
)

// responseMargin is by how much the sphere may magnify an error in the incident wave,
// where a share is spent before the solution is known. Focusing and resonance can do
// more than that, but then they magnify the row's own peak too.
const responseMargin = 20

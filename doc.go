// Package tdmie computes how an acoustic pulse scatters from spheres, directly in time
// and without a mesh: sound-soft, rigid and penetrable ones, layered ones and clusters.
//
// It follows Li, Dault and Shanker, "A Quasianalytical Time Domain Mie Solution for
// Scattering from a Homogeneous Sphere": spherical harmonics in space, band-limited
// interpolants in time, and marching on in time. The Mie series is built in as a
// second opinion.
//
// Describe the problem in [Params], and make a [Solver] with [NewSoft], [NewRigid] or
// [NewPenetrable], or with [NewLayered] or [NewCluster]. Then:
//
//   - [Solver.March] and [Solver.Reference] return a [History], by independent routes.
//     It gives modes and fields at any point and instant.
//   - [Solver.Mie] returns a [Phasor], the same at one frequency.
//   - [Solver.Stream] marches a waveform that arrives block by block.
//   - [Solver.Check], [Solver.Apply], [History.Density], [RelativeError] and
//     [ConvergenceOrder] serve the tests of mesh-based solvers.
//
// # Conventions
//
// Any consistent units will do. Frequencies are in cycles, not radians. The sphere,
// of radius a, is centred on the origin unless it is in a cluster. Its normal points
// outwards, and v is the exterior speed of sound.
//
// The unknown is the velocity potential φ. Velocity is ∇φ and pressure is −ρ·∂φ/∂t. A
// [Pulse] is the time signature of the potential, unless it is [AsPressure]. Phasors go as
// exp(+jωt). Harmonics are orthonormal, with the Condon-Shortley phase.
//
// The answer is the physical one: everything is at rest until the wave arrives,
// whether that is before or after t = 0.
//
// # Tolerance
//
// Take any row that a History returns. Every sample in it is within
//
//	Tolerance × max(peak of the exact row, peak of the incident wave)
//
// of the exact value. Both peaks are taken over the whole event, whichever instants
// were asked for. The incident peak is that of the same quantity on the sphere,
// and for a [Sum] that of its strongest wave. For the scattered field at a distance
// r > a it is multiplied by a/r, and for the far field by a. For a component of
// velocity, both peaks are those of the speed. The parts of a mode count as rows.
//
// Where a sphere radiates there is no incident wave. Its place is taken by a sphere that
// pulsates at the pulse's main frequency, with the peak of the [BoundaryData]'s pattern
// or the mean velocity of the [Piston] over the whole surface.
//
// Instants and distances are float64, so the answer may in addition be that for an
// instant a few units in the last place away. That matters only when the wave comes
// later than about Tolerance × 1e14 periods after t = 0.
//
// What cannot be delivered to the tolerance is refused with an [Error] that names
// the cause and a way out. The package never prints or exits.
package tdmie

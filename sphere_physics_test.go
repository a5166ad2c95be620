package tdmie_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// meridian returns a rule for integrals over the unit sphere of functions that
// are symmetric about the z axis.
func meridian(n int) (directions []r3.Vec, weights []float64) {
	z, weights := make([]float64, n), make([]float64, n)
	quad.Legendre{}.FixedLocations(z, weights, -1, 1)
	for _, z := range z {
		directions = append(directions, r3.Vec{X: math.Sqrt(1 - z*z), Z: z})
	}
	floats.Scale(2*math.Pi, weights)
	return directions, weights
}

func TestModesSumToSurface(t *testing.T) {
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		h := must(must(solve(must(tdmie.NewPenetrable(unitParams())), 300)).At(11, 12.5, 14, 20))
		for _, direction := range []r3.Vec{aside, up, {X: -1, Y: 3, Z: 2}} {
			sums := mat.NewDense(4, 4, nil)
			for n := range h.Degrees() + 1 {
				for m := -n - 1; m <= n+1; m++ {
					c, d := h.Mode(n, m)
					y := tdmie.Harmonic(n, m, direction)
					for j := range c {
						for i, v := range []float64{real(c[j] * y), real(d[j] * y), imag(c[j] * y), imag(d[j] * y)} {
							sums.Set(i, j, sums.At(i, j)+v)
						}
					}
				}
			}
			assertClose(t, must(h.Surface(tdmie.Potential, direction)), sums.Slice(0, 1, 0, 4), 1e-12, "c")
			assertClose(t, must(h.Surface(tdmie.RadialVelocity, direction)), sums.Slice(1, 2, 0, 4), 1e-12, "d")
			assert.Less(t, peak(sums.Slice(2, 4, 0, 4)), 1e-13, "imaginary parts")
		}
	})
}

// In the shadow of a large sphere nothing is heard until the wave has crept round.
func TestCausality(t *testing.T) {
	pulse := tdmie.Gaussian{Bandwidth: 6, Delay: 1} // σ = 0.08
	p := struckBy(tdmie.PlaneWave{Direction: up, Pulse: pulse})
	p.TimeStep = 0.01
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		h := must(solve(must(tdmie.NewRigid(p)), 500))
		back := must(h.Surface(tdmie.Potential, up))
		silent := int((1 + math.Pi/2) / p.TimeStep)
		assert.Less(t, peak(back.Slice(0, 1, 0, silent)), 1e-11)
		assert.Greater(t, peak(back), 0.1)
		echo := must(h.Scattered(tdmie.Potential, r3.Vec{Z: -4}))
		assert.Zero(t, peak(echo.Slice(0, 1, 0, 290)))
		assert.Greater(t, peak(echo), 0.1)
	})
}

// No net energy enters a lossless sphere, and what the scattered wave carries
// through a near surface is what arrives far away.
func TestEnergyBalance(t *testing.T) {
	directions, weights := meridian(32)
	var shell []r3.Vec
	for _, d := range directions {
		shell = append(shell, r3.Scale(1.5, d))
	}
	flux := func(p, v *mat.Dense) (sum float64) {
		for i, w := range weights {
			sum += w * 1.5 * 1.5 * floats.Dot(p.RawRowView(i), v.RawRowView(i))
		}
		return sum
	}
	p := struckBy(tdmie.PlaneWave{Direction: up, Pulse: unitPulse})
	p.Interior.Speed, p.TimeStep = 1.3, 0.25
	for name, kind := range kinds {
		h := must(must(kind(p)).March(600))
		scattered := flux(must(h.Scattered(tdmie.Pressure, shell...)), must(h.Scattered(tdmie.RadialVelocity, shell...)))
		total := flux(must(h.Total(tdmie.Pressure, shell...)), must(h.Total(tdmie.RadialVelocity, shell...)))
		assert.Less(t, math.Abs(total), 1e-10*scattered, name)

		var radiated float64
		for i, d := range directions {
			pressure := must(h.Retarded().Scattered(tdmie.Pressure, r3.Scale(1e7, d))).RawRowView(0)
			radiated += weights[i] * 1e14 * floats.Dot(pressure, pressure)
		}
		assert.InEpsilon(t, scattered, radiated, 1e-10, name)
	}
}

func TestInvisibleSphere(t *testing.T) {
	points := []r3.Vec{{}, {Z: 1e-12}, {Z: -0.5}, r3.Scale(0.9, aside), aside, r3.Scale(3, oblique)}
	p := unitParams()
	p.Interior = p.Exterior
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		h := must(solve(must(tdmie.NewPenetrable(p)), 300))
		for _, q := range quantities {
			for i, x := range points {
				outward := up
				if i > 0 {
					outward = r3.Unit(x)
				}
				want := tabulate(h.Times(), func(t float64) float64 {
					g, rate := gaussian(unitPulse, t-r3.Dot(oblique, x))
					return []float64{g, -rate, -rate * r3.Dot(oblique, outward), -rate * oblique.X, -rate * oblique.Y, -rate * oblique.Z}[q]
				})
				assertClose(t, want, must(h.Total(q, x)), 1e-11, q.String())
				assertClose(t, want, must(h.Incident(q, x)), 1e-13, q.String())
			}
			assert.Less(t, peak(must(h.Scattered(q, points...))), 1e-11, q)
		}
	})
}

func TestSoftAndRigidLimits(t *testing.T) {
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		for name, density := range map[string]float64{"soft": 1e-12, "rigid": 1e12} {
			p := unitParams()
			p.Interior.Density = density
			want := must(must(solve(must(kinds[name](p)), 300)).FarField(aside, oblique))
			assertClose(t, want, must(must(solve(must(tdmie.NewPenetrable(p)), 300)).FarField(aside, oblique)), 1e-10, name)
		}
	})
}

func TestContinuityAcrossTheSurface(t *testing.T) {
	p := struckBy(tdmie.PointSource{Position: r3.Vec{X: 2, Y: 1}, Pulse: unitPulse})
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		h := must(solve(must(tdmie.NewPenetrable(p)), 300))
		for _, d := range []r3.Vec{up, aside, oblique} {
			for _, q := range quantities {
				surface := must(h.Surface(q, d))
				assertClose(t, surface, must(h.Total(q, d)), 1e-10, "on the surface")
				assertClose(t, surface, must(h.Total(q, r3.Scale(1+1e-12, d))), 1e-10, "just outside")
				within := must(h.Total(q, r3.Scale(1-1e-12, d)))
				switch q {
				case tdmie.Potential:
					assertClose(t, surface, times(p.Interior.Density, within), 1e-10, "potential just inside")
				case tdmie.Pressure, tdmie.RadialVelocity:
					assertClose(t, surface, within, 1e-10, "just inside")
				default:
				}
			}
		}
	})
}

func TestOpaqueInterior(t *testing.T) {
	for _, name := range []string{"soft", "rigid"} {
		h, x := must(must(kinds[name](unitParams())).March(300)), r3.Scale(0.5, aside)
		assert.Zero(t, peak(must(h.Total(tdmie.Pressure, x))))
		assertClose(t, times(-1, must(h.Incident(tdmie.Pressure, x))), must(h.Scattered(tdmie.Pressure, x)), 0, name)
	}
}

func TestVelocityIsTheGradient(t *testing.T) {
	const step = 1e-4
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		h := must(solve(must(tdmie.NewPenetrable(struckBy(tdmie.PointSource{Position: r3.Vec{X: 1, Y: 1, Z: 2}, Pulse: unitPulse}))), 300))
		for _, x := range []r3.Vec{{}, {Z: 0.4}, r3.Scale(0.7, oblique), {Z: -2}, r3.Scale(1.3, aside)} {
			for i, e := range []r3.Vec{{X: step}, {Y: step}, {Z: step}} {
				pair := must(h.Total(tdmie.Potential, r3.Add(x, e), r3.Sub(x, e)))
				want := times(0.5/step, plus(pair.RowView(0), times(-1, pair.RowView(1))))
				assertClose(t, want.T(), must(h.Total(tdmie.VelocityX+tdmie.Quantity(i), x)), 1e-6, "central difference")
			}
		}
	})
}

func TestReciprocity(t *testing.T) {
	a, b := r3.Vec{X: 1.5, Y: 0.2}, r3.Vec{X: -1, Y: 2, Z: 2}
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		for name, kind := range kinds {
			hear := func(source, receiver r3.Vec) *mat.Dense {
				s := must(kind(struckBy(tdmie.PointSource{Position: source, Pulse: unitPulse})))
				return must(must(solve(s, 300)).Scattered(tdmie.Pressure, receiver))
			}
			assertClose(t, hear(a, b), hear(b, a), 1e-10, name)
		}
	})
}

// At zero frequency a soft sphere is a grounded conductor: φˢ = −φⁱ·a/r.
func TestStaticLimit(t *testing.T) {
	pulse := tdmie.Gaussian{Bandwidth: 0.5}
	s := must(tdmie.NewSoft(struckBy(tdmie.PlaneWave{Direction: up, Pulse: pulse})))
	area := math.Sqrt(2*math.Pi) * 3 / (2 * math.Pi * pulse.Bandwidth)
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		scattered := must(must(solve(s, 600)).Scattered(tdmie.Potential, r3.Scale(2, aside)))
		assert.InEpsilon(t, -area/2, mat.Sum(scattered)*s.TimeStep(), 1e-10)
	})
	assert.InDelta(t, 0, cmplx.Abs(must(must(s.Mie(0)).Scattered(tdmie.Potential, r3.Scale(2, aside)))[0]+0.5), 1e-15)
}

// A small rigid sphere's echo is a millionth of the wave, and keeps its digits:
// F = (a³/3v²)·(3/2·cos θ − 1)·(−g″), to a relative (ka)².
func TestRayleighEcho(t *testing.T) {
	pulse := tdmie.Gaussian{Bandwidth: 1e-4}
	p := struckBy(tdmie.PlaneWave{Direction: up, Pulse: pulse})
	p.TimeStep = 0
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		h := must(solve(must(tdmie.NewRigid(p)), 160))
		sigma := 3 / (2 * math.Pi * pulse.Bandwidth)
		want := tabulate(h.Times(), func(t float64) float64 {
			x := t/sigma - 8
			return (1 - 1.5*aside.Z) / 3 * (x*x - 1) * math.Exp(-x*x/2) / (sigma * sigma)
		})
		assertClose(t, want, must(h.FarField(aside)), 1e-6, "far field")
	})
}

// These spheres echo 1e-5 of the wave or less, far below the scale of the tolerance.
func TestFaintEchoKeepsItsDigits(t *testing.T) {
	for _, ka := range []float64{0.11, 0.12, 0.13, 0.15, 0.17, 0.2} {
		p := struckBy(withPulse(tdmie.Gaussian{Center: ka / (4 * math.Pi), Bandwidth: ka / (4 * math.Pi)}))
		p.Interior, p.TimeStep = tdmie.Medium{Density: 1.002, Speed: 1.002}, 0
		s := must(tdmie.NewPenetrable(p))
		assertClose(t, must(must(s.Reference(400)).FarField(aside)), must(must(s.March(400)).FarField(aside)), 1e-9, fmt.Sprint("ka = ", ka))
	}
}

func TestDistantPoints(t *testing.T) {
	const r = 1e6
	eachMethod(t, func(t *testing.T, solve solveFunc) {
		h := must(solve(must(tdmie.NewPenetrable(unitParams())), 300))
		x := r3.Scale(r, aside)
		assert.Zero(t, peak(must(h.Scattered(tdmie.Potential, x))), "the echo has not arrived")
		late := h.Retarded()
		assertClose(t, must(h.FarField(aside)), times(r, must(late.Scattered(tdmie.Potential, x))), 1e-5, "far field")
		assertClose(t, must(late.Scattered(tdmie.Pressure, x)), must(late.Scattered(tdmie.RadialVelocity, x)), 1e-5, "plane-wave impedance")
		for _, r := range []float64{0.5, 3} {
			x := r3.Scale(r, aside)
			assertClose(t, must(must(h.At(10+r, 13+r)).Total(tdmie.Pressure, x)), must(must(late.At(10, 13)).Total(tdmie.Pressure, x)), 1e-12, "shifted clock")
		}
	})
}

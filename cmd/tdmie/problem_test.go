package main

import (
	"crypto/sha256"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// storedProblems say in Go what the files in testdata/v1 mean.
func storedProblems() map[string]*tdmie.Solver {
	water, unit, up := tdmie.Medium{Density: 1000, Speed: 1500}, tdmie.Medium{Density: 1, Speed: 1}, r3.Vec{Z: 1}
	ricker := tdmie.Ricker(2e4)
	ricker.Amplitude, ricker.Delay = -3e7, 2e-5
	loss := func(a, f, p float64) tdmie.Loss { return tdmie.Loss{Attenuation: a, Frequency: f, Power: p} }
	return map[string]*tdmie.Solver{
		"shell": must(tdmie.NewLayered(
			tdmie.Params{Exterior: water, TimeStep: 5e-7, Incident: tdmie.PlaneWave{Direction: up, Pulse: tdmie.Gaussian{Center: 1e5, Bandwidth: 1e5}}},
			tdmie.Layer{Radius: 0.01, Material: tdmie.Solid{Density: 7850, Speed: 5900, ShearSpeed: 3200}}, tdmie.Layer{Radius: 0.009, Material: tdmie.Soft})),
		"layers": must(tdmie.NewLayered(
			tdmie.Params{Exterior: water, TimeStep: 5e-6, Tolerance: 1e-8, Degrees: 5, Incident: tdmie.Sum{
				tdmie.PlaneWave{Direction: r3.Vec{X: 1, Y: 2, Z: 2}, Pulse: tdmie.Gaussian{Center: 3e4, Bandwidth: 2e4, Amplitude: 2, Delay: 1e-5, Phase: 0.5, Derivative: 1}},
				tdmie.PointSource{Position: r3.Vec{Y: 0.05}, Pulse: tdmie.AsPressure(ricker)},
			}},
			tdmie.Layer{Radius: 0.01, Material: tdmie.Solid{Density: 1100, Speed: 1700, ShearSpeed: 400, Loss: loss(2, 5e4, 1.5), ShearLoss: loss(9, 5e4, 1.5)}},
			tdmie.Layer{Radius: 0.008, Material: tdmie.Fluid{Density: 900, Speed: 1400, Loss: loss(1, 6e4, 2)}}, tdmie.Layer{Radius: 0.005, Material: tdmie.Impedance(3e6)})),
		"cluster": must(tdmie.NewCluster(
			tdmie.Params{Exterior: unit, TimeStep: 1, Tolerance: 1e-6, Incident: tdmie.PlaneWave{Direction: up, Pulse: tdmie.Gaussian{Bandwidth: 0.1}}},
			tdmie.Sphere{Center: r3.Vec{Z: -3}, Layers: []tdmie.Layer{{Radius: 1, Material: tdmie.Soft}}},
			tdmie.Sphere{Center: r3.Vec{Z: 3}, Layers: []tdmie.Layer{{Radius: 0.5, Material: tdmie.Fluid{Density: 2, Speed: 1.5}}, {Radius: 0.25, Material: tdmie.Rigid}}})),
		"radiators": must(tdmie.NewRigid(tdmie.Params{Radius: 0.1, Exterior: tdmie.Medium{Density: 1.2, Speed: 340}, TimeStep: 2e-4, Tolerance: 1e-7, Incident: tdmie.Sum{
			tdmie.BoundaryData{Pulse: tdmie.Samples{Values: []float64{1, -2, 0.5}, Rate: 2000, Start: 0.001}},
			tdmie.BoundaryData{Pattern: func(d r3.Vec) float64 { return 1.5*d.Y*d.Y - 0.5 }, Pulse: tdmie.Samples{Values: []float64{0.75, 3, -1.5}, Rate: 2000, Start: 0.002}},
			tdmie.Piston{Axis: r3.Vec{X: 1}, Angle: 0.5, Pulse: tdmie.LowPass(tdmie.Samples{Values: []float64{0.5, -1, 0.25}, Rate: 8000}, 1000)},
		}})),
		"study": must(tdmie.NewSoft(tdmie.Params{
			Radius: 1, Exterior: unit, Incident: tdmie.PlaneWave{Direction: up, Pulse: tdmie.Gaussian{Center: 0.1, Bandwidth: 0.1}},
			Degrees: 3, Equations: tdmie.PaperEquations, Oversampling: 12, HalfWidth: 4,
		})),
	}
}

func TestStoredProblems(t *testing.T) {
	digest := sha256.New()
	for _, name := range strings.Fields("cluster.json layers.json ping.csv ping.wav radiators.json shell.json study.json") {
		must(io.WriteString(digest, load("testdata/v1/"+name)))
	}
	assert.Equal(t, "14a42cd7393d44db6e8cdc31da2aa0349e52abb9d2c71920b646458d8054f01f", fmt.Sprintf("%x", digest.Sum(nil)), "stored files never change")

	points := save(t, "points.csv", "1,2,-2\n")
	for name, solver := range storedProblems() {
		method, solve := "reference", solver.Reference
		if name == "study" {
			method, solve = "march", solver.March
		}
		times, got := parseOutput(succeed(t, "solve", "-field", "far", "-method", method, "-points", points, "testdata/v1/"+name+".json"))
		h := must(solve(map[string]int{"shell": 500, "layers": 60, "cluster": 60, "radiators": 40, "study": 200}[name]))
		assert.Equal(t, h.Times(), times, name)
		assert.Less(t, must(tdmie.RelativeError(got, must(h.FarPressure(r3.Vec{X: 1, Y: 2, Z: -2})), nil, nil)), 1e-12, name)
	}
}

func TestProblemErrorsNameTheLineAndTheKey(t *testing.T) {
	const gaussian = `{"gaussian": {"center": 1e5, "bandwidth": 1e5}}`
	points := save(t, "points.csv", "1,2,3\n")
	for _, c := range [][3]string{
		{`"timeStep"`, `"time_step"`, `line 8: time_step: unknown key "time_step"; did you mean "timeStep"`},
		{`"shearSpeed"`, `"sheerSpeed"`, `line 4: layers[0].material.sheerSpeed: unknown key "sheerSpeed"; did you mean "shearSpeed"`},
		{`"planeWave"`, `"PlaneWave"`, `did you mean "planeWave"`},
		{`"soft"`, `"sotf"`, `line 5: layers[1].material: "sotf" is unknown; did you mean "soft"`},
		{`"soft"`, `null`, `layers[1].material: null is unknown`},
		{`"steps": 500`, `"steps": 500, "steps": 5`, "line 9: steps: the key is also on line 9"},
		{`"steps": 500`, `"version": 2, "new": 1`, "reads version 1, not 2"},
		{`"steps": 500`, `"degrees": 3`, `"steps" is missing; add it, or give -times`},
		{`"steps": 500`, `"steps": 0`, "line 9: steps = 0"},
		{`500` + "\n", `5.5`, "not a whole number"},
		{`5e-7`, `"5e-7 s"`, "line 8: timeStep: \"5e-7 s\" is not a finite number"},
		{`5e-7`, `1e999`, "not a finite number"},
		{`5e-7`, `0,5`, "line 8: invalid character"},
		{`[0, 0, 1]`, `[0, 1]`, "three numbers"},
		{`[0, 0, 1]`, strings.Repeat("[", 40) + strings.Repeat("]", 40), "nested more than"},
		{`[0, 0, 1]`, `[0, 0, 0]`, "line 7: incident[0].planeWave.direction = "},
		{`"density": 1000, `, ``, `line 2: exterior: the key "density" is missing`},
		{`1500`, `-1500`, "line 2: exterior.speed = -1500"},
		{`0.009`, `0.02`, "line 5: layers[1].radius = 0.02"},
		{`0.01,`, `-1,`, "line 4: layers[0].radius = -1"},
		{`3200`, `5800`, "line 4: layers[0].material.shearSpeed = 5800"},
		{`"layers"`, `"spheres": [], "layers"`, `give either "layers"`},
		{`, "pulse": ` + gaussian, ``, "incident[0].planeWave.pulse is missing"},
		{gaussian, `{"asPressure": {"lowPass": {"cutoff": 1, "pulse": {"gaussian": {"bandwidth": -1}}}}}`, "pulse.asPressure.lowPass.pulse.gaussian.bandwidth = -1"},
		{gaussian, `{"lowPass": {"cutoff": -1, "pulse": ` + gaussian + `}}`, "pulse.lowPass.cutoff = -1"},
		{gaussian, `{}`, "give exactly one of"},
		{gaussian, `{"gaussian": {"bandwidth": 1, "amplitude": 0}}`, "makes no wave"},
		{gaussian, `{"ricker": {"frequency": 0}}`, "ricker.frequency: 0 is not positive"},
		{gaussian, `{"samples": {"values": [1]}}`, `"rate" is missing`},
		{gaussian, `{"samples": {"file": "none.wav"}}`, "samples.file: "},
		{gaussian, fmt.Sprintf(`{"samples": {"file": %q}}`, save(t, "two.csv", "0 1 2\n1 3 4\n")), `choose one with "channel"`},
		{gaussian, fmt.Sprintf(`{"samples": {"rate": 3, "file": %q}}`, save(t, "one.csv", "0 1\n1 3\n")), "is not the rate of the times"},
		{`"steps"`, `"tolerance": 1e-20, "steps"`, "line 9: tolerance = 1e-20"},
	} {
		path := save(t, "mine.json", strings.Replace(load("testdata/v1/shell.json"), c[0], c[1], 1))
		o := run("solve", "-field", "far", "-points", points, path)
		refuse(t, o, "mine.json: ", c[2])
		assert.NotRegexp(t, goName, strings.NewReplacer(t.Name(), "", "PlaneWave", "").Replace(o.stderr))
	}
	touching := save(t, "pair.json", strings.Replace(load("testdata/v1/cluster.json"), `"radius": 1,`, `"radius": 6,`, 1))
	refuse(t, run("check", touching), "line 5: spheres[1].center")
}

func TestProblemAsPeopleSaveIt(t *testing.T) {
	solve := func(path string) *mat.Dense {
		_, values := parseOutput(succeed(t, "solve", "-field", "total", "-points", ball, path))
		return values
	}
	for name, text := range encodings("# \"my\" run\n" + strings.Replace(load(soft), "200", "2e2, /* ] */", 1)) {
		assert.Equal(t, solve(soft), solve(save(t, "problem.json", text)), name)
	}
}

func FuzzProblem(f *testing.F) {
	for name := range storedProblems() {
		f.Add(load("testdata/v1/" + name + ".json"))
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := parseProblem(strings.NewReader(text), func(string) (recording, error) { return recording{channels: [][]float64{{1}, {2}}, rate: 1}, nil })
		if err != nil {
			assert.Regexp(t, `^line \d+: `, err.Error())
			return
		}
		assert.NotEmpty(t, p.spheres)
	})
}

package main

import (
	"fmt"
	"io"
	"path/filepath"

	"github.com/tdmie/tdmie"
)

// formatVersion is the latest version of the problem file. Keys are only ever added to a version.
const formatVersion = 1

// A problem is what a problem file says.
type problem struct {
	path    string
	root    *node
	params  tdmie.Params
	spheres []tdmie.Sphere
	steps   int // 0 if left out
	solver  *tdmie.Solver
}

// A problemReader turns nodes into the library's types.
type problemReader struct {
	valueReader
	recording func(file string) (recording, error)
}

func parseProblem(source io.Reader, recording func(file string) (recording, error)) (*problem, error) {
	root, err := parseJSON(source)
	if err != nil {
		return nil, err
	}
	r := &problemReader{recording: recording}
	if version := root.child("version"); version != nil && r.integer(version) != formatVersion {
		r.fail(version, fmt.Sprintf("this program reads version %d, not %v; install a later one", formatVersion, version))
	}
	top := r.object(root, "exterior", "layers?", "spheres?", "incident", "timeStep?", "steps?", "tolerance?", "degrees?",
		"equations?", "oversampling?", "halfWidth?", "workers?", "version?")
	exterior := r.object(top["exterior"], "density", "speed")
	p := &problem{root: root, steps: r.integer(top["steps"]), params: tdmie.Params{
		Exterior: tdmie.Medium{Density: r.number(exterior["density"]), Speed: r.number(exterior["speed"])},
		Incident: r.incident(top["incident"]),
		TimeStep: r.number(top["timeStep"]), Tolerance: r.number(top["tolerance"]), Degrees: r.integer(top["degrees"]),
		Equations:    tdmie.Equations(r.word(top["equations"], "combinedField", "paperEquations")),
		Oversampling: r.number(top["oversampling"]), HalfWidth: r.integer(top["halfWidth"]), Workers: r.integer(top["workers"]),
	}}
	if (top["layers"] == nil) == (top["spheres"] == nil) {
		r.fail(root, `give either "layers", for one sphere at the origin, or "spheres"`)
	} else if top["layers"] != nil {
		p.spheres = []tdmie.Sphere{{Layers: r.layers(top["layers"])}}
	}
	for _, n := range r.list(top["spheres"]) {
		p.spheres = append(p.spheres, r.sphere(n))
	}
	return p, r.err
}

func (r *problemReader) sphere(n *node) tdmie.Sphere {
	if n.child("radius") != nil || n.child("material") != nil {
		keys := r.object(n, "center", "radius", "material")
		return tdmie.Sphere{Center: r.vector(keys["center"]), Layers: []tdmie.Layer{r.layer(keys)}}
	}
	keys := r.object(n, "center", "layers", "radius?", "material?")
	return tdmie.Sphere{Center: r.vector(keys["center"]), Layers: r.layers(keys["layers"])}
}

func (r *problemReader) layers(list *node) (layers []tdmie.Layer) {
	for _, n := range r.list(list) {
		layers = append(layers, r.layer(r.object(n, "radius", "material")))
	}
	return layers
}

func (r *problemReader) layer(keys map[string]*node) tdmie.Layer {
	return tdmie.Layer{Radius: r.number(keys["radius"]), Material: r.material(keys["material"])}
}

func (r *problemReader) material(n *node) tdmie.Material {
	if n == nil || !n.isObject() {
		return []tdmie.Impedance{tdmie.Soft, tdmie.Rigid}[r.word(n, "soft", "rigid")]
	}
	if n.child("impedance") != nil {
		return tdmie.Impedance(r.number(r.object(n, "impedance")["impedance"]))
	}
	keys := r.object(n, "density", "speed", "shearSpeed?", "loss?", "shearLoss?", "impedance?")
	solid := tdmie.Solid{
		Density: r.number(keys["density"]), Speed: r.number(keys["speed"]), ShearSpeed: r.number(keys["shearSpeed"]),
		Loss: r.loss(keys["loss"]), ShearLoss: r.loss(keys["shearLoss"]),
	}
	if solid.ShearSpeed == 0 && keys["shearLoss"] == nil {
		return tdmie.Fluid{Density: solid.Density, Speed: solid.Speed, Loss: solid.Loss}
	}
	return solid
}

func (r *problemReader) loss(n *node) tdmie.Loss {
	keys := r.object(n, "attenuation", "frequency", "power")
	return tdmie.Loss{Attenuation: r.number(keys["attenuation"]), Frequency: r.number(keys["frequency"]), Power: r.number(keys["power"])}
}

// readProblem returns one with its solver. The files that it names are relative to its own.
func (in *invocation) readProblem(path string) (p *problem, err error) {
	err = in.read(path, maxProblemBytes, func(source io.Reader) (err error) {
		p, err = parseProblem(source, func(file string) (rec recording, err error) {
			if !filepath.IsAbs(file) {
				file = filepath.Join(filepath.Dir(path), file)
			}
			err = in.read(file, maxInputBytes, func(r io.Reader) (err error) {
				rec, err = parseRecording(r)
				return err
			})
			return rec, err
		})
		return err
	})
	if err != nil {
		return nil, err
	}
	p.path, p.params.Progress = path, in.progress("solving")
	p.solver, err = await(in.ctx, func() (*tdmie.Solver, error) {
		if p.root.child("layers") != nil {
			return tdmie.NewLayered(p.params, p.spheres[0].Layers...)
		}
		return tdmie.NewCluster(p.params, p.spheres...)
	})
	return p, p.explain(err)
}

// declaredSteps returns the file's, which it must have.
func (p *problem) declaredSteps(otherwise string) (int, error) {
	if p.root.child("steps") == nil {
		return 0, inFile(p.path, p.root.fail(`the key "steps" is missing; add it`+otherwise))
	}
	return p.steps, nil
}

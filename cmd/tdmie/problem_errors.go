package main

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/tdmie/tdmie"
)

// goName matches the names of the library that its advice uses.
var goName = regexp.MustCompile(`\b(Amplitude|Angle|AsPressure|Attenuation|Axis|Bandwidth|BoundaryData|Center|Degrees|Delay|Density|Derivative|Direction|` +
	`Equations|Exterior|Frequency|Gaussian|HalfWidth|Impedance|Incident|Layers|Loss|LowPass|March|Material|Oversampling|Pattern|Phase|Piston|PlaneWave|` +
	`PointSource|Position|Potential|Power|Pressure|Pulse|RadialVelocity|Radius|Rate|Reference|Retarded|Rigid|Samples|ShearLoss|ShearSpeed|Soft|Solid|Fluid|` +
	`FarField|Scattered|Mie|Stream|Speed|Start|Sum|TimeStep|Tolerance|Values|Velocity[XYZ]|Workers)\b`)

// inFileWords rewords the library's advice in keys and flags.
func inFileWords(advice string) string {
	return goName.ReplaceAllStringFunc(advice, func(name string) string {
		switch name {
		case "March", "Reference":
			return "-method " + strings.ToLower(name)
		case "Retarded":
			return "-retarded"
		case "FarField":
			return "-field far"
		case "Scattered":
			return "-field scattered"
		case "Mie":
			return "tdmie spectrum"
		case "Stream":
			return "stream, from Go"
		case "Sum":
			return "list of waves"
		}
		return lowerCamel(name)
	})
}

func lowerCamel(name string) string { return strings.ToLower(name[:1]) + name[1:] }

var fieldStep = regexp.MustCompile(`[A-Za-z]+|\[\d+\]`)

// locate returns the deepest node on the path of one of the library's fields, and what is left of that path.
func (p *problem) locate(field string) (n *node, rest []string) {
	n, rest = p.root, fieldStep.FindAllString(strings.TrimPrefix(strings.TrimPrefix(field, "peak of "), "len("), -1)
	if len(rest) > 0 && (rest[0] == "Radius" || rest[0] == "Interior") { // the library's names for a plain sphere
		outermost := []string{"layers", "[0]"}
		if n.child("spheres") != nil {
			outermost = []string{"spheres", "[0]", "layers", "[0]"}
		}
		rest = append(append(outermost, strings.Replace(rest[0], "Interior", "material", 1)), rest[1:]...)
	}
	for len(rest) > 0 {
		key := lowerCamel(rest[0])
		switch c := n.child(key); {
		case c != nil:
			n, rest = c, rest[1:]
		case key == "layers" && len(rest) > 1 && n.child("radius") != nil:
			rest = rest[2:]
		case n.key == "lowPass" && n.child("pulse") != nil:
			n = n.child("pulse")
		case len(n.children) == 1 && (n.isList() || n.parent != nil && n.children[0].isObject()): // the kind of a wave or a pulse
			n = n.children[0]
		default:
			return n, rest
		}
	}
	return n, nil
}

// explain rewords a refusal of the library, so that it names the file, the line and the key.
func (p *problem) explain(err error) error {
	var refusal *tdmie.Error
	if !errors.As(err, &refusal) {
		return err
	}
	n, rest := p.locate(refusal.Field)
	name := n.path()
	for _, step := range rest {
		if step[0] != '[' && name != "" {
			name += "."
		}
		name += lowerCamel(step)
	}
	cause := fmt.Sprintf("%s = %s: %s", name, inFileWords(refusal.Value), inFileWords(refusal.Advice))
	if len(rest) == 1 && rest[0] == "Pulse" {
		cause = name + ` is missing; only "tdmie spectrum" can do without, for a single wave`
	}
	if n == p.root {
		return inFile(p.path, errors.New(cause))
	}
	return inFile(p.path, line{number: n.line}.fail(cause))
}

var listedArgument = regexp.MustCompile(`^(points|directions?)(?:\[(\d+)\])?$`)

// explainAt is explain for a call with some of a set's points.
func (p *problem) explainAt(err error, set *pointSet, numbers []int) error {
	var refusal *tdmie.Error
	if !errors.As(err, &refusal) {
		return err
	}
	match, k := listedArgument.FindStringSubmatch(refusal.Field), 0
	if match == nil {
		return p.explain(err)
	}
	if _, missing := fmt.Sscan(match[2], &k); missing != nil && len(numbers) > 1 {
		return inFile(set.path, errors.New(inFileWords(refusal.Advice)))
	}
	at := set.points[numbers[k]]
	return inFile(set.path, fmt.Errorf("point %d, (%g, %g, %g): %s", numbers[k]+1, at.X, at.Y, at.Z, inFileWords(refusal.Advice)))
}

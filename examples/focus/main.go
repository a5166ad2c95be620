// Focus draws a pulse crossing a slow sphere, which focuses it like a lens.
//
//	go run -C examples ./focus -out focus.png
package main

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"log"
	"math"
	"os"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/tdmie/tdmie"
)

const (
	radius = 10.0 // mm; times are in µs
	extent = 16.0 // of the picture, each way
	pixels = 300
	limit  = 2.0 // of the colour scale
)

var instants = []float64{2, 8, 14, 17}

func main() {
	out := flag.String("out", "focus.png", "the picture to write")
	flag.Parse()
	pressure, err := solve()
	if err == nil {
		err = save(pressure, *out)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// solve returns the pressure by pixel and instant, in units of the incident peak.
func solve() (*mat.Dense, error) {
	// The pressure is the derivative of the potential: here, a Ricker wavelet of peak 1.
	pulse := tdmie.Gaussian{Bandwidth: 0.8, Derivative: 1}
	pulse.Amplitude = 3 / (2 * math.Pi * pulse.Bandwidth)
	s, err := tdmie.NewPenetrable(tdmie.Params{
		Radius:   radius,
		Exterior: tdmie.Medium{Density: 1, Speed: 1.5},
		Interior: tdmie.Medium{Density: 1.5, Speed: 0.8},
		Incident: tdmie.PlaneWave{Direction: r3.Vec{X: 1}, Pulse: pulse},
		TimeStep: 1, Tolerance: 1e-4,
	})
	if err != nil {
		return nil, err
	}
	h, err := s.March(int(instants[len(instants)-1]) + 1)
	if err != nil {
		return nil, err
	}
	if h, err = h.At(instants...); err != nil {
		return nil, err
	}
	at := func(i int) float64 { return float64(2*i+1-pixels) * extent / pixels }
	points := make([]r3.Vec, pixels*pixels)
	for i := range points {
		points[i] = r3.Vec{X: at(i % pixels), Y: at(i / pixels)}
	}
	return h.Total(tdmie.Pressure, points...)
}

func save(pressure *mat.Dense, file string) error {
	colors := moreland.SmoothBlueRed()
	colors.SetMin(-limit)
	colors.SetMax(limit)
	const side, bar = 6.5 * vg.Centimeter, 2.2 * vg.Centimeter
	canvas := vgimg.New(vg.Length(len(instants))*side+bar, side+4*vg.Millimeter)
	whole := draw.New(canvas)
	for j := range instants {
		p, err := snapshot(pressure.ColView(j), instants[j], colors)
		if err != nil {
			return err
		}
		p.Draw(draw.Tiles{Rows: 1, Cols: len(instants), PadX: 6}.At(draw.Crop(whole, 0, -bar, 0, 0), j, 0))
	}
	scale := plot.New()
	scale.Add(&plotter.ColorBar{ColorMap: colors, Vertical: true})
	scale.HideX()
	scale.Y.Label.Text = "pressure / incident peak"
	scale.Draw(draw.Crop(whole, vg.Length(len(instants))*side+8, -6, 32, -16))

	var data bytes.Buffer
	if _, err := (vgimg.PngCanvas{Canvas: canvas}).WriteTo(&data); err != nil {
		return err
	}
	return os.WriteFile(file, data.Bytes(), 0o644)
}

func snapshot(pressure mat.Vector, t float64, colors palette.ColorMap) (*plot.Plot, error) {
	picture := image.NewRGBA(image.Rect(0, 0, pixels, pixels))
	for i := range pressure.Len() {
		c, err := colors.At(min(max(pressure.AtVec(i), -limit), limit))
		if err != nil {
			return nil, err
		}
		picture.Set(i%pixels, pixels-1-i/pixels, c)
	}
	circle := make(plotter.XYs, 181)
	for i := range circle {
		sin, cos := math.Sincos(float64(i) * math.Pi / 90)
		circle[i] = plotter.XY{X: radius * cos, Y: radius * sin}
	}
	outline, err := plotter.NewLine(circle)
	if err != nil {
		return nil, err
	}
	outline.Width = 0.5
	p := plot.New()
	p.Title.Text = fmt.Sprintf("t = %g µs, peak %.1f", t, max(mat.Max(pressure), -mat.Min(pressure)))
	p.X.Label.Text, p.Y.Label.Text = "x (mm)", "y (mm)"
	p.Add(plotter.NewImage(picture, -extent, -extent, extent, extent), outline)
	return p, nil
}

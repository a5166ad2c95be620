// Package snapshot draws the pressure in the plane z = 0 at a few instants.
package snapshot

import (
	"bytes"
	"fmt"
	"image"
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

// A Picture is a row of snapshots. Lengths are in mm, and times in µs.
type Picture struct {
	Instants []float64 // ascending
	Extent   float64   // each way from the origin
	Pixels   int       // along a side
	Limit    float64   // of the colour scale
	Outlines []Circle
}

// A Circle is the outline of a sphere that is centred in the plane.
type Circle struct{ X, Y, Radius float64 }

// Pulse returns a pulse whose pressure is a Ricker wavelet with a peak of 1, at unit density.
func Pulse(bandwidth float64) tdmie.Gaussian {
	return tdmie.Gaussian{Bandwidth: bandwidth, Derivative: 1, Amplitude: 3 / (2 * math.Pi * bandwidth)}
}

// Save solves a problem by one of a Solver's methods, and writes the picture as a PNG file.
func (p Picture) Save(file string, s *tdmie.Solver, method func(*tdmie.Solver, int) (*tdmie.History, error)) error {
	pressure, err := p.pressure(s, method)
	if err != nil {
		return err
	}
	colors := moreland.SmoothBlueRed()
	colors.SetMin(-p.Limit)
	colors.SetMax(p.Limit)
	const side, bar = 6.5 * vg.Centimeter, 2.6 * vg.Centimeter
	canvas := vgimg.New(vg.Length(len(p.Instants))*side+bar, side-2*vg.Millimeter)
	whole := draw.New(canvas)
	for j, t := range p.Instants {
		one, err := p.plot(pressure.ColView(j), t, colors)
		if err != nil {
			return err
		}
		tile := draw.Tiles{Rows: 1, Cols: len(p.Instants), PadX: 6}.At(draw.Crop(whole, 0, -bar, 0, 0), j, 0)
		size := one.DataCanvas(tile).Size()
		one.Draw(draw.Crop(tile, max(size.X-size.Y, 0), 0, 0, min(size.X-size.Y, 0))) // so that circles are round
	}
	scale := plot.New()
	scale.Add(&plotter.ColorBar{ColorMap: colors, Vertical: true})
	scale.HideX()
	scale.Y.Label.Text = "pressure / incident peak"
	scale.Draw(draw.Crop(whole, vg.Length(len(p.Instants))*side+8, -6, 32, -16))

	var data bytes.Buffer
	if _, err := (vgimg.PngCanvas{Canvas: canvas}).WriteTo(&data); err != nil {
		return err
	}
	return os.WriteFile(file, data.Bytes(), 0o644)
}

// pressure returns it by pixel and instant.
func (p Picture) pressure(s *tdmie.Solver, method func(*tdmie.Solver, int) (*tdmie.History, error)) (*mat.Dense, error) {
	h, err := method(s, int(math.Ceil(p.Instants[len(p.Instants)-1]/s.TimeStep()))+1)
	if err != nil {
		return nil, err
	}
	if h, err = h.At(p.Instants...); err != nil {
		return nil, err
	}
	at := func(i int) float64 { return float64(2*i+1-p.Pixels) * p.Extent / float64(p.Pixels) }
	points := make([]r3.Vec, p.Pixels*p.Pixels)
	for i := range points {
		points[i] = r3.Vec{X: at(i % p.Pixels), Y: at(i / p.Pixels)}
	}
	return h.Total(tdmie.Pressure, points...)
}

func (p Picture) plot(pressure mat.Vector, t float64, colors palette.ColorMap) (*plot.Plot, error) {
	picture := image.NewRGBA(image.Rect(0, 0, p.Pixels, p.Pixels))
	for i := range pressure.Len() {
		c, err := colors.At(min(max(pressure.AtVec(i), -p.Limit), p.Limit))
		if err != nil {
			return nil, err
		}
		picture.Set(i%p.Pixels, p.Pixels-1-i/p.Pixels, c)
	}
	one := plot.New()
	one.Title.Text = fmt.Sprintf("t = %g µs, peak %.2g", t, max(mat.Max(pressure), -mat.Min(pressure)))
	one.X.Label.Text, one.Y.Label.Text = "x (mm)", "y (mm)"
	one.Add(plotter.NewImage(picture, -p.Extent, -p.Extent, p.Extent, p.Extent))
	for _, c := range p.Outlines {
		circle := make(plotter.XYs, 181)
		for i := range circle {
			sin, cos := math.Sincos(float64(i) * math.Pi / 90)
			circle[i] = plotter.XY{X: c.X + c.Radius*cos, Y: c.Y + c.Radius*sin}
		}
		outline, err := plotter.NewLine(circle)
		if err != nil {
			return nil, err
		}
		outline.Width = 0.5
		one.Add(outline)
	}
	return one, nil
}

package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"image/color"
	"math"
	"os"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A figure is panels side by side.
type figure []panel

type panel struct {
	title, x, y string
	logX, logY  bool
	ticks       []float64 // on the x axis; nil chooses them
	curves      []curve
}

type curve struct {
	name           string
	x, y           []float64
	color          int
	dashed, marked bool
}

func (c *curve) add(x, y float64) { c.x, c.y = append(c.x, x), append(c.y, y) }

var palette = []color.RGBA{{70, 70, 70, 255}, {213, 94, 0, 255}, {0, 114, 178, 255}, {0, 158, 115, 255}}

// floor is where a logarithmic axis draws values that are smaller, or zero.
const floor = 1e-18

// save writes the picture and its data, to base with either extension.
func (f figure) save(base, format string) error {
	canvas, err := draw.NewFormattedCanvas(vg.Length(len(f))*13*vg.Centimeter, 11*vg.Centimeter, format)
	if err != nil {
		return err
	}
	tiles := draw.Tiles{Rows: 1, Cols: len(f), PadX: 15, PadLeft: 5, PadRight: 12, PadTop: 5, PadBottom: 5}
	records := [][]string{{"panel", "curve", "x axis", "x", "y axis", "y"}}
	for i, p := range f {
		drawing, err := p.plot()
		if err != nil {
			return err
		}
		drawing.Draw(tiles.At(draw.New(canvas), i, 0))
		for _, c := range p.curves {
			for j := range c.x {
				records = append(records, []string{p.title, c.name, p.x, fmt.Sprint(c.x[j]), p.y, fmt.Sprint(c.y[j])})
			}
		}
	}
	var picture, data bytes.Buffer
	if _, err := canvas.WriteTo(&picture); err != nil {
		return err
	}
	return errors.Join(csv.NewWriter(&data).WriteAll(records),
		os.WriteFile(base+"."+format, picture.Bytes(), 0o644), os.WriteFile(base+".csv", data.Bytes(), 0o644))
}

func (p panel) plot() (*plot.Plot, error) {
	out := plot.New()
	out.Title.Text, out.X.Label.Text, out.Y.Label.Text = p.title, p.x, p.y
	out.Legend.Top, out.Legend.TextStyle.Font.Size, out.Legend.ThumbnailWidth = true, 10, 28
	out.Legend.Padding = 2
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 230}, color.Gray{Y: 230}
	out.Add(grid)
	for _, c := range p.curves {
		points := make(plotter.XYs, len(c.x))
		for j := range points {
			if points[j] = (plotter.XY{X: c.x[j], Y: c.y[j]}); p.logY {
				points[j].Y = max(c.y[j], floor)
			}
		}
		line, marks, err := plotter.NewLinePoints(points)
		if err != nil {
			return nil, err
		}
		line.Color, line.Width = palette[c.color], 1.2
		marks.Color, marks.Shape = line.Color, draw.CircleGlyph{}
		if c.dashed {
			line.Dashes, marks.Shape = []vg.Length{4, 3}, draw.RingGlyph{}
		}
		out.Add(line)
		thumbnails := []plot.Thumbnailer{line}
		if c.marked {
			out.Add(marks)
			thumbnails = append(thumbnails, marks)
		}
		out.Legend.Add(c.name, thumbnails...)
	}
	out.X.Tick.Marker, out.Y.Tick.Marker = plot.TickerFunc(roundTicks), plot.TickerFunc(roundTicks)
	if p.logY { // gonum leaves room above a logarithmic axis, which the legend takes
		out.Y.Max *= 10
		out.Y.Scale, out.Y.Tick.Marker = plot.LogScale{}, plot.TickerFunc(decades)
	} else {
		out.Y.Max += (0.04 + 0.075*float64(len(p.curves))) * (out.Y.Max - out.Y.Min)
	}
	if p.logX {
		out.X.Scale = plot.LogScale{}
	}
	if p.ticks != nil {
		var ticks plot.ConstantTicks
		for _, x := range p.ticks {
			ticks = append(ticks, plot.Tick{Value: x, Label: fmt.Sprint(x)})
		}
		out.X.Tick.Marker, out.X.Min = ticks, p.ticks[0]
	}
	return out, nil
}

// decades marks every other power of ten.
func decades(low, high float64) (ticks []plot.Tick) {
	for k := 2 * int(math.Ceil(math.Log10(low)/2)); math.Pow10(k) <= high; k += 2 {
		ticks = append(ticks, plot.Tick{Value: math.Pow10(k), Label: fmt.Sprintf("1e%d", k)})
	}
	return ticks
}

// roundTicks marks multiples of 1, 2 or 5 times a power of ten. gonum's default
// labels round some of these axes so that neighbouring ticks read the same.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	step := math.Pow10(int(math.Floor(math.Log10(high-low))) - 1)
	for i := 0; (high-low)/step > 8; i++ {
		step *= []float64{2, 2.5, 2}[i%3]
	}
	for k := int(math.Ceil(low / step)); float64(k)*step <= high; k++ {
		ticks = append(ticks, plot.Tick{Value: float64(k) * step, Label: fmt.Sprintf("%.6g", float64(k)*step)})
	}
	return ticks
}

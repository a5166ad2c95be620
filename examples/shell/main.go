// Shell draws the waves that run round a hollow aluminium shell in water, ahead of the pulse.
//
//	go run -C examples ./shell -out shell.png
package main

import (
	"flag"
	"log"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
	"github.com/tdmie/tdmie/examples/internal/snapshot"
)

func main() {
	out := flag.String("out", "shell.png", "the picture to write")
	flag.Parse()
	s, err := tdmie.NewLayered(tdmie.Params{
		Exterior: tdmie.Medium{Density: 1, Speed: 1.5},
		Incident: tdmie.PlaneWave{Direction: r3.Vec{X: 1}, Pulse: snapshot.Pulse(0.6)}, TimeStep: 1, Tolerance: 1e-3,
	}, tdmie.Layer{Radius: 10, Material: tdmie.Solid{Density: 2.7, Speed: 6.42, ShearSpeed: 3.04}}, tdmie.Layer{Radius: 9, Material: tdmie.Soft})
	if err == nil {
		err = snapshot.Picture{
			Instants: []float64{4, 8, 16, 26}, Extent: 20, Pixels: 240, Limit: 0.3, Outlines: []snapshot.Circle{{Radius: 10}, {Radius: 9}},
		}.Save(*out, s, (*tdmie.Solver).Reference)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// Trap draws a pulse from the origin that bounces between two rigid spheres, and leaks out a little each time.
//
//	go run -C examples ./trap -out trap.png
package main

import (
	"flag"
	"log"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
	"github.com/tdmie/tdmie/examples/internal/snapshot"
)

func main() {
	out := flag.String("out", "trap.png", "the picture to write")
	flag.Parse()
	pulse := snapshot.Pulse(0.5)
	pulse.Amplitude *= 4 * math.Pi // a peak of 1 at 1 mm
	s, err := tdmie.NewCluster(tdmie.Params{
		Exterior: tdmie.Medium{Density: 1, Speed: 1.5},
		Incident: tdmie.PointSource{Pulse: pulse}, TimeStep: 1, Tolerance: 1e-3,
	},
		tdmie.Sphere{Center: r3.Vec{X: -10}, Layers: []tdmie.Layer{{Radius: 6, Material: tdmie.Rigid}}},
		tdmie.Sphere{Center: r3.Vec{X: 10}, Layers: []tdmie.Layer{{Radius: 6, Material: tdmie.Rigid}}},
	)
	if err == nil {
		err = snapshot.Picture{
			Instants: []float64{9, 13, 18.3, 23.6}, Extent: 17, Pixels: 160, Limit: 0.04, Outlines: []snapshot.Circle{{X: -10, Radius: 6}, {X: 10, Radius: 6}},
		}.Save(*out, s, (*tdmie.Solver).Reference)
	}
	if err != nil {
		log.Fatal(err)
	}
}

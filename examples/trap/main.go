// Trap draws a pulse that bounces between two rigid spheres, and leaks out a little each time.
//
//	go run -C examples ./trap -out trap.png
package main

import (
	"flag"
	"log"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
	"github.com/tdmie/tdmie/examples/internal/snapshot"
)

func main() {
	out := flag.String("out", "trap.png", "the picture to write")
	flag.Parse()
	s, err := tdmie.NewCluster(tdmie.Params{
		Exterior: tdmie.Medium{Density: 1, Speed: 1.5},
		Incident: tdmie.PointSource{Position: r3.Vec{X: -1.5, Y: 0.5}, Pulse: snapshot.Pulse(0.5)}, TimeStep: 1, Tolerance: 1e-3,
	},
		tdmie.Sphere{Center: r3.Vec{X: -7.5}, Layers: []tdmie.Layer{{Radius: 6, Material: tdmie.Rigid}}},
		tdmie.Sphere{Center: r3.Vec{X: 7.5}, Layers: []tdmie.Layer{{Radius: 6, Material: tdmie.Rigid}}},
	)
	if err == nil {
		err = snapshot.Picture{
			Instants: []float64{6, 11, 16, 21}, Extent: 16, Pixels: 160, Limit: 0.4, Outlines: []snapshot.Circle{{X: -7.5, Radius: 6}, {X: 7.5, Radius: 6}},
		}.Save(*out, s, (*tdmie.Solver).Reference)
	}
	if err != nil {
		log.Fatal(err)
	}
}

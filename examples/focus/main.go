// Focus draws a pulse crossing a slow sphere, which focuses it like a lens.
//
//	go run -C examples ./focus -out focus.png
package main

import (
	"flag"
	"log"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
	"github.com/tdmie/tdmie/examples/internal/snapshot"
)

func main() {
	out := flag.String("out", "focus.png", "the picture to write")
	flag.Parse()
	s, err := tdmie.NewPenetrable(tdmie.Params{
		Radius: 10, Exterior: tdmie.Medium{Density: 1, Speed: 1.5}, Interior: tdmie.Medium{Density: 1.5, Speed: 0.8},
		Incident: tdmie.PlaneWave{Direction: r3.Vec{X: 1}, Pulse: snapshot.Pulse(0.8)}, TimeStep: 1, Tolerance: 1e-4,
	})
	if err == nil {
		err = snapshot.Picture{
			Instants: []float64{2, 8, 14, 17}, Extent: 16, Pixels: 300, Limit: 2, Outlines: []snapshot.Circle{{Radius: 10}},
		}.Save(*out, s, (*tdmie.Solver).March)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// Spheres marches the paper's three spheres and prints each one's error against
// the Mie series.
package main

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/floats"

	"github.com/tdmie/tdmie"
	"github.com/tdmie/tdmie/examples/internal/problem"
)

func main() {
	const steps = 1500
	fmt.Printf("%-11s %-15s %-8s %s\n", "sphere", "at the pole", "degrees", "relative L2 error against Mie")
	for _, s := range problem.Spheres {
		h, marched, err := s.AtPole(problem.Params(), (*tdmie.Solver).March, steps)
		if err != nil {
			log.Fatal(err)
		}
		_, summed, err := s.AtPole(problem.Params(), (*tdmie.Solver).Reference, steps)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%-11s %-15s %-8d %.1e\n", s.Name, s.Quantity, h.Degrees(), floats.Distance(marched, summed, 2)/floats.Norm(summed, 2))
	}
}

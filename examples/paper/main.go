// Paper draws the nine figures of Li, Dault and Shanker's paper, and writes their
// data as CSV.
//
//	go run -C examples ./paper -out DIR [-format svg]
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/tdmie/tdmie/examples/internal/problem"
)

func main() {
	out := flag.String("out", "figures", "folder for the figures and their data")
	format := flag.String("format", "png", "png or svg")
	flag.Parse()
	log.SetFlags(0)
	if err := run(*out, *format); err != nil {
		log.Fatal(err)
	}
}

func run(out, format string) error {
	if format != "png" && format != "svg" {
		return fmt.Errorf("-format = %q: give png or svg", format)
	}
	out, err := filepath.Abs(out)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o750); err != nil {
		return err
	}
	var figures []func() (figure, error)
	for _, s := range problem.Spheres {
		figures = append(figures, func() (figure, error) { return transient(s) }, func() (figure, error) { return spectrum(s) })
	}
	figures = append(figures, againstOversampling, againstHalfWidth, lateTime)
	for i, compute := range figures {
		f, err := compute()
		if err != nil {
			return err
		}
		base := filepath.Join(out, fmt.Sprintf("fig%d", i+1))
		if err := f.save(base, format); err != nil {
			return err
		}
		log.Printf("[%d/%d] %s.%s  %s", i+1, len(figures), base, format, f[0].title)
	}
	return nil
}

package tdmie

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
)

// So few instants, as those of a snapshot, are summed sooner than an FFT is done. That takes a table as long as the spectra.
const (
	fewInstants       = 4
	directFrequencies = 1 << 18
)

// synthesise adds to out[i][j] scale times the signal with the transform in row i of spectra,
// or its derivative, at the ascending instants. It overwrites the spectra.
func (c *contour) synthesise(workers workerPool, out [][]float64, spectra complexMatrix, derivative bool, scale float64, instant func(j int) float64) error {
	if len(out[0]) <= fewInstants && c.frequencies <= directFrequencies {
		return workers.alone().each(len(out[0]), func(_, j int) error {
			c.sumDirectly(out, j, spectra, derivative, scale, instant(j))
			return nil
		})
	}
	memory := borrowScratch()
	defer memory.release()
	grids := memory.matrix(len(out), c.cells(instant(len(out[0])-1)))
	if err := workers.each(len(out), func(_, i int) error {
		memory := borrowScratch()
		defer memory.release()
		spectrum, grid := spectra.row(i), grids.row(i)
		for k := 0; derivative && k < len(spectrum); k++ {
			spectrum[k] *= c.at(k)
		}
		signal := c.fft.sequence(spectrum, c.buffers(memory))
		copy(grid, signal[len(signal)-gridHalf+1:])
		copy(grid[gridHalf-1:], signal)
		floats.Mul(grid, c.growth[:len(grid)])
		return nil
	}); err != nil {
		return err
	}
	return workers.inTiles(len(out), len(out[0]), func(top, bottom, from, to int) {
		var room [256]float64
		for ; from < to; from += len(room) {
			// Positions count from a whole step nearby, which costs them no digits.
			positions, first := room[:min(len(room), to-from)], max(math.Floor(instant(from)/c.grid.step), c.grid.first)
			for j := range positions {
				positions[j] = max(instant(from+j)/c.grid.step-first, 0)
			}
			for i := top; i < bottom; i++ {
				regrid(out[i][from:][:len(positions)], grids.row(i)[int(first-c.grid.first):], positions, scale)
			}
		}
	})
}

// sumDirectly is synthesise for column j alone.
func (c *contour) sumDirectly(out [][]float64, j int, spectra complexMatrix, derivative bool, scale, instant float64) {
	memory := borrowScratch()
	defer memory.release()
	at, weights := c.locate(max(instant, c.grid.first*c.grid.step)), memory.zeros(c.frequencies) // conjugated
	var fine [32]complex128
	size := 2 * scale * math.Exp(c.nepers(at))
	for k := range fine {
		fine[k] = cmplx.Rect(size, -2*math.Pi*c.turns(k, at))
	}
	for k := 0; k < len(weights); k += len(fine) {
		addMultiple(weights[k:min(k+len(fine), len(weights))], cmplx.Rect(1, -2*math.Pi*c.turns(k, at)), fine[:])
	}
	multiply(weights, weights, c.gridding())
	for k := 0; derivative && k < len(weights); k++ {
		weights[k] *= cmplx.Conj(c.at(k))
	}
	weights[0] /= 2 // the others stand for a negative frequency too
	for i, row := range out {
		row[j] += real(conjugateDot(weights, spectra.row(i)))
	}
}

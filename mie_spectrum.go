package tdmie

// A spectrumSource returns the spectra of a part's signals at so many frequencies of a contour, from one on. They
// may have gaps between their rows.
type spectrumSource func(memory *scratch, from, count int) complexMatrix

// newSpectrumSources returns those of some parts of a problem.
func newSpectrumSources(workers workerPool, p *problem, d contourDesign, c *contour, parts []part) (sources []spectrumSource, err error) {
	sources = make([]spectrumSource, len(parts))
	for i, part := range parts {
		if sources[i], err = newSpectrumSource(workers, p, d, c, part); err != nil {
			return nil, err
		}
	}
	return sources, nil
}

// newSpectrumSource returns that of a part. The spectra end with the part's own band, so
// that the rounding of a slow, strong wave stays out of a quick one's pressure.
func newSpectrumSource(workers workerPool, p *problem, d contourDesign, c *contour, of part) (spectrumSource, error) {
	g := of.signal
	end := min(c.below(d.topOf(g, p.transit)), c.frequencies)
	if d.inClosedForm(g, p.transit) {
		laplace := func(s complex128) complex128 {
			return scaleBy(1/(p.transit*p.unit), g.laplace(scaleBy(1/p.transit, s)))
		}
		middle := (of.arrival() - p.epoch + g.length/2) / p.transit
		return func(memory *scratch, from, count int) complexMatrix {
			spectrum := memory.zeros(count)
			c.place(spectrum[:min(max(end-from, 0), count)], from, laplace, middle)
			return complexMatrixOf(spectrum, 1, count)
		}, nil
	}
	spectra, order, scale := newComplexMatrix(of.signals(), end), 0, 1.0
	if g.isIntegral {
		order, scale = 1, p.transit
	}
	rows, from, err := p.record(workers, c.grid, of, order, scale)
	if err == nil {
		err = c.analyse(workers, spectra, rows, from)
	}
	for k := 0; g.isIntegral && k < spectra.Cols; k++ {
		spectra.Data[k] /= c.at(k)
	}
	return storedSpectra(spectra), err
}

// storedSpectra are zero beyond their ends.
func storedSpectra(all complexMatrix) spectrumSource {
	return func(memory *scratch, from, count int) complexMatrix {
		if from+count <= all.Cols {
			return all.window(from, count)
		}
		part := complexMatrixOf(memory.zeros(all.Rows*count), all.Rows, count)
		if from < all.Cols {
			copyRows(part, all.window(from, all.Cols-from))
		}
		return part
	}
}

// spectraAt asks each of some sources.
func spectraAt(memory *scratch, sources []spectrumSource, from, count int) []complexMatrix {
	spectra := make([]complexMatrix, len(sources))
	for i, source := range sources {
		spectra[i] = source(memory, from, count)
	}
	return spectra
}

package tdmie

// solve adds the echoes to each sphere's excitation, at a strip of s in the scene's units, to within a target in the
// 2-norm. width is 1 or vectorValues. weight, at most 1, is the strip's size beside the strongest, which spares it degrees.
func (c *seriesCoupling) solve(workers workerPool, s []complex128, width int, excitations []complexMatrix, target, weight float64) error {
	memory := borrowScratch()
	defer memory.release()
	factors, some := make([]complexMatrix, len(c.degrees)), make([]complexMatrix, len(c.degrees))
	for i, one := range c.scene.spheres {
		factors[i] = scatteringFactors(memory, one.body, c.degrees[i], scaledArguments(memory, s, c.radius(i)))
	}
	y := echoSystem{seriesCoupling: c, workers: workers, factors: make([]complexMatrix, len(factors)), target: target}
	addEchoes := y.addTurnedEchoes
	if c.frame.line != nil {
		addEchoes = y.addEchoesOnLine
	}
	for from := 0; from < len(s); from += width {
		if from+width > len(s) {
			width = 1
		}
		y.s, y.needs = s[from:][:width], c.needs(imag(s[from+width-1]), weight)
		for i, all := range factors {
			some[i], y.factors[i] = excitations[i].window(from, width), memory.complexMatrix(all.Rows, width)
			copyRows(y.factors[i], all.window(from, width))
		}
		if err := addEchoes(some); err != nil {
			return err
		}
	}
	return nil
}

// needs returns each sphere's, at a ka of the scene and a weight.
func (c *seriesCoupling) needs(ka, weight float64) []degreeNeed {
	list := make([]degreeNeed, len(c.degrees))
	for i, one := range c.scene.spheres {
		level := c.level * min(one.peaks.velocity, 1)
		list[i] = degreeNeed{ka: ka * c.radius(i), level: level, weight: weight}
	}
	return list
}

package tdmie

// byReal runs it with a matrix that all frequencies share.
func (c *combination) byReal(m []float64) {
	if hasVectors {
		c.checkBounds()
		_ = m[(c.rows-1)*c.down+(c.terms-1)*c.across]
		for column := 0; column < c.width; {
			column += combineRealNative(c, &m[0], column)
		}
		return
	}
	for i := range c.rows {
		var sums [vectorValues]complex128
		for k := range c.terms {
			weight := m[i*c.down+k*c.across]
			for j, v := range c.x[k*c.xStride:][:c.width] {
				sums[j] += scaleBy(weight, v)
			}
		}
		c.store(i, &sums)
	}
}

// byComplex runs it with a matrix whose entries have a value for each frequency.
func (c *combination) byComplex(m []complex128) {
	if hasVectors {
		c.checkBounds()
		_ = m[(c.rows-1)*c.down+(c.terms-1)*c.across+c.width-1]
		for column := 0; column < c.width; {
			column += combineComplexNative(c, &m[column], column)
		}
		return
	}
	for i := range c.rows {
		var sums [vectorValues]complex128
		for k := range c.terms {
			weights := m[i*c.down+k*c.across:][:c.width]
			for j, v := range c.x[k*c.xStride:][:c.width] {
				sums[j] += weights[j] * v
			}
		}
		c.store(i, &sums)
	}
}

// checkBounds does so for the assembly.
func (c *combination) checkBounds() {
	_, _ = c.dst[(c.rows-1)*c.dstStride+c.width-1], c.x[(c.terms-1)*c.xStride+c.width-1]
}

func (c *combination) store(i int, sums *[vectorValues]complex128) {
	row := c.dst[i*c.dstStride:][:c.width]
	if !c.adds {
		clear(row)
	}
	for j := range row {
		row[j] += scaleBy(c.scale, sums[j])
	}
}

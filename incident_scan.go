package tdmie

import "math"

// scanOutside looks for the wave on the sphere outside its declared time, at half the declared
// rate: next to either end, and from t = 0 on, where the steps begin. It refuses a wave that
// is there earlier, or only later, and otherwise returns the first instant at which it is back.
func (m *modalSource) scanOutside() (recurs *float64, err error) {
	d, count := m.declaration, scatteredProbes
	if m.measured.potential == 0 {
		count = silenceProbes / 4
	}
	step, directions := 2/d.rate(), spreadDirections()
	for _, scan := range [][2]float64{{d.start, -step}, {0, step}, {d.end, step}} {
		// A function need not be defined there, so its panic only ends the scan.
		_ = guard("", func() error {
			for k := 1; k <= count; k++ {
				t := scan[0] + float64(k)*scan[1]
				if t >= d.start && t <= d.end {
					continue
				}
				potential, _ := m.call(m.onSurface(directions[k%len(directions)]), t)
				if finite(potential) && math.Abs(potential) > m.tolerance*m.measured.potential {
					if recurs == nil || t < *recurs {
						recurs = &t
					}
					break
				}
			}
			return nil
		})
	}
	if recurs != nil && (*recurs < d.start || m.measured.potential == 0) {
		return nil, d.missed(*recurs)
	}
	return recurs, nil
}

package tdmie

// A reading is what a caller asks of a transient.
type reading struct {
	quantity Quantity
	sites    []site
	argument string  // as errors call the sites
	mode     *[2]int // if set, the rows are the two parts of the coefficient of Yₙᵐ instead
	times    instants
	retarded bool
}

func modeReading(q Quantity, n, m int, times instants) reading {
	return reading{quantity: q, sites: []site{modeSite, modeSite}, mode: &[2]int{n, m}, times: times}
}

// rows evaluates the reading's quantity in a transient, at any instants and some of its sites.
func (r reading) rows(workers workerPool, p *problem, t transient, times instants, sites []site) (matrix, error) {
	e := evaluation{p.scene, p.layout, transientView{p, t, times, r.retarded}, r.quantity}
	if r.mode != nil {
		return e.mode(workers, r.mode[0], r.mode[1])
	}
	return e.at(workers, sites, r.argument)
}

// extremes returns, for each region that the reading draws on, its first shell at the
// outermost site.
func (r reading) extremes(s *scene) (shells []shell) {
	var outermost [nowhere]*site
	for i, at := range r.sites {
		if at.region != nowhere && (outermost[at.region] == nil || at.radius > outermost[at.region].radius) {
			outermost[at.region] = &r.sites[i]
		}
	}
	for _, at := range outermost {
		if at != nil {
			shells = append(shells, at.shells(s, r.quantity)...)
		}
	}
	return shells
}

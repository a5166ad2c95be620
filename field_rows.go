package tdmie

// evaluateAll returns one row for each site of a scene: the sum of what each sphere contributes, and of the
// incident wave. of returns the evaluation of a sphere.
func evaluateAll(workers workerPool, s *scene, sites []site, argument string, of func(sphere int) evaluation) (matrix, error) {
	if s.spheres == nil {
		return of(0).at(workers, sites, argument)
	}
	var sum matrix
	own := make([]site, len(sites))
	for i, one := range s.spheres {
		for k, at := range sites {
			if own[k] = at.seenFrom(i, one); i > 0 {
				own[k].incident = 0
			}
		}
		e := of(i)
		e.held = float64(len(sites)) * float64(e.view.width()+siteValues)
		rows, err := e.at(workers, own, argument)
		if err != nil {
			return matrix{}, err
		}
		if i == 0 {
			sum = rows
		} else {
			addScaled(sum.Data, 1, rows.Data)
		}
	}
	return sum, nil
}

// at returns one row for each site. The errors call them argument.
func (e evaluation) at(workers workerPool, sites []site, argument string) (matrix, error) {
	groups := byRadius(sites, radiusShare*e.scene.tolerance/float64(e.layout.degrees))
	annuli, groups, c := e.annuli(groups)
	c = c.beside(e.cost(groups))
	c.held += e.held + float64(len(sites))*float64(e.view.width()+2*siteValues)
	if err := checkSize("len("+argument+")", len(sites), c.held+c.scratch, c.work, "ask for fewer at a time, or for fewer instants"); err != nil {
		return matrix{}, err
	}
	rows := newMatrix(len(sites), e.view.width())
	workers = workers.within(c.held, c.scratch)
	if workers.meter != nil {
		workers.meter.expect(c.work * float64(max(len(sites[0].shells(e.scene, e.quantity)), 1)))
	}
	outer, inner := workers, workers.alone()
	if len(annuli)+len(groups) < workers.size {
		outer, inner = inner, outer
	} else if workers.size > 1 {
		if err := e.view.share(workers); err != nil {
			return matrix{}, err
		}
	}
	if err := outer.each(len(annuli)+len(groups), func(_, i int) error {
		if i < len(annuli) {
			return e.annulus(inner, rows, annuli[i])
		}
		return e.group(inner, rows, groups[i-len(annuli)])
	}); err != nil {
		return matrix{}, err
	}
	return rows, e.addIncident(workers, rows, sites)
}

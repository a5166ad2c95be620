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

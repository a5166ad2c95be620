package tdmie

import (
	"math"
	"slices"
	"sync"
)

// lowPassFlat is the fraction of its cutoff up to which a low-pass changes nothing.
const lowPassFlat = 0.8

// lowPassKernel is the low-pass, in units of the spacing of its zeros. It lasts as many
// periods of the cutoff as recordKernel does samples, and is as exact.
var lowPassKernel = newAPSWF(recordHalf*(1+lowPassFlat), (1+lowPassFlat)/(2*lowPassFlat))

// rungCutoffs are the cutoffs, as fractions of the rate, at which a recording is filtered
// in turn. After the last it is thinned to half the rate, and the second follows again.
var (
	rungCutoffs = [3]float64{recordPass, recordPass / math.Sqrt2, recordPass / 2}
	rungFilters = sync.OnceValue(func() (filters [3]filter) {
		for i, cutoff := range rungCutoffs {
			filters[i] = lowPassKernel.stretched(1 / ((1 + lowPassFlat) * cutoff))
		}
		return filters
	})
)

// narrowed returns the next rung of a recording, and what that leaves out beside rounding.
// It drops the samples at either end that are negligible.
func (r recording) narrowed(negligible float64) (next recording, detail omission) {
	stage := slices.IndexFunc(rungCutoffs[:], func(cutoff float64) bool { return cutoff*r.rate < 0.9*r.top })
	f := rungFilters()[stage]
	next, margin := r, f.last()
	next.top, next.rows = rungCutoffs[stage]*r.rate, newMatrix(len(r.rows), len(r.rows[0])+2*margin).split()
	next.first -= float64(margin)
	difference, where := make([]float64, len(next.rows[0])), next.blankEnvelope()
	noise := r.rounding(margin)
	from, to := margin, margin+1
	for i, row := range next.rows {
		f.apply(row, r.rows[i], -margin)
		if i%r.stride == 0 {
			copy(difference, row)
			addScaled(difference[margin:][:len(r.rows[i])], -1, r.rows[i])
			for j := range where.peaks {
				size := peak(difference[j*envelopeSamples : min((j+1)*envelopeSamples, len(difference))])
				if size > noise.near(where.start+float64(j)*where.spacing, 0) {
					where.peaks[j] = max(where.peaks[j], size)
				}
			}
		}
		if loud := (filter{0, row}).trimmed(negligible); len(loud.coef) > 0 {
			from, to = min(from, loud.first), max(to, loud.last()+1)
		}
	}
	next.rows, next.first = columns(next.rows, from, to), next.first+float64(from)
	if stage == len(rungCutoffs)-1 {
		next = next.thinned()
	}
	return next, newOmission(2*math.Pi*r.top, where)
}

// thinned returns the samples whose number is even.
func (r recording) thinned() recording {
	skip := int(math.Abs(math.Mod(r.first, 2)))
	rows := newMatrix(len(r.rows), (len(r.rows[0])+2-skip)/2).split()
	for i, row := range r.rows {
		for k := skip; k < len(row); k += 2 {
			rows[i][k/2] = row[k]
		}
	}
	r.rows, r.rate, r.first = rows, r.rate/2, (r.first+float64(skip))/2
	return r
}

// roundingLevel is formulaRounding for the recording's instants.
func (r recording) roundingLevel(peakValue, peakRate float64) float64 {
	start := r.origin + r.first/r.rate
	span := float64(len(r.rows[0])) / r.rate
	return formulaRounding(peakValue, peakRate, max(math.Abs(start), math.Abs(start+span), span))
}

// ladder returns the rungs of the pulse that was recorded with the given peaks, down to the
// narrowest that may serve for the potential. misses is by how much the samples miss the pulse.
func (r recording) ladder(peakValue, peakRate float64, misses envelope, tolerance float64) ladder {
	recordings, details, miss := []recording{r}, []omission{}, peak(misses.peaks)
	// So far from t = 0 that the rounding of its instants hides a pulse, no rung would be seen to lose anything.
	visible := r.roundingLevel(peakValue, peakRate) < loosestTolerance*peakValue
	for lost := 2 * miss; visible; {
		next, detail := recordings[len(recordings)-1].narrowed(faintest * peakValue)
		details, lost = append(details, detail), lost+detail.amplitude
		if lost > max(pulseShare*tolerance*peakValue, r.roundingLevel(peakValue, peakRate)) {
			if detail.amplitude <= steep*r.roundingLevel(peakValue, peakRate) { // one more shows the slope
				_, further := next.narrowed(0)
				details = append(details, further)
			}
			break
		}
		recordings = append(recordings, next)
	}
	exact, cliff := roundingRungs(details, r.roundingLevel(peakValue, peakRate))
	exact = min(exact, len(recordings)-1)

	// The samples alias what they cannot hold. For a corner, its weight in the
	// derivatives is that of the miss at twice the sampling rate.
	var omitted []omission
	switch {
	case miss > r.roundingLevel(peakValue, peakRate) || miss > 0 && exact == 0 && !cliff:
		omitted = []omission{newOmission(4*math.Pi*r.rate, misses)}
	case cliff && len(recordings)-exact <= smoothRungs:
		recordings = recordings[:exact+1]
	case exact > 0: // the spectrum has sunk into the rounding, but not ended
		omitted = details[exact-1 : exact]
	}
	var rungs ladder
	for i := exact; i < len(recordings); i++ {
		if i > exact {
			omitted = slices.Insert(slices.Clone(omitted), 0, details[i-1])
		}
		rung := recordings[i].signal(peakValue, peakRate)
		rung.omitted, rungs = omitted, append(rungs, rung)
	}
	rungs[len(rungs)-1].cutoff(1) // now, because a solve could not interrupt it
	return rungs
}

// smoothRungs is the most rungs that lie between rounding and the loosest tolerance in a
// spectrum that ends as a Gaussian's does. Such a pulse is always solved in full.
const smoothRungs = 4

// The details of a corner at least double from rung to rung, and those of t¹² grow 64-fold, while
// those of rounding stay level. Both bounds leave room for scatter.
const (
	doubling = 1.7
	steep    = 1000
)

// roundingRungs returns how many of the widest rungs hold nothing but rounding, and whether the
// spectrum ends there in a cliff, as a smooth pulse's does.
func roundingRungs(details []omission, level float64) (count int, cliff bool) {
	for count < len(details) && details[count].amplitude <= level {
		count++
	}
	for i, below := count, level; i < min(count+2, len(details)); i++ {
		if details[i].amplitude > steep*below {
			return count, true
		}
		below = details[i].amplitude
	}
	rises := func(i int) bool {
		return i >= len(details) || details[i-1].amplitude > 0 && details[i].amplitude > doubling*details[i-1].amplitude
	}
	for i := range min(count, len(details)-1) { // the first is judged with the second
		if rises(max(i, 1)) && rises(max(i, 1)+1) {
			return i, false
		}
	}
	return count, false
}

package tdmie

import (
	"cmp"
	"slices"
)

// instants ascend. They are a list or, to save its memory, (first + j)·step for j below count.
type instants struct {
	list         []float64
	step         float64
	first, count int
}

func listed(times []float64) instants { return instants{list: times, count: len(times)} }

// sorted returns instants in any order as ascending ones, and the index that each had, unless
// they came ascending.
func sorted(times []float64) (ascending instants, order []int) {
	if !slices.IsSorted(times) {
		order = make([]int, len(times))
		for j := range order {
			order[j] = j
		}
		slices.SortFunc(order, func(i, j int) int { return cmp.Compare(times[i], times[j]) })
	}
	return listed(slices.Sorted(slices.Values(times))), order
}

// unsort puts the columns of ascending instants back into the order that sorted returned.
func unsort(rows matrix, order []int) {
	if order == nil {
		return
	}
	ascending := make([]float64, len(order))
	for i := range rows.Rows {
		row := rows.row(i)
		copy(ascending, row)
		for j, column := range order {
			row[column] = ascending[j]
		}
	}
}

func (t instants) at(j int) float64 {
	if t.list != nil {
		return t.list[j]
	}
	return float64(t.first+j) * t.step
}

func (t instants) slice(from, to int) instants {
	if t.list != nil {
		return listed(t.list[from:to])
	}
	return instants{step: t.step, first: t.first + from, count: to - from}
}

// values returns a copy of the instants.
func (t instants) values() []float64 {
	times := make([]float64, t.count)
	for j := range times {
		times[j] = t.at(j)
	}
	return times
}

// around returns runs of evenly spaced instants that cover t with a margin of so many either
// side, but stay within two limits, and the index at which each run ends.
func (t instants) around(spacing float64, margin int, earliest, latest float64) (cover instants, ends []int) {
	var times []float64
	reach := float64(margin) * spacing
	for j := 0; j < t.count; {
		from, to := t.at(j)-reach, t.at(j)+reach
		for j++; j < t.count && t.at(j)-reach <= to; j++ {
			to = t.at(j) + reach
		}
		from, to = max(from, earliest-reach), min(to, latest)
		for k := 0.0; k*spacing <= to-from; k++ {
			times = append(times, from+k*spacing)
		}
		ends = append(ends, len(times))
	}
	return listed(times), ends
}

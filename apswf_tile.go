package tdmie

import "math"

// A tile is a run of instants, and the stored samples that they are interpolated from.
type tile struct {
	from, to      int // instants
	first, length int // samples
}

// tiles cuts ascending positions into tiles of up to so many samples, leaving out long gaps.
// Samples count from the position origin, a whole number.
func tiles(count, longest int, origin float64, position func(int) float64) (list []tile) {
	for j := range count {
		first := int(math.Floor(position(j))-origin) - storeHalf + 1
		end := first + 2*storeHalf
		if n := len(list) - 1; n >= 0 && end-list[n].first <= longest && first < list[n].first+list[n].length+blockSteps {
			list[n].to, list[n].length = j+1, end-list[n].first
			continue
		}
		list = append(list, tile{j, j + 1, first, end - first})
	}
	return list
}

// tileLength returns the most samples of so many rows that are made at once.
func tileLength(rows int) int { return max(4*blockSteps, min(8192, (1<<21)/rows)) }

func samplesIn(list []tile) (samples int) {
	for _, t := range list {
		samples += t.length
	}
	return samples
}

// batchTiles cuts a list into runs of up to so many samples.
func batchTiles(list []tile, longest int) (batches [][]tile) {
	from, samples := 0, 0
	for i, t := range list {
		if samples += t.length; samples > longest && i > from {
			batches, from, samples = append(batches, list[from:i]), i, t.length
		}
	}
	return append(batches, list[from:])
}

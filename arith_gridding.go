package tdmie

import "math"

// regrid adds to each dst[j] scale times a grid convolved with the Gaussian at positions[j]. They ascend
// from 0, which is the position of the grid's element gridHalf−1.
func regrid(dst, grid, positions []float64, scale float64) {
	positions = positions[:len(dst)]
	_, _ = grid[int(math.Floor(positions[0]))], grid[int(positions[len(dst)-1])+2*gridHalf-1] // the assembly checks no bounds
	if hasVectors {
		regridNative(&dst[0], &grid[0], &positions[0], len(dst), scale, &griddingTable)
		return
	}
	for j, position := range positions {
		cell := int(position)
		x := position - float64(cell) - 0.5
		var cosh, sinh, middle float64
		for i := griddingTerms - 1; i >= 0; i-- {
			cosh, sinh, middle = cosh*(x*x)+griddingTable[coshRow+i][0], sinh*(x*x)+griddingTable[sinhRow+i][0], middle*(x*x)+griddingTable[middleRow+i][0]
		}
		halfUp, halfDown, samples := cosh+x*sinh, cosh-x*sinh, (*[2 * gridHalf]float64)(grid[cell:])
		var up, down float64
		for k := gridHalf - 1; k >= 0; k-- {
			g := griddingTable[gaussianRow+k/4][k%4]
			up, down = up*(halfUp*halfUp)+g*samples[gridHalf+k], down*(halfDown*halfDown)+g*samples[gridHalf-1-k]
		}
		dst[j] += scale * middle * (up*halfUp + down*halfDown)
	}
}

package tdmie

import "math/bits"

// The limits, which docs/limits.md explains. Sizes are compared as float64, so
// that nothing overflows before it is refused.
const (
	maxMagnitude = 1e40 // of any dimensional input, and its inverse

	defaultTolerance  = 1e-10
	loosestTolerance  = 1e-3
	tightestTolerance = 1e-13
	tightestMarch     = 1e-12

	maxDensityRatio    = 1e15
	maxSpeedRatio      = 100
	maxLayerSpeedRatio = 1e4
	leastLayer         = 1e-9 // radius, beside the sphere's
	maxSpheres         = 2000
	maxClusterDegrees  = 160
	maxLayers          = 10_000
	maxStreamUnknowns  = 64 // of one degree

	maxSteps         = 100_000_000
	maxPoints        = 10_000_000
	maxWaves         = 100_000
	maxNesting       = 16
	maxWorkers       = 1 << 16
	maxPulseSamples  = 10_000_000
	maxHalfWidth     = 20
	maxDerivative    = 12
	maxWaveDegrees   = 400
	maxMarchDegrees  = 2500
	maxSeriesDegrees = 25_000
	maxThinning      = 2000 // input samples of a Stream per stored one
	maxTaps          = 200_000
	maxPeriods       = 1e9 // of the top frequency, between t = 0 and the pulse

	maxBytes  = (1 << 30) * (1 + 3*(bits.UintSize/64)) // held by one call: 4 GiB, or 1 on 32 bits
	maxValues = maxBytes / 8
	maxWork   = 2e13 // multiply-adds in one call

	// maxUnaskedWork bounds degrees × radians of a solve whose band is wider than the
	// caller declared. So many take a few seconds.
	maxUnaskedWork = 1e8
)

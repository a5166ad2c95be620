package tdmie

import (
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"gonum.org/v1/gonum/dsp/fourier"
)

// The kernel that joins samples into a signal, and its two band edges as fractions of
// the rate. Samples documents it.
const (
	recordHalf = 60
	recordPass = 0.4
	recordStop = 1 - recordPass
)

var (
	recordKernel   = newAPSWF(recordHalf, 1/(2*recordPass))
	recordStencils = sync.OnceValue(func() [3]*stencil { return recordKernel.stencils(recordHalf) })
)

// A recording is rows of samples. Sample k belongs to the instant origin + (first+k)/rate.
type recording struct {
	rows         [][]float64
	origin, rate float64
	first        float64 // a whole number
	stride       int     // one row in so many is a potential; the band is judged on those
	top          float64 // the frequency beyond which the signal holds nothing
}

func newRecording(rows [][]float64, origin, rate float64) recording {
	return recording{rows: rows, origin: origin, rate: rate, stride: 1, top: recordStop * rate}
}

// blankEnvelope returns an envelope of zeros that covers the samples.
func (r recording) blankEnvelope() envelope {
	return envelope{r.origin + r.first/r.rate, envelopeSamples / r.rate, make([]float64, len(r.rows[0])/envelopeSamples+1)}
}

// rounding returns the noise that computing the samples from a formula leaves near each
// instant, within so many samples. Where a pulse is faint that is far below the rounding of its
// peak, so a corner there can be told from it.
func (r recording) rounding(reach int) envelope {
	local := r.blankEnvelope()
	for _, row := range r.potentials() {
		for j := range local.peaks {
			block := row[j*envelopeSamples : min((j+1)*envelopeSamples+1, len(row))]
			time := max(math.Abs(local.start+float64(j+1)*local.spacing), float64(j+1)*local.spacing)
			local.peaks[j] = max(local.peaks[j], formulaRounding(peak(block), peakStep(block)*r.rate, time))
		}
	}
	spread := r.blankEnvelope()
	for j := range spread.peaks {
		spread.peaks[j] = local.near(local.start+(float64(j)+0.5)*local.spacing, reach/envelopeSamples+1)
	}
	return spread
}

// formulaRounding returns the size of the noise in samples that were computed from a formula,
// up to a time from t = 0: the rounding of its value, and that of its instant.
func formulaRounding(peakValue, peakRate, time float64) float64 {
	return epsilon * (32*peakValue + 2*time*peakRate)
}

// potentials returns the rows on which the band is judged.
func (r recording) potentials() (rows [][]float64) {
	for i := 0; i < len(r.rows); i += r.stride {
		rows = append(rows, r.rows[i])
	}
	return rows
}

// peaks returns those of the potentials and of their derivatives.
func (r recording) peaks() (value, rate float64) {
	for _, row := range r.potentials() {
		value = max(value, peak(row))
		rate = max(rate, r.rate*max(peakStep(row), math.Abs(row[0]), math.Abs(row[len(row)-1])))
	}
	return value, rate
}

// signal returns what the samples stand for, as a rung of a pulse with the given peaks.
func (r recording) signal(peakValue, peakRate float64) *signal {
	margin := float64(recordHalf)
	if r.top <= recordPass*r.rate { // the kernel adds nothing to samples that fade by themselves
		margin = 2
	}
	g := &signal{
		start: r.origin + (r.first-margin)/r.rate, length: (float64(len(r.rows[0])-1) + 2*margin) / r.rate,
		peak: peakValue, peakRate: peakRate, samples: r.rows, band: 2 * math.Pi * r.top,
	}
	offset := math.FMA(g.start-r.origin, r.rate, -r.first)
	resample := func(out, rows [][]float64, order int, scale float64, since func(int) float64) {
		recordStencils()[order].resample(out, rows, scale*math.Pow(r.rate, float64(order)), 0,
			func(j int) float64 { return since(j)*r.rate + offset })
	}
	g.add = func(out [][]float64, order int, scale float64, since func(int) float64) {
		resample(out, r.rows[:len(out)], order, scale, since)
	}
	spectrum := sync.OnceValues(func() ([]float64, float64) { return r.cutoffs(g.peak, g.mainFrequency()) })
	g.mainBand = func() float64 {
		_, band := spectrum()
		return band
	}
	g.cutoff = func(level float64) float64 {
		cutoffs, _ := spectrum()
		return cutoffs[int(min(max(math.Ceil(-levelsPerDecade*math.Log10(level)), 0), cutoffLevels-1))]
	}
	g.edge = sync.OnceValue(func() envelope {
		e := g.blankEdge()
		for rows := range slices.Chunk(r.potentials(), blockSteps) {
			e.includeEdges(len(rows), func(out [][]float64, since func(int) float64) { resample(out, rows, 0, 1, since) })
		}
		return e
	})
	return g
}

// Cutoffs are tabulated at these levels, from 1 down to 1e-18.
const (
	levelsPerDecade = 4
	cutoffLevels    = 18*levelsPerDecade + 1
)

// cutoffs returns signal.cutoff at each level and signal.mainBand, from the sum of the
// spectrum's magnitudes.
//
// Pressure and velocity weigh a frequency by its ratio to the main one, and a focus
// does so once more.
func (r recording) cutoffs(peakValue, mainFrequency float64) (cutoffs []float64, mainBand float64) {
	const fftRounding = 20 * epsilon // a tail below this is the transform's own
	length := smoothLength(2*len(r.rows[0]) + 2*recordHalf)
	fft, padded, spectrum := fourier.NewFFT(length), make([]float64, length), make([]complex128, length/2+1)
	spacing, cutoffs := 2*math.Pi*r.rate/float64(length), make([]float64, cutoffLevels)
	for _, row := range r.potentials() {
		copy(padded, row)
		fft.Coefficients(spectrum, padded)
		size := func(bin int) float64 { return 2 * cmplx.Abs(spectrum[bin]) / float64(length) }
		var plain, weighted float64
		bin := len(spectrum)
		for i := range slices.Backward(cutoffs) {
			level := math.Pow(10, -float64(i)/levelsPerDecade)
			for bin > 0 && (weighted <= level*peakValue || plain <= fftRounding*peakValue) {
				bin--
				here, ratio := size(bin), max(float64(bin)*spacing/mainFrequency, 1)
				if plain, weighted = plain+here, weighted+here*ratio*ratio; plain > mainContent*peakValue {
					mainBand = max(mainBand, float64(bin)*spacing)
				}
			}
			cutoffs[i] = max(cutoffs[i], float64(bin+2)*spacing)
		}
		for ; bin > 0 && plain <= mainContent*peakValue; plain += size(bin) {
			bin--
		}
		if plain > mainContent*peakValue {
			mainBand = max(mainBand, float64(bin)*spacing)
		}
	}
	for i, cutoff := range cutoffs {
		if cutoff > 2*math.Pi*min(recordPass*r.rate, r.top) { // the kernel mirrors what lies beyond
			cutoffs[i] = 2 * math.Pi * r.top
		}
	}
	return cutoffs, mainBand
}

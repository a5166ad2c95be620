package tdmie_test

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdmie/tdmie"
)

// Small solutions take turns with the same memory, and larger ones keep their terms from the second reading on.
func TestReadingsDoNotDependOnWhereTheTermsAre(t *testing.T) {
	read := func(h *tdmie.History, which int) *mat.Dense {
		return must(h.Total(tdmie.VelocityX, r3.Scale([]float64{0.4, 1, 2}[which], r3.Unit(aside))))
	}
	var histories []*tdmie.History
	var want [][3]*mat.Dense
	for _, ka := range []float64{2, 5, 9, 110} {
		p := sized(ka, 40, 300)
		histories = append(histories, must(must(tdmie.NewPenetrable(p)).Reference(300)))
		p.Progress = func(float64) {} // with which the terms are made at once
		watched := must(must(tdmie.NewPenetrable(p)).Reference(300))
		want = append(want, [3]*mat.Dense{read(watched, 0), read(watched, 1), read(watched, 2)})
	}
	var readers sync.WaitGroup
	for reader := range 3 {
		readers.Add(1)
		go func() {
			defer readers.Done()
			for turn := range 12 {
				i, which := (turn/2+reader)%len(histories), turn%3
				assert.True(t, mat.Equal(want[i][which], read(histories[i], which)), "history %d, turn %d", i, turn)
			}
		}()
	}
	readers.Wait()
}

package tdmie

import "sync"

// A termStore holds the terms of whichever small series was read last, in memory that it reuses for the next.
// A small series is made again sooner than fresh memory is touched for the first time, so it keeps no terms of its own.
type termStore struct {
	owner  *contour
	terms  []*seriesTerms // by group and strip; nil until they are read
	memory scratch
}

var termStores = sync.Pool{New: func() any { return new(termStore) }}

// borrowTerms returns a store for so many strips of the series along a contour, which may still hold them.
func borrowTerms(owner *contour, strips int) *termStore {
	store := termStores.Get().(*termStore)
	if store.owner != owner {
		store.memory.reset()
		store.owner, store.terms = owner, make([]*seriesTerms, strips)
	}
	return store
}

func (s *termStore) release() { termStores.Put(s) }

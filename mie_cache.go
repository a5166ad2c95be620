package tdmie

import "sync"

// A termTable holds the terms of a series, by group and strip.
type termTable struct {
	owner  *contour
	terms  []*seriesTerms // nil until they are made
	memory []scratch      // by strip; nil if the terms have fresh memory
}

// spareTables hold the terms of whichever small series were read last, in memory that they reuse for the next. A series
// is summed sooner than fresh memory is touched for the first time.
var spareTables = sync.Pool{New: func() any { return new(termTable) }}

const (
	spareTerms   = 1 << 17 // the most that a spare table takes
	cacheTerms   = 1 << 21 // and any table, at up to cachedValues each
	cachedValues = 12
)

// A termCache is where one series has its terms between readings. That is a spare table at first. A series that
// has lost that to another, or is too large for one, gets a table of its own once it is read again.
type termCache struct {
	mu   sync.Mutex
	read bool
	own  *termTable // complete
}

// borrow returns the table for a reading of a series with so many strips and terms, or nil if it is to do without. fill
// completes a table. The caller releases what it has borrowed.
func (c *termCache) borrow(owner *contour, strips int, terms float64, fill func(*termTable) error) (*termTable, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.own != nil || terms > cacheTerms {
		return c.own, nil
	}
	again := c.read
	if c.read = true; terms <= spareTerms {
		spare := spareTables.Get().(*termTable)
		if !again {
			spare.assign(owner, strips)
		}
		if spare.owner == owner {
			return spare, nil
		}
		spare.release()
	}
	if !again {
		return nil, nil
	}
	err := c.keep(strips, fill)
	return c.own, err
}

// keep gives the series a table of its own.
func (c *termCache) keep(strips int, fill func(*termTable) error) error {
	table := &termTable{terms: make([]*seriesTerms, strips)}
	err := fill(table)
	if err == nil {
		c.own = table
	}
	return err
}

func (t *termTable) assign(owner *contour, strips int) {
	t.owner, t.terms = owner, make([]*seriesTerms, strips)
	t.memory = append(t.memory[:min(strips, len(t.memory))], make([]scratch, max(strips-len(t.memory), 0))...)
	for i := range t.memory {
		t.memory[i].reset()
	}
}

// at returns the terms of strip i, which it makes if need be. A nil table makes them in the given memory each time.
func (t *termTable) at(i int, memory *scratch, makeIn func(*scratch) *seriesTerms) *seriesTerms {
	switch {
	case t == nil:
		return makeIn(memory)
	case t.terms[i] != nil:
	case t.memory != nil:
		t.terms[i] = makeIn(&t.memory[i])
	default:
		t.terms[i] = makeIn(nil)
	}
	return t.terms[i]
}

func (t *termTable) release() {
	if t != nil && t.memory != nil {
		spareTables.Put(t)
	}
}

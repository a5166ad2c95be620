package tdmie

import "sync"

// A termTable holds the terms of a series, by group and strip.
type termTable struct {
	owner  *termCache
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
// has lost that to another, or is too large for one, gets a table of its own once it is read again. A nil
// termCache keeps nothing.
type termCache struct {
	strips int
	small  bool // whether a spare table would hold them

	mu   sync.Mutex
	read bool
	own  *termTable // complete
}

// borrow returns the table for a reading, which releases it, or nil if it is to do without. fill completes a table.
func (c *termCache) borrow(fill func(*termTable) error) (*termTable, error) {
	if c == nil {
		return nil, nil
	}
	c.mu.Lock()
	own, first := c.own, !c.read
	c.read = true
	c.mu.Unlock()
	if own == nil && c.small {
		spare := spareTables.Get().(*termTable)
		if first {
			spare.assign(c)
		}
		if spare.owner == c {
			return spare, nil
		}
		spare.release()
	}
	if own != nil || first {
		return own, nil
	}
	if err := c.keep(fill); err != nil {
		return nil, err
	}
	return c.own, nil
}

// keep gives the series a table of its own, unless it has one.
func (c *termCache) keep(fill func(*termTable) error) error {
	if c == nil {
		return nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.own != nil {
		return nil
	}
	table := &termTable{terms: make([]*seriesTerms, c.strips)}
	err := fill(table)
	if err == nil {
		c.own = table
	}
	return err
}

// assign empties a spare table for another series.
func (t *termTable) assign(owner *termCache) {
	t.owner, t.terms = owner, make([]*seriesTerms, owner.strips)
	if missing := owner.strips - len(t.memory); missing > 0 {
		t.memory = append(t.memory, make([]scratch, missing)...)
	}
	t.memory = t.memory[:owner.strips]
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

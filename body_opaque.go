package tdmie

// An opaqueBody is soft or rigid: one trace vanishes, and this one is free.
type opaqueBody struct{ free trace }

func (opaqueBody) interior(float64) (innerPoint, bool) { return innerPoint{}, false }
func (opaqueBody) layering() stack                     { return stack{} }
func (opaqueBody) absorbs() bool                       { return false }
func (opaqueBody) checkInterior(setting) error         { return nil }
func (opaqueBody) speeds() (slow, fast float64)        { return 1, 1 }
func (opaqueBody) contrast() float64                   { return 0 }
func (b opaqueBody) vanishing() (trace, bool)          { return traceC + traceD - b.free, true }

package datapath

import "github.com/fpusim/fpusim/rtl"

// span says what a run of places does to a carry.
type span struct{ generates, propagates rtl.Bit }

// over joins a span to the one just below it.
func (high span) over(low span) span {
	return span{high.generates.Or(high.propagates.And(low.generates)), high.propagates.And(low.propagates)}
}

// prefixAdder adds with a network that extends each span down to the first.
// The carry in is that first span.
func prefixAdder(a, b rtl.Bus, carryIn rtl.Bit, network func([]span)) Sum {
	if op, ok := rtl.WordLevel(a, b, carryIn.Bus()); ok {
		return asOperator(op, a, b, carryIn)
	}
	differ, both := a.Xor(b), a.And(b)
	spans := []span{{generates: carryIn}}
	for i := range a.Width() {
		spans = append(spans, span{both.Bit(i), differ.Bit(i)})
	}
	network(spans)
	carries := rtl.BusOf(a.Width(), func(i int) rtl.Bit { return spans[i].generates })
	return Sum{Value: differ.Xor(carries), Carry: spans[a.Width()].generates, Carries: carries}
}

// Sklansky doubles the spans at each level: log n levels and (n/2) log n
// cells, at the price of a large fan-out.
func Sklansky(a, b rtl.Bus, carryIn rtl.Bit) Sum {
	return prefixAdder(a, b, carryIn, func(spans []span) {
		for size := 1; size < len(spans); size *= 2 {
			for i := range spans {
				if i&size != 0 {
					spans[i] = spans[i].over(spans[i&^(size-1)-1])
				}
			}
		}
	})
}

// KoggeStone doubles every span at each level: log n levels with a fan-out of
// two, at the price of n log n cells.
func KoggeStone(a, b rtl.Bus, carryIn rtl.Bit) Sum {
	return prefixAdder(a, b, carryIn, func(spans []span) {
		for size := 1; size < len(spans); size *= 2 {
			for i := len(spans) - 1; i >= size; i-- {
				spans[i] = spans[i].over(spans[i-size])
			}
		}
	})
}

// BrentKung goes up a binary tree and back down: 2 log n levels, and only 2n cells.
func BrentKung(a, b rtl.Bus, carryIn rtl.Bit) Sum {
	return prefixAdder(a, b, carryIn, func(spans []span) {
		size := 1
		for ; size < len(spans); size *= 2 {
			for i := 2*size - 1; i < len(spans); i += 2 * size {
				spans[i] = spans[i].over(spans[i-size])
			}
		}
		for ; size >= 1; size /= 2 {
			for i := 3*size - 1; i < len(spans); i += 2 * size {
				spans[i] = spans[i].over(spans[i-size])
			}
		}
	})
}

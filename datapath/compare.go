package datapath

import "github.com/fpusim/fpusim/rtl"

// Order is how one number stands to another.
type Order struct{ Less, Equal rtl.Bit }

// Greater is high where the first is neither less nor equal.
func (o Order) Greater() rtl.Bit { return o.Less.Or(o.Equal).Not() }

// Compare orders two unsigned buses of one width, through a tree.
func Compare(a, b rtl.Bus) Order {
	if op, ok := rtl.WordLevel(a, b); ok {
		return Order{Less: op.Less(a, b, false), Equal: a.Equal(b)}
	}
	var order func(less, equal rtl.Bus) Order
	order = func(less, equal rtl.Bus) Order {
		if less.Width() <= 1 {
			return Order{Less: less.Any(), Equal: equal.All()}
		}
		half := less.Width() / 2
		high, low := order(less.DropLow(half), equal.DropLow(half)), order(less.Low(half), equal.Low(half))
		return Order{Less: high.Less.Or(high.Equal.And(low.Less)), Equal: high.Equal.And(low.Equal)}
	}
	return order(a.Not().And(b), a.Xor(b).Not())
}

// Below is high where a two's complement bus is less than a constant of any size.
func Below(a rtl.Bus, constant int) rtl.Bit {
	half := 1 << (a.Width() - 1)
	if constant >= half || constant <= -half {
		return rtl.ConstBit(constant > 0)
	}
	if op, ok := rtl.WordLevel(a); ok {
		return op.Less(a, rtl.Const(a.Width(), constant), true)
	}
	// Inverting the sign bit adds half the range, and leaves an unsigned number.
	return Compare(rtl.Cat(a.Top().Not(), a.DropHigh(1)), rtl.Const(a.Width(), constant+half)).Less
}

package datapath

import "github.com/fpusim/fpusim/rtl"

// Shifter does one cycle's worth of shifting on an accumulator. An accumulator
// has a carry bit on top, then the unit bit, the fraction and a sticky bit.
type Shifter interface {
	// Align shifts right by an unsigned amount, or by as much of it as one cycle allows.
	Align(value, amount rtl.Bus) Shift
	// Justify moves the highest one toward the unit bit. The value is not zero.
	Justify(value rtl.Bus) Shift
}

// Shift is the outcome of one cycle of a [Shifter].
type Shift struct {
	Value rtl.Bus
	// Places is how far right the value went, in two's complement: what its exponent gains.
	Places rtl.Bus
	// Done is high if no further cycle is needed.
	Done rtl.Bit
}

// Serial is the [Shifter] that moves one place a cycle.
type Serial struct{}

// Align implements [Shifter].
func (Serial) Align(value, amount rtl.Bus) Shift {
	moves := amount.Any()
	return rtl.Label("aligned", Shift{
		Value:  rtl.Choose(moves, MoveRight(value, 1), value),
		Places: rtl.Cat(rtl.Low, moves),
		Done:   amount.DropLow(1).IsZero(),
	})
}

// Justify implements [Shifter].
func (Serial) Justify(value rtl.Bus) Shift {
	right, left := value.Top(), rtl.Label("goes_left", value.High(2).IsZero())
	return rtl.Label("justified", Shift{
		Value: rtl.Merge(
			rtl.When(right, MoveRight(value, 1)), rtl.When(left, value.ShiftLeft(1)), rtl.When(right.Or(left).Not(), value)),
		Places: rtl.Cat(left, left.Or(right)),
		Done:   value.High(3).Any(),
	})
}

// Barrel is the [Shifter] that moves any distance in one cycle.
type Barrel struct{}

// Align implements [Shifter].
func (Barrel) Align(value, amount rtl.Bus) Shift {
	return rtl.Label("aligned", Shift{Value: ShiftRight(value, amount), Places: rtl.Cat(rtl.Low, amount), Done: rtl.High})
}

// Justify implements [Shifter]. It shifts the highest one into the carry bit
// and wires the result one place down, so one shifter serves both directions.
func (Barrel) Justify(value rtl.Bus) Shift {
	zeros, _ := LeadingZeros(value)
	return rtl.Label("justified", Shift{
		Value:  rtl.Cat(rtl.Low, ShiftLeft(value, zeros, value.Width()-1)),
		Places: Adder(Ripple).Sub(rtl.Const(zeros.Width()+1, 1), rtl.Cat(rtl.Low, zeros)).Value,
		Done:   rtl.High,
	})
}

// Package datapath holds the components of a floating-point unit, most of them
// as functions from buses to buses.
//
// Wherever a component speaks of a sticky bit, that is bit 0: it is high if any
// of the bits that it stands for was.
package datapath

import (
	"math"

	"github.com/fpusim/fpusim/rtl"
)

// Adder adds two buses of one width and a carry.
type Adder func(a, b rtl.Bus, carryIn rtl.Bit) Sum

// Sum is what an [Adder] gives.
type Sum struct {
	Value rtl.Bus
	Carry rtl.Bit
	// Carries has the carry into each place. An adder that is given to a unit may leave it empty.
	Carries rtl.Bus
}

// Difference is what a subtraction gives.
type Difference struct {
	Value  rtl.Bus
	Borrow rtl.Bit
}

// Sub returns a - b.
func (add Adder) Sub(a, b rtl.Bus) Difference {
	sum := add(a, b.Not(), rtl.High)
	return Difference{Value: sum.Value, Borrow: sum.Carry.Not()}
}

// Increment returns a + 1 where by is high, else a.
func (add Adder) Increment(a rtl.Bus, by rtl.Bit) Sum { return add(a, rtl.Zeros(a.Width()), by) }

// Offset returns a plus a constant, which may be negative.
func (add Adder) Offset(a rtl.Bus, by int) rtl.Bus {
	return add(a, rtl.Const(a.Width(), by), rtl.Low).Value
}

// NegateIf returns -a where the condition is high, else a.
func (add Adder) NegateIf(condition rtl.Bit, a rtl.Bus) rtl.Bus {
	return add.Increment(a.InvertIf(condition), condition).Value
}

// asOperator is any adder in a recording: the + that it stands for.
func asOperator(op rtl.Operators, a, b rtl.Bus, carryIn rtl.Bit) Sum {
	value, carry := op.Add(a, b, carryIn)
	return Sum{Value: value, Carry: carry, Carries: rtl.Label("carries", rtl.Label("differ", a.Xor(b)).Xor(value))}
}

func fullAdder(a, b, c rtl.Bit) (sum, carry rtl.Bit) {
	propagate := a.Xor(b)
	return propagate.Xor(c), a.And(b).Or(propagate.And(c))
}

// Ripple passes the carry from each place to the next: the least area, and
// delay in step with the width.
func Ripple(a, b rtl.Bus, carryIn rtl.Bit) Sum {
	if op, ok := rtl.WordLevel(a, b, carryIn.Bus()); ok {
		return asOperator(op, a, b, carryIn)
	}
	propagate, generate := a.Xor(b), a.And(b)
	carry := carryIn
	carries := rtl.BusOf(a.Width(), func(i int) rtl.Bit {
		into := carry
		carry = generate.Bit(i).Or(propagate.Bit(i).And(into))
		return into
	})
	return Sum{Value: propagate.Xor(carries), Carry: carry, Carries: carries}
}

// CarrySelect adds each block for both values of its carry, and lets the true
// carry choose: delay grows with the square root of the width.
func CarrySelect(a, b rtl.Bus, carryIn rtl.Bit) Sum {
	if op, ok := rtl.WordLevel(a, b, carryIn.Bus()); ok {
		return asOperator(op, a, b, carryIn)
	}
	a.Xor(b) // reports widths that differ, which the slices below would hide
	size := max(2, int(math.Sqrt(float64(a.Width()))))
	total := Sum{Carry: carryIn}
	for low := 0; low < a.Width(); low += size {
		end := min(low+size, a.Width())
		x, y := a.Slice(low, end), b.Slice(low, end)
		block := rtl.Choose(total.Carry, Ripple(x, y, rtl.High), Ripple(x, y, rtl.Low))
		total = Sum{Value: rtl.Cat(block.Value, total.Value), Carry: block.Carry, Carries: rtl.Cat(block.Carries, total.Carries)}
	}
	return total
}

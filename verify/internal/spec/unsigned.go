package spec

import (
	"math/bits"

	"github.com/fpusim/fpusim/rtl"
)

// add returns a + b + carry, one bit wider than a and b.
func add(a, b rtl.Bus, carry rtl.Bit) rtl.Bus {
	sum := rtl.BusOf(a.Width(), func(i int) rtl.Bit {
		differ := a.Bit(i).Xor(b.Bit(i))
		digit := differ.Xor(carry)
		carry = rtl.Choose(differ, carry, a.Bit(i))
		return digit
	})
	return rtl.Cat(carry, sum)
}

// increment returns a + carry, one bit wider than a.
func increment(a rtl.Bus, carry rtl.Bit) rtl.Bus { return add(a, rtl.Zeros(a.Width()), carry) }

// Subtract returns a - b, which wraps round if a is below b.
func Subtract(a, b rtl.Bus) (difference rtl.Bus, below rtl.Bit) {
	sum := add(a, b.Not(), rtl.High)
	return sum.DropHigh(1), sum.Top().Not()
}

func isBelow(a, b rtl.Bus) rtl.Bit {
	_, below := Subtract(a, b)
	return below
}

// NegateIf returns -a where the condition is high.
func NegateIf(condition rtl.Bit, a rtl.Bus) rtl.Bus {
	return increment(a.InvertIf(condition), condition).DropHigh(1)
}

// multiply is long multiplication, a row for each bit of b.
func multiply(a, b rtl.Bus) rtl.Bus {
	total := rtl.Zeros(a.Width())
	for i := range b.Width() {
		total = rtl.Cat(add(total.DropLow(i), rtl.When(b.Bit(i), a), rtl.Low), total.Low(i))
	}
	return total
}

// justify shifts a left until its top bit is set, and says how far.
func justify(a rtl.Bus) (justified, places rtl.Bus) {
	for stage := bits.Len(uint(a.Width()-1)) - 1; stage >= 0; stage-- {
		hasRoom := a.High(1 << stage).IsZero()
		a, places = rtl.Choose(hasRoom, a.ShiftLeft(1<<stage), a), rtl.Cat(places, hasRoom)
	}
	return a, places
}

// shiftRightSticky shifts a right, and sets the last bit if any one was lost: that is the sticky bit.
// A negative distance counts as zero. Once all of a is in the sticky bit, going further changes nothing,
// so the distance is clamped there, and the shifter's size does not depend on the range of exponents.
func shiftRightSticky(a rtl.Bus, distance integer) rtl.Bus {
	places := distance.clamp(0, 1<<bits.Len(uint(a.Width()-1))-1).unsigned()
	for stage := range places.Width() {
		shifted := cutSticky(a, a.Width()-1<<stage).ZeroExtend(a.Width())
		a = rtl.Choose(places.Bit(stage), shifted, a)
	}
	return a
}

// cutSticky returns the top bits of a, padded if it has too few. The last of them is a sticky bit.
func cutSticky(a rtl.Bus, width int) rtl.Bus {
	a = a.PadLow(max(a.Width(), width))
	return rtl.Cat(a.High(width-1), a.DropHigh(width-1).Any())
}

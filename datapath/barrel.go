package datapath

import (
	"math/bits"

	"github.com/fpusim/fpusim/rtl"
)

// Fit makes a left-justified value the given width: it pads with zeros below,
// or gathers what does not fit into the sticky bit.
func Fit(value rtl.Bus, width int) rtl.Bus {
	if value.Width() <= width {
		return value.PadLow(width)
	}
	return rtl.Cat(value.High(width-1), value.DropHigh(width-1).Any())
}

// MoveRight shifts right by a fixed distance, with a sticky bit.
func MoveRight(value rtl.Bus, places int) rtl.Bus {
	return Fit(rtl.Cat(rtl.Zeros(places), value), value.Width())
}

// ShiftRight is a barrel shifter with a sticky bit. The amount is unsigned, of any width.
func ShiftRight(value, amount rtl.Bus) rtl.Bus {
	if op, ok := rtl.WordLevel(value, amount); ok && value.Width() > 1 {
		kept := value.DropLow(1)
		lost := rtl.Label("lost", kept.And(rtl.Label("stays", op.ShiftLeft(ones(kept.Width()), amount)).Not()))
		return rtl.Cat(op.ShiftRight(kept, amount), rtl.Label("sticky", rtl.Cat(lost, value.Bit(0)).Any()))
	}
	levels := min(amount.Width(), bits.Len(uint(value.Width()-1)))
	tooFar := amount.DropLow(levels).Any()
	for level := range levels {
		shift := amount.Bit(level)
		// Too great an amount forces just as many of the long levels as clear the value.
		if longer := 1<<levels - 2<<level; longer < value.Width()-1 {
			shift = shift.Or(tooFar)
		}
		value = rtl.Choose(shift, MoveRight(value, 1<<level), value)
	}
	return value
}

// ShiftLeft is a barrel shifter that keeps the top width bits of its result,
// the last of them sticky. It narrows as it goes, so a short result is cheap.
func ShiftLeft(value, amount rtl.Bus, width int) rtl.Bus {
	if op, ok := rtl.WordLevel(value, amount); ok && amount.Width() > 1 {
		return shiftLeftAsOperators(op, value, amount, width)
	}
	for level := amount.Width() - 1; level >= 0; level-- {
		stillToGo := 1<<level - 1
		kept := min(value.Width(), width+stillToGo)
		value = rtl.Choose(amount.Bit(level), Fit(value.ShiftLeft(1<<level), kept), Fit(value, kept))
	}
	return Fit(value, width)
}

// shiftLeftAsOperators finds the sticky bit through a mask, so that synthesis need not shift the bits that end in it.
func shiftLeftAsOperators(op rtl.Operators, value, amount rtl.Bus, width int) rtl.Bus {
	shifted := op.ShiftLeft(value, amount)
	if value.Width() <= width {
		return shifted.PadLow(width)
	}
	below := value.DropHigh(width - 1)
	lost := rtl.Label("lost", below.And(rtl.Label("stays_below", op.ShiftRight(ones(below.Width()), amount))))
	return rtl.Cat(shifted.High(width-1), rtl.Label("sticky", lost.Any()))
}

func ones(width int) rtl.Bus { return rtl.Repeat(rtl.High, width) }

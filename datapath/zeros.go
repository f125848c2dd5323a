package datapath

import (
	"fmt"
	"math/bits"

	"github.com/fpusim/fpusim/rtl"
)

// LeadingZeros counts the zeros above the highest one, through a tree.
// The count means nothing for a value of zero.
func LeadingZeros(value rtl.Bus) (count rtl.Bus, zero rtl.Bit) {
	if value.Width() <= 1 {
		return rtl.Bus{}, value.IsZero()
	}
	if _, ok := rtl.WordLevel(value); ok {
		return zerosByHalving(value), rtl.Label("is_zero", value.IsZero())
	}
	countBits := bits.Len(uint(value.Width()-1)) - 1
	half := 1 << countBits
	highCount, highZero := LeadingZeros(value.High(half))
	lowCount, lowZero := LeadingZeros(value.DropHigh(half))
	return rtl.Cat(highZero, rtl.Choose(highZero, lowCount.ZeroExtend(countBits), highCount)), highZero.And(lowZero)
}

// zerosByHalving is the same count in a line for each bit, since Verilog has no operator for it: it goes on
// in the upper half of what is left, or in the lower if that is zero. Like the tree, it takes the last bit for a one.
func zerosByHalving(value rtl.Bus) (count rtl.Bus) {
	rest := rtl.Cat(value.DropLow(1), rtl.High).PadLow(1 << bits.Len(uint(value.Width()-1)))
	for half := rest.Width() / 2; half > 0; half /= 2 {
		skips := rtl.Label(fmt.Sprintf("top%d_is_zero", half), rest.High(half).IsZero())
		count, rest = rtl.Cat(count, skips), rtl.Label(fmt.Sprint("search", half), rtl.Choose(skips, rest.Low(half), rest.High(half)))
	}
	return rtl.Label("leading_zeros", count)
}

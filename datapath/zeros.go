package datapath

import (
	"math/bits"

	"github.com/fpusim/fpusim/rtl"
)

// LeadingZeros counts the zeros above the highest one, through a tree.
// The count means nothing for a value of zero.
func LeadingZeros(value rtl.Bus) (count rtl.Bus, zero rtl.Bit) {
	if value.Width() <= 1 {
		return rtl.Bus{}, value.IsZero()
	}
	countBits := bits.Len(uint(value.Width()-1)) - 1
	half := 1 << countBits
	highCount, highZero := LeadingZeros(value.High(half))
	lowCount, lowZero := LeadingZeros(value.DropHigh(half))
	return rtl.Cat(highZero, rtl.Choose(highZero, lowCount.ZeroExtend(countBits), highCount)), highZero.And(lowZero)
}

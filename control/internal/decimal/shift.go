package decimal

import (
	"math/bits"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// shift is one cycle of a digit shifter: any distance for a barrel, and one place for a serial one.
type shift struct {
	Digits rtl.Bus
	Places rtl.Bus // as wide as an exponent
	Done   rtl.Bit
}

func inBits(places rtl.Bus) rtl.Bus { return places.PadLow(places.Width() + bits.Len(digit-1)) }

// shiftLeft moves digits up until the first is not zero, but by no more than an
// unsigned limit. It keeps a coefficient and its rounding digits. For a value of
// zero, the places mean nothing.
func (u unit) shiftLeft(digits, limit rtl.Bus) shift {
	defer u.Enter("left_shifter")()
	nonzero := datapath.NonzeroDigits(digits)
	// A one planted where the limit runs out stops the shift as a digit would.
	stops := nonzero.Or(rtl.BusOf(nonzero.Width(), limit.Is).Reverse())
	if u.Shift == design.Serial {
		moves := stops.Top().Not()
		return shift{
			Digits: u.withRoundingDigits(rtl.Choose(moves, digits.ShiftLeft(digit), digits)),
			Places: moves.Bus().ZeroExtend(u.exponentBits),
			Done:   stops.High(2).Any().Or(nonzero.IsZero()),
		}
	}
	places, _ := datapath.LeadingZeros(stops)
	rtl.Named(u.Module, "places", places)
	return shift{datapath.ShiftLeft(digits, inBits(places), u.p*digit+roundingBits), places.ZeroExtend(u.exponentBits), rtl.High}
}

// shiftRight moves digits down by an unsigned distance; what falls off stays as a
// sticky bit. Even a serial shifter takes only a cycle if nothing else would be left.
func (u unit) shiftRight(digits, distance rtl.Bus) shift {
	defer u.Enter("right_shifter")()
	digits = u.withRoundingDigits(digits)
	if u.Shift != design.Serial {
		return shift{datapath.ShiftRight(digits, inBits(distance)), distance, rtl.High}
	}
	moves, outOfReach := distance.Any(), datapath.Below(distance, u.p+2).Not()
	return shift{
		Digits: rtl.Choose(outOfReach, digits.Any().Bus().ZeroExtend(digits.Width()), rtl.Choose(moves, datapath.MoveRight(digits, digit), digits)),
		Places: moves.Bus().ZeroExtend(u.exponentBits),
		Done:   outOfReach.Or(distance.DropLow(1).IsZero()),
	}
}

package jones

import (
	"github.com/fpusim/fpusim/control/internal/calculator"
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// machine is a calculator with no state of its own: copy and test take one
// cycle, normalize is the common way through justify, and the conversions with
// a rule of their own set the rounding mode.
func machine(s *calculator.Machine) design.Response {
	x := s.Offered
	roundAs := func(mode format.Rounding, ops ...format.Op) {
		s.If(x.Is(ops...), func() { s.Mode.Set(rtl.Const(design.ModeBits, int(mode))) })
	}
	return s.Define(calculator.Extension{
		AtOnce: []format.Op{format.Copy, format.Test},
		OnAccept: func(rtl.Bit) {
			tellOwnOperations(s)
			roundAs(format.Down, format.IntFloor)
			roundAs(format.TowardZero, format.IntTrunc, format.Pack)
			roundAs(format.NearestAway, format.IntRound)
			s.If(x.Is(format.Copy), func() { s.Finish(x.Words[0].Low(2*wordBits), datapath.Flags{}) })
			s.If(x.Is(format.Test), func() { s.Finish(rtl.Cat(rtl.Repeat(x.A.Sign, wordBits-1), x.A.Zero.Not()), datapath.Flags{}) })
		},
		// Adding a half and taking the floor sends a negative tie toward zero, as if it were a little less.
		AdjustInteger: func(n datapath.FixedPoint) datapath.FixedPoint {
			tie := rtl.All(s.Is(format.IntRound), n.Sign, n.Guard, n.Sticky.Not())
			s.While(tie, func() { tellNegativeTie(s) })
			n.Guard, n.Sticky = n.Guard.AndNot(tie), n.Sticky.Or(tie)
			return n
		},
		AdjustBinary: func(op format.Op, truncated datapath.Rounded) datapath.Rounded {
			if op == format.Pack {
				packed := withPackedEnds(truncated)
				tellPackedEnds(s, truncated, packed)
				truncated.Bits = packed
			}
			return truncated
		},
	})
}

// withPackedEnds departs from rounding toward zero as Jones's routine does: an overflow is infinite, and a zero has no sign.
func withPackedEnds(truncated datapath.Rounded) rtl.Bus {
	magnitude := truncated.Bits.DropHigh(1)
	infinity := rtl.Repeat(rtl.High, format.Binary32.ExponentBits).PadLow(magnitude.Width())
	return rtl.Cat(truncated.Bits.Top().And(magnitude.Any()), rtl.Choose(truncated.Flags.Overflow, infinity, magnitude))
}

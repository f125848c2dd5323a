package calculator

import (
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// floor is the least exponent that a result in another format can have: that of
// the subnormals, or of an integer's top bit.
type floor struct {
	Exponent rtl.Bus
	XIsBelow rtl.Bit
}

// definePacking defines the state that gives the result. A number below the
// floor goes from there to be denormalized, and comes back.
func (s *Machine) definePacking() {
	u := s.unit
	floorAt := func(exponent int, ops ...format.Op) floor {
		return rtl.When(s.Is(ops...), floor{u.exponent(exponent), datapath.Below(s.X.Exponent.Q, exponent)})
	}
	lowest := floorAt(u.integerBits()-1, u.ToInteger...)
	for _, op := range u.ToBinary {
		if !u.staysNormal(op) {
			lowest = rtl.Merge(lowest, floorAt(u.binaryOf(op).MinExponent(), op))
		}
	}
	var result datapath.Rounded
	words.Only(s.Module, func() rtl.Bit { return s.pack.Active().AndNot(lowest.XIsBelow) }, func() { result = s.packed() })

	s.In(s.pack, func() {
		s.Finish(result.Bits, result.Flags)
		s.If(lowest.XIsBelow, func() {
			s.Y.Exponent.Set(lowest.Exponent)
			s.tellBelow(lowest.Exponent)
			s.Goto(s.denormalize)
		})
	})
	s.In(s.denormalize, func() { s.Align(s.Reach(s.Accumulator-3), s.To(s.pack)) })
}

// packed is X in the format of the operation's result.
func (s *Machine) packed() datapath.Rounded {
	defer s.Enter("packer")()
	u, special, mode := s.unit, s.special.Q, datapath.Mode{Code: s.Mode.Q}
	x := steps.Number{Sign: s.X.Sign.Q, Exponent: s.X.Exponent.Q, Significand: s.X.Significand.Q.DropHigh(1)}
	var results []datapath.Rounded
	give := func(applies rtl.Bit, result datapath.Rounded) {
		result.Bits = result.Bits.ZeroExtend(u.ResultWidth())
		results = append(results, rtl.When(applies, result))
	}

	own := u.Pack(x, special.Infinite)
	words.Only(s.Module, func() rtl.Bit { return s.Is(u.ToBinary...).Or(s.Is(u.ToInteger...)).Not() }, func() {
		u.tellTruncation(x, special.Infinite, own)
	})
	own.Flags.Invalid, own.Flags.DivideByZero = special.Invalid, special.DivideByZero
	own.Flags.Overflow = own.Flags.Overflow.Or(s.Is(u.FromBinary...).And(special.Infinite.AndNot(special.Invalid)))
	give(s.Is(u.ToBinary...).Or(s.Is(u.ToInteger...)).Not(), own)

	for _, op := range u.ToBinary {
		s.While(s.Is(op), func() { give(s.Is(op), s.toBinary(op, x, mode)) })
	}

	n := datapath.SplitAtPoint(x.Sign, x.Significand, u.integerBits())
	n.Huge = special.Infinite.Or(x.Significand.Top().AndNot(datapath.Below(x.Exponent, u.integerBits())))
	if s.extension.AdjustInteger != nil {
		n = s.extension.AdjustInteger(n)
	}
	for _, op := range u.ToInteger {
		rounded := datapath.RoundToInteger(s.Add(), mode, n, op.Result(u.Format).(format.Integer))
		s.While(s.Is(op), func() { words.TellInteger(s.Module, mode, n, rounded) })
		give(s.Is(op), rounded)
	}
	return rtl.Merge(results...)
}

// toBinary rounds a number to the IEEE format of a conversion's result.
func (s *Machine) toBinary(op format.Op, x steps.Number, mode datapath.Mode) datapath.Rounded {
	target, stored := s.unit.binaryOf(op), op.Result(s.Format)
	exponent := s.Add().Offset(x.Exponent.SignExtend(max(s.Exponent, target.ExponentBits+1)+1), target.Bias())
	rounded := datapath.Rounder{Format: target, Add: s.Add(), Mode: mode, Speaker: s.Module}.
		Round(datapath.Unrounded{Sign: x.Sign, Exponent: exponent, Significand: x.Significand, Special: s.special.Q})
	rounded.Bits = storeBinary(stored, rounded.Bits)
	if _, extended := stored.(format.Extended); extended {
		s.Say("The extended format stores the bit before the point too, so the word becomes {}.", words.Hex(rounded.Bits))
	}
	if s.extension.AdjustBinary != nil {
		rounded = s.extension.AdjustBinary(op, rounded)
	}
	return rounded
}

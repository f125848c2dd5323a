package ieee

import (
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

func init() {
	register(operation{
		codes:   []format.Op{format.Round},
		symbols: rules{symbols.Integral: {format.Round}},
		special: specialCases{asOperand: true},
		needs:   func(unit, format.Op) needs { return needs{} },
		combinational: combinational{terms: func(u unit, x operands) []term {
			if !u.Has(format.Round) {
				return nil
			}
			var t term
			u.While(x.Is(format.Round), func() { t = u.integral(x) })
			return []term{t}
		}},
		sequential: sequential{
			// Rounding to a whole number is aligning with one whose last place is 1.
			load: func(s *machine, x operands) {
				s.If(x.Is(format.Round), func() { s.loadPoint(s.unit.p) })
			},
			joins: func(s *machine, x operands) joins { return joins{s.denormalize: x.Is(format.Round)} },
		},
	})
}

// integral is a, rounded to a whole number. One that is too large to have a fraction is not shifted.
func (u unit) integral(x operands) term {
	n := u.integerPart(x, u.p)
	defer u.Enter("integral_rounder")()
	whole := u.Add().Increment(n.Whole, n.RoundsUp(x.Rounding))
	u.Say("Round at the point: the {} is {}.", words.Or(n.Huge, "number has no fraction, and its significand as a whole number", "magnitude as a whole number"), rtl.Count(rtl.Cat(whole.Carry, whole.Value)))
	words.TellWhole(u.Module, x.Rounding, n)
	words.TellLostFraction(u.Module, n.Guard.Or(n.Sticky))
	return term{
		Number: number{
			Sign:        n.Sign,
			Exponent:    rtl.Choose(n.Huge, u.Add().Offset(x.a.Exponent, 1), u.exponent(u.format.Bias()+u.p)),
			Significand: rtl.Cat(whole.Carry, whole.Value),
		},
		inexact: n.Guard.Or(n.Sticky),
		applies: x.Is(format.Round),
	}
}

// loadPoint gives Y the exponent at which X would have that many bits above the number's point.
func (s *machine) loadPoint(wholeBits int) {
	s.Y.Exponent.Set(s.unit.exponent(s.unit.format.Bias() + wholeBits - 1))
	s.WhileAccepting(func() {
		s.Say("At the exponent {}, the last of X's top {} bits is worth 1. Shifting X there parts the whole number from the fraction.",
			words.Int(wholeBits-1), words.Int(wholeBits))
	})
}

// roundAtPoint is the state round_integral, which follows the alignment.
func (s *machine) roundAtPoint() {
	x, wholeBits := s.X.Significand, 1+s.unit.p
	n := s.unit.splitAtPoint(s.X.Sign.Q, x.Q, wholeBits)
	up := n.RoundsUp(s.Rounding)
	x.Set(s.Adder(n.Whole.PadLow(s.Accumulator), up.Bus().ZeroExtend(wholeBits).PadLow(s.Accumulator), rtl.Low).Value)
	s.special.Set(datapath.Special{Inexact: n.Guard.Or(n.Sticky)})
	s.Goto(s.justify)
	s.Say("X's last kept bit is worth 1 or more, so rounding there leaves a whole number: X is {}.", s.NewX())
	words.TellWhole(s.Module, s.Rounding, n)
	words.TellLostFraction(s.Module, n.Guard.Or(n.Sticky))
}

package ieee

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

var toInteger = []format.Op{format.ToI32, format.ToUI32, format.ToI64, format.ToUI64}

func init() {
	register(operation{
		codes:   toInteger,
		symbols: rules{symbols.ToInteger: toInteger},
		special: specialCases{asOperand: true},
		needs: func(u unit, code format.Op) needs {
			n := u.integerNeeds(code.Result(u.format))
			n.digits += u.extra
			return n
		},
		combinational: combinational{rounded: func(u unit, x operands, _ verdict) []datapath.Rounded {
			var n datapath.FixedPoint
			x.Telling(u.Module, toInteger, func() { n = u.integerPart(x, u.widest(toInteger)) })
			return []datapath.Rounded{u.roundToInteger(x.Context, n)}
		}},
		sequential: sequential{
			// X is aligned with a number whose top bit is the widest integer's.
			load: func(s *machine, x operands) {
				s.If(x.Is(toInteger...), func() { s.loadPoint(s.unit.widest(toInteger)) })
			},
			joins: func(s *machine, x operands) joins { return joins{s.denormalize: x.Is(toInteger...)} },
		},
	})
}

// integerNeeds asks for one digit less than the integer has, since it needs no round bit.
func (u unit) integerNeeds(integer format.Format) needs {
	return needs{exponent: u.format.Bias() + integer.Width() + 2, digits: integer.Width() - 1}
}

// splitAtPoint also keeps the bits after the point that stochastic rounding reads.
func (u unit) splitAtPoint(sign rtl.Bit, significand rtl.Bus, wholeBits int) datapath.FixedPoint {
	n := datapath.SplitAtPoint(sign, significand, wholeBits)
	if u.RandomBits > 0 {
		n.Fraction = datapath.Fit(significand, wholeBits+u.RandomBits+1).DropHigh(wholeBits).DropLow(1)
	}
	return n
}

// integerPart aligns a so that it has that many bits above the point, if they are enough.
func (u unit) integerPart(x operands, wholeBits int) datapath.FixedPoint {
	defer u.Enter("integer_aligner")()
	places := u.Add().Sub(u.exponent(u.format.Bias()+wholeBits-1), x.a.Exponent).Value
	huge := places.Top()
	aligned := datapath.ShiftRight(datapath.Fit(x.a.Significand, wholeBits+u.extra+2), rtl.When(huge.Not(), places))
	n := u.splitAtPoint(x.a.Sign, aligned, wholeBits)
	n.Huge, n.NaN = huge.Or(x.a.Infinite), x.a.NaN
	defer u.Aside()()
	u.While(n.Huge.Not().AndNot(n.NaN), func() {
		u.Say("Align: the significand shifts until its point is the number's own, which leaves the whole part {}.", rtl.Count(n.Whole))
	})
	return n
}

// roundToInteger finishes whichever conversion to an integer is under way. For any other operation it gives zeros.
func (u unit) roundToInteger(c design.Context, x datapath.FixedPoint) datapath.Rounded {
	defer u.Enter("integer_rounder")()
	results := []datapath.Rounded{{Bits: u.asResult(rtl.Bus{})}}
	for _, op := range u.Built(toInteger) {
		rounded := datapath.RoundToInteger(u.Add(), c.Rounding, x, op.Result(u.format).(format.Integer))
		u.While(c.Is(op), func() { words.TellInteger(u.Module, c.Rounding, x, rounded) })
		rounded.Bits = u.asResult(rounded.Bits)
		results = append(results, rtl.When(c.Is(op), rounded))
	}
	return rtl.Merge(results...)
}

package ieee

import (
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

var fromInteger = []format.Op{format.FromI32, format.FromUI32, format.FromI64, format.FromUI64}

func init() {
	register(operation{
		codes:         fromInteger,
		symbols:       rules{symbols.Conversion: fromInteger},
		special:       specialCases{verdicts: func(unit, operands) []verdict { return nil }}, // an integer has none
		needs:         func(u unit, code format.Op) needs { return u.integerNeeds(code.Operand(u.format)) },
		combinational: combinational{terms: func(u unit, x operands) []term { return u.termFor(x, u.magnitude, fromInteger...) }},
		sequential: sequential{
			load: func(s *machine, x operands) {
				n := s.unit.integer(x)
				s.If(x.Is(fromInteger...), func() {
					s.X.Exponent.Set(n.Exponent)
					s.X.Significand.Set(rtl.Cat(n.Negative, n.Bits).PadLow(s.Accumulator))
					s.WhileAccepting(func() {
						s.Say("Unpack: the integer's bits are a significand whose exponent is that of their top bit, {}.", s.Power(n.Exponent))
					})
				})
			},
			joins: func(s *machine, x operands) joins {
				return joins{s.addition.Complement: s.unit.integer(x).Negative, s.justify: x.Is(fromInteger...)}
			},
		},
	})
}

// integer is the operand of a conversion from an integer.
type integer struct {
	Negative rtl.Bit
	Bits     rtl.Bus // in two's complement, left-justified in the widest integer
	Exponent rtl.Bus // of the top bit
}

func (u unit) integer(x operands) integer {
	width := u.widest(fromInteger)
	choices := []integer{{Bits: rtl.Zeros(width), Exponent: u.exponent(0)}}
	for _, op := range u.Built(fromInteger) {
		from := op.Operand(u.format).(format.Integer)
		bits := x.words[0].Low(from.Bits)
		choices = append(choices, rtl.When(x.Is(op), integer{
			Negative: bits.Top().And(rtl.ConstBit(from.Signed)),
			Bits:     bits.PadLow(width),
			Exponent: u.exponent(u.format.Bias() + from.Bits - 1),
		}))
	}
	return rtl.Merge(choices...)
}

// magnitude is the operand of a conversion from an integer, in sign and magnitude.
func (u unit) magnitude(x operands) number {
	defer u.Enter("from_integer")()
	n := u.integer(x)
	magnitude := number{Sign: n.Negative, Exponent: n.Exponent, Significand: u.Add().NegateIf(n.Negative, n.Bits)}
	u.Say("Unpack: the integer{} becomes a significand whose exponent is that of its top bit: {}.", rtl.Words(" is negative, so its two's complement").If(n.Negative), u.written(magnitude))
	return magnitude
}

package ieee

import (
	"math/bits"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/quick"
	"github.com/fpusim/fpusim/control/internal/special"
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

func init() {
	register(operation{
		codes:   []format.Op{format.Mul},
		symbols: rules{symbols.Product: {format.Mul}},
		special: specialCases{verdicts: func(u unit, x operands) []verdict {
			return u.verdictFor(x.Is(format.Mul), special.Product(x.a, x.b), "zero times infinity has no value", x.a, x.b)
		}},
		needs: unit.scalingNeeds,
		combinational: combinational{terms: func(u unit, x operands) []term {
			if !u.Has(format.Mul) || u.Has(fusedOps...) {
				return nil // the fused adder serves
			}
			terms := u.termFor(x, u.product, format.Mul)
			t := &terms[0]
			t.mayStartLow, t.within = true, u.ifNormal(2)
			if !u.Flushes && !u.Traps {
				t.Number, t.normalized = u.normalizeProduct(x, t.Number), "the operands told, while the tree multiplied, how far the product must shift, to within a place that its top bit settles"
			}
			return terms
		}},
		sequential: sequential{states: func(s *machine) func() { return s.defineMultiply }},
	})
}

// scalingNeeds has room for the exponent of a product or a quotient, and for fma's places beside it.
func (u unit) scalingNeeds(format.Op) needs {
	return needs{exponent: 2*u.format.MaxExponent() + u.format.Bias() + 4*u.p + 2*u.extra + 8, denormalizes: true}
}

// tree multiplies two significands into two rows. While excess is high, their sum is too great by one above its top bit.
func (u unit) tree(a, b rtl.Bus) (rows datapath.CarrySave, excess rtl.Bit) {
	if u.Mul != design.BoothTree {
		return datapath.Dadda(a, b), rtl.Low
	}
	u.Say("Recode: Booth's rule reads the multiplier, {}, two bits at a time as digits from -2 to 2. So the tree has {} partial products to add, and not {}.",
		u.exactly(1, b), words.Int(u.p/2+1), words.Int(u.p))
	return quick.Booth(a, b)
}

// product is a * b.
func (u unit) product(x operands) number {
	defer u.Enter("multiplier")()
	rows, _ := u.tree(x.a.Significand, x.b.Significand) // an excess falls off the adder's top
	n := number{
		Sign:        x.a.Sign.Xor(x.b.Sign),
		Exponent:    u.Add().Offset(u.Add()(x.a.Exponent, x.b.Exponent, rtl.Low).Value, 1-u.format.Bias()),
		Significand: rtl.Named(u.Module, "product", rows.Resolve(u.Add())),
	}
	u.Say("Multiply: a tree of adders sums the partial products, {} × {} = {}, and the exponents add: {} + {} = {}.",
		u.exactly(1, x.a.Significand), u.exactly(1, x.b.Significand), u.exactly(2, n.Significand),
		u.power(x.a.Exponent), u.power(x.b.Exponent), rtl.Signed(n.Exponent, u.format.Bias()+1))
	return n
}

// normalizeProduct shifts by a distance that is worked out beside the multiplier, so nothing searches the product.
//
// It has the leading zeros of a subnormal factor, or one more. Were both factors subnormal, the exponent
// would leave no room for that many. The shift is to the left by the lesser of the two, or to the right if the room is negative.
func (u unit) normalizeProduct(x operands, product number) number {
	defer u.Enter("normalizer")()
	counted, _ := datapath.LeadingZeros(rtl.Label("searched", rtl.Choose(x.a.Significand.Top(), x.b.Significand, x.a.Significand)))
	zeros := u.signed(counted)
	room := rtl.Label("room", u.Add().Offset(u.Add()(x.a.Exponent, x.b.Exponent, rtl.Low).Value, -u.format.Bias()))
	spare := rtl.Label("spare", u.Add().Sub(room, zeros).Value)
	fits := spare.Top().Not()

	// One shifter goes both ways, since the product enters it as far to the right as matters.
	width := u.p + u.roundingBits()
	reach, limit := width-1, width+u.p
	places := u.Add().Offset(rtl.Choose(fits, zeros, room), reach).Low(bits.Len(uint(limit - 1)))
	places = rtl.Named(u.Module, "places", rtl.When(datapath.Below(room, -reach).Not(), places))
	shifted := quick.Within(places, limit).Left(rtl.Cat(rtl.Zeros(reach), product.Significand), width+1)

	oneMore := rtl.Label("one_more", rtl.All(fits, spare.Any(), shifted.Top().Not()))
	return number{
		Sign:        product.Sign,
		Exponent:    rtl.Label("product_exponent", rtl.Choose(oneMore, spare, u.Add().Offset(spare, 1))),
		Significand: rtl.Named(u.Module, "significand", datapath.ShiftLeft(shifted, oneMore.Bus(), width)),
	}
}

// defineMultiply defines multiplying, with which fma begins too.
func (s *machine) defineMultiply() {
	multiply := s.Multiplication(func() {
		s.AddToExponent(s.unit.lessBias(s.Y.Exponent.Q), rtl.High)
		s.Say("The exponents add, {} and {}: X is {}.", s.Power(s.X.Exponent.Q), s.Power(s.Y.Exponent.Q), s.NewX())
		s.If(s.Is(fusedOps...), s.To(s.fetchAddend)).Else(s.To(s.justify))
	})
	s.startWithBoth(s.To(multiply), append([]format.Op{format.Mul}, fusedOps...)...)
}

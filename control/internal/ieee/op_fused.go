package ieee

import (
	"slices"

	"github.com/fpusim/fpusim/control/internal/quick"
	"github.com/fpusim/fpusim/control/internal/special"
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// The fused operations differ only in signs, which change before the one rounding:
//
//	fma      a*b + c      fnmsub   -(a*b) + c
//	fmsub    a*b - c      fnmadd   -(a*b) - c
var fusedOps = []format.Op{format.FMA, format.FMSub, format.FNMSub, format.FNMAdd}

func init() {
	register(operation{
		codes:    fusedOps,
		negating: [3][]format.Op{0: {format.FNMSub, format.FNMAdd}, 2: {format.FMSub, format.FNMAdd}},
		symbols:  rules{symbols.Fused: fusedOps},
		special: specialCases{verdicts: func(u unit, x operands) []verdict {
			product := special.Product(x.a, x.b)
			v := special.Sum(special.Operand{Sign: product.Sign, Infinite: product.Infinite.AndNot(x.a.NaN.Or(x.b.NaN))}, x.c)
			v.Invalid = v.Invalid.Or(product.Invalid)
			return u.verdictFor(x.Is(fusedOps...), v, "zero times infinity has no value, nor has a sum of unlike infinities", x.a, x.b, x.c)
		}},
		needs: func(u unit, code format.Op) needs {
			n := u.scalingNeeds(code)
			n.operand, n.digits = 2*u.p, 2*u.p
			return n
		},
		combinational: combinational{terms: func(u unit, x operands) []term {
			if !u.Has(fusedOps...) {
				return nil
			}
			t := term{mayStartLow: u.Traps}
			x.Telling(u.Module, slices.Concat(fusedOps, additions, []format.Op{format.Mul}), func() { t.Number = u.fused(x) })
			t.applies = rtl.Any(x.Is(format.Add), x.Is(format.Sub), x.Is(format.Mul), x.Is(fusedOps...))
			return []term{t}
		}},
		sequential: sequential{states: (*machine).fusedStates},
	})
}

// fused is a*b + c, and also a*1 + b and a*b + 0. The product stands still, and
// the addend starts above it and shifts right while the tree multiplies:
//
//	[ addend, p ][ gap, 2 ][ product, 2p ][ rounding, 3 ]
//
// An addend that is larger still stays at the top. The product then lies wholly
// below its round bit, where only being nonzero matters. Stochastic rounding
// widens both the gap and the rounding bits.
func (u unit) fused(x operands) number {
	a, b, c := u.fusedOperands(x)
	leave := u.Enter("multiplier")
	product, excess := u.tree(a.Significand, b.Significand)
	leave()

	defer u.Enter("fused_adder")()
	gap, low := 2+u.extra, u.roundingBits()
	width, productBits := 3*u.p+gap+low, 2*u.p+low
	productSign := a.Sign.Xor(b.Sign)
	subtract := rtl.Label("subtract", productSign.Xor(c.Sign))

	// The exponent that the top bit has if the product decides.
	wide := func(exponent rtl.Bus) rtl.Bus { return exponent.SignExtend(u.exponentBits + 1) }
	exponents := datapath.Compress(wide(a.Exponent), wide(b.Exponent), wide(u.exponent(1-u.format.Bias()+gap+u.p)), rtl.Low)
	byProduct := rtl.Label("by_product", exponents.Resolve(u.Add()).DropHigh(1))
	distance := rtl.Label("distance", datapath.Compress(exponents.Sum, exponents.Carry, wide(c.Exponent).Not(), rtl.High).Resolve(u.Add()))
	// Only a trapped or flushed underflow could show the digits of a product below a zero addend's exponent.
	addendDecides := rtl.Label("addend_decides", rtl.Any(a.Zero, b.Zero, distance.Top().AndNot(c.Zero.And(u.unbounded(x.Context)))))
	places := rtl.Named(u.Module, "places", rtl.When(addendDecides.Not(), distance.DropHigh(1)))
	aligned := rtl.Named(u.Module, "addend", quick.By(places, width-1).Right(c.Significand.PadLow(width)))
	addend := aligned.InvertIf(subtract)

	row := func(bits rtl.Bus) rtl.Bus { return rtl.Cat(rtl.Low, bits.PadLow(productBits)) }
	rows := datapath.Compress(row(product.Sum), row(product.Carry), rtl.Cat(rtl.Low, addend.Low(productBits)), rtl.Low)
	// An excess in the product's rows comes off the carry out of that compression, which may leave it negative.
	owes := excess.AndNot(rows.Carry.Top())
	upper := rtl.Cat(addend.DropLow(productBits), rows.Sum.DropHigh(1))
	lower := rtl.Cat(owes, rows.Carry.Top().Xor(excess), rows.Carry.DropHigh(1)).SignExtend(width)
	productIsLarger := u.Add()(upper, lower, rtl.Low).Carry.AndNot(owes)
	inverse, cancels := subtract.AndNot(productIsLarger), subtract.And(upper.Xor(lower).All())
	significand := rtl.Named(u.Module, "sum", quick.Magnitude(u.Add(), upper, lower, subtract.And(productIsLarger), inverse))
	n := number{
		Sign:        rtl.Choose(cancels, x.Rounding.IsDown(), productSign.Xor(inverse)),
		Exponent:    rtl.Choose(addendDecides, c.Exponent, byProduct),
		Significand: significand,
	}

	whole := u.p + gap + 2
	power := rtl.Signed(byProduct, u.format.Bias()+whole-1)
	u.Say("Multiply: a tree of adders takes {} × {} down to two rows, which are not added yet. The product's exponent is {}.",
		u.exactly(1, a.Significand), u.exactly(1, b.Significand), power)
	u.Say("Align: {}.", rtl.Either(addendDecides,
		rtl.Words("the product is zero, or too small to reach the addend's round bit, so the addend stays as it is"),
		rtl.Words("the addend shifts to the product's exponent: {}{} × 2^{}", words.Minus(c.Sign), u.exactly(whole, aligned), power)))
	u.Say("Add: the signs {} the addend, which gives {}.", words.Or(subtract, "differ, so one adder joins the two rows and subtracts", "are alike, so one adder sums the two rows and"),
		rtl.Either(addendDecides, words.Scaled(n.Sign, u.roughly(1, significand), c.Exponent, u.format.Bias()),
			rtl.Words("{}{} × 2^{}", words.Minus(n.Sign), u.exactly(whole, significand), power)))
	u.While(cancels, func() { u.Say(cancelled) })
	return n
}

func (u unit) fusedOperands(x operands) (a, b, c datapath.Unpacked) {
	defer u.Enter("fused_operands")()
	one := u.unpackAs(u.format, rtl.Const(u.format.ExponentBits+1, u.format.Bias()).PadLow(u.format.Width()))
	zero := u.unpackAs(u.format, x.a.Sign.Xor(x.b.Sign).And(rtl.ConstBit(u.format.Range().NegativeZero)).Bus().PadLow(u.format.Width()))
	adds := x.Is(additions...)
	a, b, c = x.a, rtl.Choose(adds, one, x.b), rtl.Choose(adds, x.b, rtl.Choose(x.Is(format.Mul), zero, x.c))
	u.While(adds, func() { u.Say("The fused multiply-adder does this as a × 1 + b.") })
	u.While(x.Is(format.Mul), func() { u.Say("The fused multiply-adder does this as a × b + 0.") })

	// A trapped underflow keeps all p digits, so the gap must start at the addend's highest one.
	zeros, _ := datapath.LeadingZeros(c.Significand)
	places := rtl.When(x.Trapping.Underflow, zeros)
	c.Significand = datapath.ShiftLeft(c.Significand, places, u.p)
	c.Exponent = u.Add().Sub(c.Exponent, u.signed(places)).Value
	return a, b, c
}

// fusedStates leads from a multiply, which keeps the whole product, to an add.
func (s *machine) fusedStates() (define func()) {
	s.fetchAddend = s.State("fetch_addend")
	next := s.normalization.First
	if s.unit.Flushes { // the addend is normal already
		next = s.State("justify_product")
	}
	return func() {
		if s.unit.Flushes {
			s.In(next, func() { s.Justify(rtl.Low, s.To(s.align)) })
		}
		s.In(s.fetchAddend, func() {
			s.LoadY(s.addend.Q)
			s.multiplied.Set(rtl.High)
			s.Goto(next)
			s.Say("The whole product stays in X, with no rounding, and Y takes the addend, {}.", s.NewY())
		})
	}
}

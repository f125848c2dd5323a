package ieee

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/quick"
	"github.com/fpusim/fpusim/control/internal/special"
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

var additions = []format.Op{format.Add, format.Sub}

func init() {
	register(operation{
		codes:    additions,
		negating: [3][]format.Op{1: {format.Sub}},
		symbols:  rules{symbols.Sum: additions},
		special: specialCases{verdicts: func(u unit, x operands) []verdict {
			return u.verdictFor(x.Is(additions...), special.Sum(x.a, x.b), "infinities of unlike signs have no sum", x.a, x.b)
		}},
		// A serial shifter stops justifying a sum where it turns subnormal, but a barrel goes all the way.
		needs: func(u unit, _ format.Op) needs { return needs{denormalizes: u.Shift == design.Barrel} },
		combinational: combinational{rounded: unit.roundedSum, terms: func(u unit, x operands) []term {
			if u.Has(fusedOps...) || u.roundsSumFirst() {
				return nil // the fused adder serves, or roundedSum
			}
			return u.termFor(x, func(x operands) number {
				n, _ := u.sum(x)
				n.Exponent = u.Add().Offset(n.Exponent, 1)
				return n
			}, additions...)
		}},
		sequential: sequential{
			states: func(s *machine) func() {
				s.align = s.State("align")
				return s.defineAdd
			},
			joins: func(s *machine, x operands) joins { return joins{s.align: x.Is(additions...)} },
		},
	})
}

// sum is a + b, with a carry bit above the one that its exponent is of. Ordering the operands
// first keeps a difference from going negative, and tells early the sign of any sum but zero.
func (u unit) sum(x operands) (n number, signUnlessZero rtl.Bit) {
	defer u.Enter("adder")()
	magnitude := func(i int) rtl.Bus { return u.word(x, i).DropHigh(1) }
	swap := rtl.Label("swap", quick.Less(magnitude(0), magnitude(1)))
	a, b := numberOf(x.a), numberOf(x.b)
	larger, smaller := rtl.Label("larger", rtl.Choose(swap, b, a)), rtl.Label("smaller", rtl.Choose(swap, a, b))

	// The gap hardly waits for the order. The sum a + ^b is one short of a - b, and the inverse of b - a.
	field := func(n number) rtl.Bus { return n.Exponent.Low(u.format.ExponentBits) }
	gap := rtl.Named(u.Module, "gap", quick.CarryLast(u.Add())(field(a), field(b).Not(), swap.Not()).Value.InvertIf(swap))
	width := u.p + u.roundingBits()
	aligned := rtl.Named(u.Module, "aligned", datapath.ShiftRight(smaller.Significand.PadLow(width), gap))

	// The borrows of L - S are the carries of ^L + S. So the operand that is inverted is the one that has time to spare.
	subtract, padded := rtl.Label("subtract", a.Sign.Xor(b.Sign)), larger.Significand.PadLow(width)
	total := u.Add()(rtl.Label("augend", padded.InvertIf(subtract)), aligned, rtl.Low)
	significand := rtl.Named(u.Module, "sum", rtl.Cat(total.Carry.AndNot(subtract), padded.Xor(aligned).Xor(total.Carries)))
	cancels := rtl.Label("cancels", subtract.And(significand.DropHigh(1).DropLow(u.roundingBits()-1).IsZero()))
	n = number{Sign: rtl.Label("sum_sign", rtl.Choose(cancels, x.Rounding.IsDown(), larger.Sign)), Exponent: larger.Exponent, Significand: significand}

	defer u.Aside()()
	u.Say("Align: {}.", rtl.Either(gap.Any(),
		rtl.Words("the smaller magnitude, {}, shifts right {} to the other's exponent, {}: {}", u.written(smaller), words.Places(gap), u.power(larger.Exponent), u.roughly(1, aligned)),
		rtl.Words("both exponents are {}, so nothing has to shift", u.power(larger.Exponent))))
	u.Say("Add: the signs {}: {} {} {} = {}.", words.Or(subtract, "differ, so the significands subtract", "are alike, so the significands add"),
		u.roughly(1, larger.Significand), words.Or(subtract, "-", "+"), u.roughly(1, aligned), u.roughly(2, significand))
	u.While(cancels, func() { u.Say(cancelled) })
	return n, larger.Sign
}

const cancelled = "The terms cancel exactly. That gives +0, except when rounding toward minus infinity."

// defineAdd defines the alignment that leads to the addition states.
func (s *machine) defineAdd() {
	s.addition = s.Addition(s.Accumulator, s.unit.Has(additions...) || s.unit.Has(fusedOps...), s.To(s.justify))
	fused := s.Is(fusedOps...)

	digits := s.Precision + s.unit.extra
	s.In(s.align, func() {
		s.subtracted.Set(s.X.Sign.Q.Xor(s.Y.Sign.Q))
		// A zero in fma has no telling exponent, and must not push the other term aside.
		s.If(fused.And(s.X.Significand.Q.IsZero()), func() {
			s.X.Exponent.Set(s.Y.Exponent.Q)
			s.addition.Start()
			s.Say("X is zero, so it takes Y's exponent with no shift.")
		}).
			ElseIf(fused.AndNot(s.Y.Significand.Q.Top()), func() {
				s.Goto(s.justify)
				s.Say("Y is zero, so there is nothing to add.")
			}).
			ElseIf(s.Gap.Top(), func() {
				s.Say("The number with the smaller exponent must shift right, and only X has a shifter.")
				s.Exchange()
			}).
			Else(func() {
				s.Align(rtl.Choose(fused, s.Reach(max(2*s.Precision, digits)), s.Reach(digits)), s.addition.Start)
			})
	})
}

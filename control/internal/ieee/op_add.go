package ieee

import (
	"github.com/fpusim/fpusim/control/internal/design"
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
		combinational: combinational{terms: func(u unit, x operands) []term {
			if u.Has(fusedOps...) {
				return nil // the fused adder serves
			}
			return u.termFor(x, u.sum, additions...)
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

// sum is a + b. Ordering the operands first keeps a difference from going negative.
func (u unit) sum(x operands) number {
	defer u.Enter("adder")()
	magnitude := func(i int) rtl.Bus { return u.word(x, i).DropHigh(1) }
	swap := datapath.Compare(magnitude(0), magnitude(1)).Less
	a, b := numberOf(x.a), numberOf(x.b)
	larger, smaller := rtl.Choose(swap, b, a), rtl.Choose(swap, a, b)

	width := u.p + u.roundingBits()
	gap := rtl.Named(u.Module, "gap", u.Add().Sub(larger.Exponent, smaller.Exponent).Value.Low(u.format.ExponentBits))
	aligned := rtl.Named(u.Module, "aligned", datapath.ShiftRight(smaller.Significand.PadLow(width), gap))

	subtract := a.Sign.Xor(b.Sign)
	total := u.Add()(larger.Significand.PadLow(width), aligned.InvertIf(subtract), subtract)
	significand := rtl.Named(u.Module, "sum", rtl.Cat(total.Carry.AndNot(subtract), total.Value))
	cancels := subtract.And(magnitude(0).Equal(magnitude(1)))
	u.Say("Align: the smaller magnitude, {}, shifts right {} to the other's exponent, {}: {}.",
		u.written(smaller), words.Places(gap), u.power(larger.Exponent), u.roughly(1, aligned))
	u.Say("Add: the signs {}: {} {} {} = {}.", words.Or(subtract, "differ, so the significands subtract", "are alike, so the significands add"),
		u.roughly(1, larger.Significand), words.Or(subtract, "-", "+"), u.roughly(1, aligned), u.roughly(2, significand))
	u.While(cancels, func() { u.Say(cancelled) })
	return number{
		Sign:        rtl.Choose(cancels, x.Rounding.IsDown(), larger.Sign),
		Exponent:    u.Add().Offset(larger.Exponent, 1),
		Significand: significand,
	}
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

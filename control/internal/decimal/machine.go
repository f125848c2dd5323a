package decimal

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// machine is the unit of the small and balanced presets: one operation at a
// time, on one BCD adder. X is worked on, and Y is the other operand.
//
//	accumulator   c d d d ... d . g r s    carry, p digits, guard, round, sticky
//	operand         d d d ... d
//
//	add       idle, pad, align, add by addition or by subtraction, justify, round, pack
//	compare   idle, pad, align, add by addition or by subtraction, pack
//	mul       idle, normalize operand, load multiplier, multiply, clamp, justify, round, pack
//	div       idle, normalize both, load divisor, divide, take quotient, clamp, justify, round, pack
//
// Only X can shift, and only toward Y's exponent. With a serial shifter each of
// pad, align, normalize and justify takes up to p+1 cycles.
type machine struct {
	unit
	*rtl.FSM
	*design.Sequencer
	// Context is accepted, decoded.
	design.Context
	accepted rtl.Reg[design.Settings]
	special  rtl.Reg[datapath.Special]
	// subtracted is high once unlike signs have met.
	subtracted, underflow rtl.Reg[rtl.Bit]

	x, y      registers
	preferred rtl.Reg[rtl.Bus]
	// mq holds the multiplier as it is used up, or the quotient as it grows.
	mq rtl.Reg[rtl.Bus]
	// adder, exponentAdder and the left shifter each serve one user a cycle.
	adder, exponentAdder datapath.Adder
	limit                rtl.Wire[rtl.Bus]
	left, right          shift
	// addend is that multiple of Y, ready for the adder.
	multiple rtl.Wire[multiple]
	addend   rtl.Bus
	// excess is X's exponent less Y's.
	excess rtl.Bus
	// For the words: the registers as the cycle leaves them, and whether X is in tens' complement.
	nextX, nextY number
	overdrawn    rtl.Bit

	exchange, pad, align, byAddition, bySubtraction *rtl.State
	normalizeOperand, normalize, multiply, divide   *rtl.State
	take, clamp, justify, round, packResult         *rtl.State
}

// registers hold a [number].
type registers struct {
	sign             rtl.Reg[rtl.Bit]
	exponent, digits rtl.Reg[rtl.Bus]
}

func (r registers) set(n number) {
	r.sign.Set(n.Sign)
	r.exponent.Set(n.Exponent)
	r.digits.Set(n.Digits)
}

func (u unit) stateMachine(request design.Request) design.Response {
	x := u.unpack(request)
	s := &machine{unit: u}
	s.declareDatapath(request)

	s.DeclareStates(func() {
		s.exchange, s.pad, s.align = s.State("exchange"), s.State("pad"), s.State("align")
		s.byAddition, s.bySubtraction = s.State("add_by_addition"), s.State("add_by_subtraction")
		s.normalizeOperand, s.normalize = s.State("normalize_operand"), s.State("normalize")
		s.multiply, s.divide = s.State("load_multiplier"), s.State("load_divisor")
		s.clamp, s.justify, s.round = s.State("clamp"), s.State("justify"), s.State("round")
		s.packResult = s.State("pack")
	})

	response := s.defineAccepting(request, x)
	s.defineAdd()
	s.defineNormalizing()
	s.defineMultiply()
	s.defineDivide()
	s.defineRounding()
	s.tellRegisters(response)
	return response
}

func (s *machine) declareDatapath(request design.Request) {
	m, accumulator := s.Module, (1+s.p)*digit+roundingBits
	s.Scope("control", func() { s.FSM = m.FSM("state") })
	s.Scope("operation", func() {
		s.accepted = rtl.RegLike(m, "in", request.Settings)
		s.Context = s.ContextOf(s.accepted.Q)
		s.special = rtl.RegLike(m, "special", datapath.Special{})
		s.Sequencer = design.NewSequencer(m, s.FSM, s.Options, request)
		s.subtracted, s.underflow = m.Flag("subtracted"), m.Flag("underflow")
	})
	s.Scope("coefficients", func() {
		s.x.digits, s.y.digits, s.mq = m.Reg("accumulator", accumulator), m.Reg("operand", s.p*digit), m.Reg("mq", (s.p+1)*digit)
		s.adder = s.Add().BCD().Share(m, "adder", accumulator)
	})
	s.Scope("exponents", func() {
		s.x.sign, s.x.exponent = m.Flag("sign"), m.Reg("exponent", s.exponentBits)
		s.y.sign, s.y.exponent = m.Flag("operand_sign"), m.Reg("operand_exponent", s.exponentBits)
		s.preferred = m.Reg("preferred", s.exponentBits)
		s.exponentAdder = s.Add().Share(m, "adder", s.exponentBits)
		s.excess = rtl.Named(m, "excess", s.Add().Sub(s.x.exponent.Q, s.y.exponent.Q).Value)
		s.limit = m.Wire("limit", s.exponentBits)
	})
	s.nextX, s.nextY = s.x.next(), s.y.next()
	s.addend = s.multiplesOfY()
	s.left = s.shiftLeft(s.held().Digits, s.limit.Value)
	s.right = s.shiftRight(s.held().Digits, s.Add().Sub(s.y.exponent.Q, s.x.exponent.Q).Value)
}

// held is X without its carry digit, which is in use only within a multiply or a divide.
func (s *machine) held() number {
	return number{s.x.sign.Q, s.x.exponent.Q, s.x.digits.Q.DropHigh(digit)}
}

// placed returns left-justified digits as the accumulator holds them.
func (s *machine) placed(digits rtl.Bus) rtl.Bus {
	return rtl.Cat(rtl.Zeros(digit), s.withRoundingDigits(digits))
}

// other is Y's coefficient, lined up with the accumulator.
func (s *machine) other() rtl.Bus { return s.placed(s.y.digits.Q) }

// defineAccepting defines the idle state, which loads b into X and a into Y.
func (s *machine) defineAccepting(request design.Request, x operands) design.Response {
	verdict, payload := s.screen(x)
	exponents, scales := s.exponentsOf(x), x.Is(scalings...)

	return s.Accept(func() {
		s.accepted.Set(request.Settings)
		s.special.Set(verdict.Special)
		s.subtracted.Set(rtl.Low)
		s.preferred.Set(rtl.When(verdict.Vanishes.Not(), exponents.Preferred))
		s.x.set(number{
			Sign:     rtl.Choose(scales.Or(verdict.Settled()), verdict.Sign, x.b.Sign),
			Exponent: rtl.Choose(scales, exponents.Scale, x.b.Exponent),
			Digits:   s.placed(rtl.Choose(verdict.Settled(), payload, x.b.Coefficient)),
		})
		s.y.set(number{rtl.Choose(scales, verdict.Sign, x.a.Sign), x.a.Exponent, x.a.Coefficient})

		s.If(request.Valid, func() {
			s.tellOperands(x, verdict)
			s.tellLoading(x, verdict, exponents)
			s.If(x.Is(signChanges...), func() { s.Finish(s.changeSign(x)) }).
				Else(func() { s.begin(x, verdict, exponents.Order) })
		})
	})
}

// begin goes to an operation's first state.
func (s *machine) begin(x operands, verdict verdict, exponents datapath.Order) {
	scales := x.Is(format.Mul, format.Div)
	s.If(rtl.Any(verdict.NaN, verdict.Infinite, verdict.Zero.And(x.Is(comparisons...))), s.To(s.packResult)).
		ElseIf(scales.And(verdict.Zero), s.To(s.clamp)).
		ElseIf(scales, s.To(s.normalizeOperand)).
		ElseIf(exponents.Equal, func() { s.add(x.a.Sign, x.b.Sign) }).
		ElseIf(exponents.Less, s.To(s.pad)).
		Else(s.To(s.exchange))
}

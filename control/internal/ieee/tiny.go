package ieee

import (
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// tiny is the unit of the tiny preset. It has the registers of a [steps.Machine],
// and spends cycles to spare the multiplexers in front of them:
//
//   - X shifts only behind the adder, which adds zero if a shift is all that is wanted.
//   - MQ is a delay line: it cannot load or hold, and a bit that enters comes out n cycles later.
//   - Every loop has n steps, so the counter has one value to load.
//   - The result has no register: the rounder reads X, increments it on the same adder, and drives the ports.
//
// Here n is p+2, and stochastic rounding adds its extra digits. With normal operands and results:
//
//	add    4 cycles or more   idle, align, add by addition or by subtraction, justify
//	mul    2n + 4 or 5        idle, normalize a and b, load multiplier, multiply, justify
//	div    2n + 4 or 5        idle, normalize a and b, divide, take quotient, justify
//	sqrt   n + 5              idle, normalize a, halve exponent, root, take root, justify
type tiny struct {
	*steps.Machine
	*design.Sequencer
	unit unit
	// Context is accepted, decoded.
	design.Context
	accepted rtl.Reg[design.Settings]
	special  rtl.Reg[datapath.Special]
	// subtracted is high once unlike signs have met.
	subtracted rtl.Reg[rtl.Bit]
	// negative is high after a step of a quotient or root that went below zero, and exact once one has left nothing.
	negative, exact rtl.Reg[rtl.Bit]

	// sum is X, plus whatever the state adds to it.
	sum rtl.Bus
	// intoMQ is the bit that enters the delay line.
	intoMQ rtl.Wire[rtl.Bit]

	align, normalizeA, normalizeB, justify *rtl.State
	loadMultiplier, divide, halveExponent  *rtl.State
}

// tinyOps are the operations that [tiny] has states for.
var tinyOps = []format.Op{format.Add, format.Sub, format.Mul, format.Div, format.Sqrt}

// isTiny reports whether the tiny machine is asked for, and has all the unit's operations by the algorithms that the options name.
func (u unit) isTiny() bool {
	lacks := func(op format.Op) bool { return operations[op].immediate == nil && !slices.Contains(tinyOps, op) }
	return u.Tiny && !slices.ContainsFunc(u.Ops, lacks) && u.Shift == design.Serial &&
		(u.Mul == design.ShiftAdd || !u.Has(format.Mul)) && (u.Div == design.Nonrestoring || !u.Has(format.Div, format.Sqrt))
}

// tinySteps is n. A quotient may start with a zero, and needs a guard bit after p good ones.
func (u unit) tinySteps() int { return u.p + u.extra + 2 }

// tinyCycles bounds the cycles of any of the unit's operations. A subnormal operand
// takes up to p-1 more than a normal one, and a subnormal result up to n-1 more.
func (u unit) tinyCycles() int {
	switch n := u.tinySteps(); {
	case u.Has(format.Mul, format.Div):
		return 2*u.p + 3*n + 1
	case u.Has(format.Sqrt):
		return 2*u.p + n + 4
	default:
		return n + 6
	}
}

func (u unit) tinyMachine(request design.Request) design.Response {
	x, n := u.unpack(request), u.tinySteps()
	parts := u.Architecture
	parts.Mul, parts.Div = design.ShiftAdd, design.Nonrestoring // others may be named where nothing uses them
	s := &tiny{unit: u, Machine: steps.New(u.Module, parts, steps.Sizes{
		Precision: u.p, Operand: u.needs.operand, Exponent: u.exponentBits, Accumulator: n + 2, QuotientBits: n,
	})}
	s.Scope("operation", func() { s.declareRegisters(request) })
	s.ReadAs(steps.Reading{Bias: u.format.Bias(), Rounds: rtl.High, Places: words.Fixed(u.p - 1)})
	s.defineDefaults()

	s.DeclareStates(func() {
		s.align, s.normalizeA, s.normalizeB = s.State("align"), s.State("normalize_a"), s.State("normalize_b")
		s.loadMultiplier, s.divide, s.halveExponent = s.State("load_multiplier"), s.State("divide"), s.State("halve_exponent")
		s.justify = s.State("justify")
		s.defineAdd()
		s.defineMultiply()
		s.defineDivide()
		s.defineRoot()
	})
	s.defineNormalizing()
	s.defineJustifying()
	s.defineRounding()
	s.TellRegisters()
	return s.defineAccepting(request, x)
}

func (s *tiny) declareRegisters(request design.Request) {
	s.accepted = rtl.RegLike(s.Module, "in", request.Settings)
	s.Context = s.unit.ContextOf(s.accepted.Q)
	s.special = rtl.RegLike(s.Module, "special", datapath.Special{})
	s.Sequencer = design.NewSequencer(s.Module, s.FSM, s.unit.Options, request)
	s.subtracted, s.negative, s.exact = s.Flag("subtracted"), s.Flag("negative"), s.Flag("exact")
	s.intoMQ = rtl.WireLike(s.Module, "into_mq", rtl.Low)
}

// defineDefaults says what happens in every cycle, unless the state says otherwise.
func (s *tiny) defineDefaults() {
	s.sum = s.Adder(s.X.Significand.Q, rtl.Zeros(s.Accumulator), rtl.Low).Value
	s.X.Significand.Set(s.sum)
	s.AddToExponent(rtl.Zeros(1), rtl.Low)
	s.MQ.Set(rtl.Cat(s.MQ.Q.DropHigh(1), s.intoMQ.Value))
	s.Count.Set(rtl.Const(s.Count.Q.Width(), s.QuotientBits-1))
	s.negative.Set(rtl.Low)
	s.Shed.Set(s.Shed.Q) // nothing reads it
}

// step counts one of a loop's n steps, and runs last in the last of them.
func (s *tiny) step(last func()) { s.If(s.Count.IsZero(), last).Else(s.Count.Decrement) }

// shiftRight and shiftLeft move X one place, and keep its value.
func (s *tiny) shiftRight() {
	s.X.Significand.Set(datapath.MoveRight(s.sum, 1))
	s.AddToExponent(rtl.Zeros(1), rtl.High)
}

func (s *tiny) shiftLeft() {
	s.X.Significand.Set(s.sum.ShiftLeft(1))
	s.AddToExponent(rtl.Const(1, -1), rtl.Low)
}

// unitBit is the bit of X before the point.
func (s *tiny) unitBit() rtl.Bit { return s.X.Significand.Q.DropHigh(1).Top() }

// defineAccepting defines the idle state, which loads a into X and b into Y.
func (s *tiny) defineAccepting(request design.Request, x operands) design.Response {
	u := s.unit
	var verdict verdict
	var answer datapath.Rounded
	s.WhileAccepting(func() {
		u.tellOperands(x)
		verdict, answer = u.screen(x), u.immediate(x)
	})
	s.DropRegister(u.keepAnswer(s.Machine, s.special, s.Context))

	return s.Accept(func() {
		s.accepted.Set(request.Settings)
		s.special.Set(verdict.Special)
		s.exact.Set(rtl.Low)
		s.LoadX(number{Sign: verdict.Sign, Exponent: x.a.Exponent, Significand: x.a.Significand})
		s.If(verdict.Zero, func() { s.X.Significand.Set(rtl.Zeros(s.Accumulator)) })
		s.LoadY(numberOf(x.b))
		s.If(request.Valid, func() {
			s.While(verdict.Zero.AndNot(verdict.NaN), func() { s.Say("The result can only be zero, so there is nothing to compute.") })
			s.If(x.Is(u.immediateOps()...), func() { s.Finish(x.Deliver(answer)) }).
				ElseIf(verdict.Settled(), s.GotoDone).
				Else(func() {
					s.If(x.Is(additions...), s.To(s.align)).ElseIf(rtl.ConstBit(u.Has(format.Mul, format.Div, format.Sqrt)), s.To(s.normalizeA))
					s.Say("The accumulator, X, takes {}.{}", words.Or(x.Is(format.Sqrt), "the operand", "a, and the operand register, Y, takes b"),
						rtl.Words(" X's sign is that of the {} from now on.", words.Or(x.Is(format.Div), "quotient", "product")).If(x.Is(format.Mul, format.Div)))
				})
		})
	})
}

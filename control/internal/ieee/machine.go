package ieee

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// machine is the unit of the small and balanced presets: one operation at a
// time, on the registers and the shared adder of a [steps.Machine].
//
//	add   align, add by addition or by subtraction, justify, round
//	mul   idle, load multiplier, leading multiply, justify, round
//	div   idle, divide by subtraction and by addition, take quotient, justify, round
//	fma   a multiply that keeps the whole product, fetch addend, and an add
//
// Subnormal operands of all but add are normalized first, and a tiny result is
// denormalized before it is rounded. With a serial shifter each of these, like
// align and justify, takes at most p+2 cycles, or 2p+2 in fma. A unit that
// flushes has neither step. Stochastic rounding adds its extra digits to p.
type machine struct {
	*steps.Machine
	*design.Sequencer
	unit unit
	// Context is accepted, decoded.
	design.Context
	accepted rtl.Reg[design.Settings]
	special  rtl.Reg[datapath.Special]
	addend   rtl.Reg[number]
	// multiplied is high once fma has its product, and subtracted once unlike signs have met.
	multiplied, subtracted rtl.Reg[rtl.Bit]

	normalization steps.Normalization
	addition      steps.Addition
	// division is filled in as states are declared, and the divider is built from it.
	division steps.Division
	divider  *steps.Divider
	// The operations that begin with X and Y normalized, and those that read only X.
	withBoth, withX []start

	// The states that more than one operation passes through.
	align, fetchAddend, justify, denormalize, roundIntegral, round *rtl.State
}

// number is a finite number with a biased exponent.
type number = steps.Number

func numberOf(x datapath.Unpacked) number {
	return number{Sign: x.Sign, Exponent: x.Exponent, Significand: x.Significand}
}

func (u unit) stateMachine(request design.Request) design.Response {
	x := u.unpack(request)
	s := &machine{unit: u, Machine: steps.New(u.Module, u.Architecture, steps.Sizes{
		Precision: u.p, Operand: u.needs.operand, Exponent: u.exponentBits, LongestLoop: u.needs.steps,
		Accumulator:  1 + u.needs.digits + datapath.RoundingBits, // a carry bit on top
		QuotientBits: u.p + u.extra + 2,                          // it may start with a zero, and needs a guard bit after p good ones
	})}
	s.Scope("operation", func() { s.declareRegisters(request, x) })

	s.ReadAs(s.reading())

	var definitions []func()
	s.DeclareStates(func() {
		s.normalization = s.Normalization()
		for _, op := range inOrder(standard, u.Options) {
			if op.sequential.states != nil {
				definitions = append(definitions, op.sequential.states(s))
			}
		}
		s.justify, s.denormalize = s.State("justify"), s.State("denormalize")
		s.roundIntegral, s.round = s.State("round_integral"), s.State("round")
	})
	for _, define := range definitions {
		define()
	}
	s.defineNormalizing()
	s.defineRounding()
	s.TellRegisters()
	return s.defineAccepting(request, x)
}

func (s *machine) declareRegisters(request design.Request, x operands) {
	s.accepted = rtl.RegLike(s.Module, "in", request.Settings)
	s.Context = s.unit.ContextOf(s.accepted.Q)
	s.special = rtl.RegLike(s.Module, "special", datapath.Special{})
	s.addend = rtl.RegLike(s.Module, "addend", numberOf(x.c))
	s.Sequencer = design.NewSequencer(s.Module, s.FSM, s.unit.Options, request)
	s.multiplied, s.subtracted = s.Flag("multiplied"), s.Flag("subtracted")
}

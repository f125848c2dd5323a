// Package steps holds the algorithms that all binary units share, as states of
// one machine: align, add, justify, multiply and divide.
//
// The machine has two numbers in registers. X is worked on; Y is the other operand.
//
//	accumulator   c u . f f f ... s    carry, unit, fraction, sticky
//	operand         u . f f f
//
// A family loads them, and chains the steps: each step is told what to do in
// its last cycle, which is as a rule to go to the next.
package steps

import (
	"math/bits"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// Sizes are the widths of a machine's registers.
type Sizes struct {
	Precision    int // bits of the significands that are multiplied and divided
	Accumulator  int // at least QuotientBits+2
	Operand      int // from Precision to Accumulator-2
	Exponent     int // two's complement
	QuotientBits int // at least Precision
	LongestLoop  int // steps, if a remainder may take more than a quotient
}

// Number is a finite number. The exponent is that of the significand's top bit.
type Number struct {
	Sign                  rtl.Bit
	Exponent, Significand rtl.Bus
}

// Registers hold a [Number].
type Registers struct {
	Sign                  rtl.Reg[rtl.Bit]
	Exponent, Significand rtl.Reg[rtl.Bus]
}

// Machine is the registers and adders that the steps share.
type Machine struct {
	*rtl.Module
	*rtl.FSM
	Sizes
	design.Architecture

	X, Y Registers
	// MQ holds the multiplier as it is used up, or the quotient as it grows.
	MQ    rtl.Reg[rtl.Bus]
	Count datapath.Counter
	// Shed holds the Precision-1 low bits of a product, for which the accumulator has no room.
	Shed rtl.Reg[rtl.Bus]
	// Adder and ExponentAdder each serve one user a cycle.
	Adder, ExponentAdder datapath.Adder
	// Gap is Y's exponent less X's, one bit wider than they are.
	Gap rtl.Bus

	aligned, justified datapath.Shift
	reading            Reading
	nextX, nextY       Number
	inX, inMQ          meanings
}

// New adds the registers and adders, and an FSM with no states.
func New(m *rtl.Module, architecture design.Architecture, sizes Sizes) *Machine {
	s := &Machine{Module: m, Sizes: sizes, Architecture: architecture}
	s.Scope("control", func() {
		s.FSM = m.FSM("state")
		s.Count = datapath.NewCounter(m, "count", bits.Len(uint(max(sizes.QuotientBits-1, sizes.LongestLoop))))
	})
	s.Scope("significands", func() {
		s.X.Significand, s.Y.Significand = m.Reg("accumulator", sizes.Accumulator), m.Reg("operand", sizes.Operand)
		s.MQ, s.Shed = m.Reg("mq", s.mqBits()), m.Reg("shed", sizes.Precision-1)
		s.MQ.Set(s.MQ.Q) // a tree multiplier and an SRT divider leave it with no other driver
		s.Adder = s.Add().Share(m, "adder", sizes.Accumulator)
	})
	s.Scope("exponents", func() {
		s.X.Sign, s.X.Exponent = m.Flag("sign"), m.Reg("exponent", sizes.Exponent)
		s.Y.Sign, s.Y.Exponent = m.Flag("operand_sign"), m.Reg("operand_exponent", sizes.Exponent)
		s.ExponentAdder = s.Add().Share(m, "adder", sizes.Exponent)
		wide := sizes.Exponent + 1
		s.Gap = rtl.Named(m, "gap", s.Add().Sub(s.Y.Exponent.Q.SignExtend(wide), s.X.Exponent.Q.SignExtend(wide)).Value)
	})
	s.Scope("aligner", func() { s.aligned = s.Shifter().Align(s.X.Significand.Q, s.Gap.DropHigh(1)) })
	s.Scope("justifier", func() { s.justified = s.Shifter().Justify(s.X.Significand.Q) })
	return s
}

// mqBits is enough for the quotient, and for the multiplier as it is loaded.
func (s *Machine) mqBits() int { return max(s.QuotientBits, s.multiplierBits()) }

// Justified returns a significand as the accumulator holds it.
func (s *Machine) Justified(significand rtl.Bus) rtl.Bus {
	return datapath.Fit(rtl.Cat(rtl.Low, significand), s.Accumulator)
}

// Other returns Y's significand, lined up with the accumulator.
func (s *Machine) Other() rtl.Bus { return s.Justified(s.Y.Significand.Q) }

func (s *Machine) takeWithSticky(significand rtl.Bus, sticky rtl.Bit) {
	s.X.Significand.Set(s.Justified(significand).Or(sticky.Bus().ZeroExtend(s.Accumulator)))
}

// LoadX puts a number in X.
func (s *Machine) LoadX(x Number) {
	s.X.Sign.Set(x.Sign)
	s.X.Exponent.Set(x.Exponent)
	s.X.Significand.Set(s.Justified(x.Significand))
}

// LoadY puts a number in Y.
func (s *Machine) LoadY(y Number) {
	s.Y.Sign.Set(y.Sign)
	s.Y.Exponent.Set(y.Exponent)
	s.Y.Significand.Set(y.Significand.PadLow(s.Operand))
}

// CopyToY puts X in Y, as far as the operand register has room.
func (s *Machine) CopyToY() {
	s.LoadY(Number{s.X.Sign.Q, s.X.Exponent.Q, s.X.Significand.Q.DropHigh(1).High(s.Operand)})
}

// Exchange swaps X and Y. X's significand must fit the operand register.
func (s *Machine) Exchange() {
	s.LoadX(Number{s.Y.Sign.Q, s.Y.Exponent.Q, s.Y.Significand.Q})
	s.CopyToY()
	s.Say("X and Y change places: X is {} and Y is {}.", s.NewX(), s.NewY())
}

// AddToExponent adds a two's complement number and a carry to X's exponent.
func (s *Machine) AddToExponent(n rtl.Bus, carry rtl.Bit) {
	s.X.Exponent.Set(s.ExponentAdder(s.X.Exponent.Q, Resize(n, s.Exponent), carry).Value)
}

// Resize extends or cuts a two's complement number that is known to fit the width.
func Resize(n rtl.Bus, width int) rtl.Bus { return n.SignExtend(max(width, n.Width())).Low(width) }

// loop makes the counter reach zero in the last of that many steps.
func (s *Machine) loop(steps int) { s.Count.Set(rtl.Const(s.Count.Q.Width(), steps-1)) }

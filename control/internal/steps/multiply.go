package steps

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// Multiplication adds the states that multiply X's significand by Y's, and
// returns the first. It is a leading multiply: the product's top bits stay in
// the accumulator, in [1, 4) for normalized operands, and the rest pass into
// its sticky bit and Shed. Signs and exponents are left to done, which runs in the last cycle.
//
//	shift-add   X = X/2 + bit*Y     1 + p cycles
//	booth4      X = X/4 + digit*Y   2 + p/2 cycles
//	tree        X = X*Y             1 cycle
func (s *Machine) Multiplication(done func()) *rtl.State {
	x := s.X.Significand
	multiplier, multiplicand := x.Q.DropHigh(1).High(s.Precision), s.Y.Significand.Q.High(s.Precision)

	operand := s.inFull(1, false).Of

	if s.Mul == design.Tree {
		var product rtl.Bus
		s.Scope("multiplier", func() { product = datapath.Dadda(multiplier, multiplicand).Resolve(s.Add()) })
		atOnce := s.State("tree_multiply")
		s.In(atOnce, func() {
			x.Set(datapath.Fit(product, s.Accumulator))
			s.Shed.Set(product.Low(s.Precision - 1))
			s.Say("A tree of adders sums all the partial products at once: {} × {} = {}.", operand(multiplier), operand(multiplicand), s.inFull(2, false).Of(product))
			done()
		})
		return atOnce
	}

	load, leading := s.State("load_multiplier"), s.State("leading_multiply")
	bitsPerStep := 1
	if s.Mul == design.Booth4 {
		bitsPerStep = 2
	}
	s.In(load, func() {
		s.MQ.Set(multiplier.PadLow(s.multiplierBits()).ZeroExtend(s.mqBits()))
		x.Set(rtl.Zeros(s.Accumulator))
		s.loop(s.multiplierBits() / bitsPerStep)
		s.Goto(leading)
		s.Say("The multiplier, {}, moves to MQ, to be used from its lowest bit up. X is cleared to gather the product, and Y keeps the multiplicand, {}.",
			operand(multiplier), operand(multiplicand))
	})
	s.In(leading, func() {
		if s.Mul == design.Booth4 {
			x.Set(datapath.BoothStep(s.Adder, x.Q, s.Justified(multiplicand), s.MQ.Q.Low(3)))
			s.tellBoothStep(multiplicand)
		} else {
			x.Set(datapath.MultiplyStep(s.Adder, x.Q, s.Justified(multiplicand), s.MQ.Q.Bit(0)))
			s.Say("The multiplier's next bit is {}, so the product so far, {}, shifts right{}: {}.", rtl.Count(s.MQ.Q.Bit(0)), s.Accumulated(x.Q),
				rtl.Either(s.MQ.Q.Bit(0), rtl.Words(" and {} is added", operand(multiplicand)), rtl.Words(" and nothing is added")), s.Accumulated(s.nextX.Significand))
		}
		s.Shed.Set(rtl.Cat(x.Q.High(s.Precision+1).Low(bitsPerStep), s.Shed.Q).DropLow(bitsPerStep))
		s.MQ.Set(s.MQ.Q.ShiftRight(bitsPerStep))
		s.Count.Decrement()
		s.If(s.Count.IsZero(), done)
	})
	s.readProduct(leading.Active(), multiplicand)
	return load
}

func (s *Machine) tellBoothStep(multiplicand rtl.Bus) {
	defer s.Aside()()
	bits := s.MQ.Q.Low(3)
	var digit rtl.Phrase
	for value, text := range []string{"0", "1", "1", "2", "-2", "-1", "-1", "0"} {
		digit = rtl.Either(bits.Is(value), rtl.Words(text), digit)
	}
	s.Say("The multiplier's next two bits and the one below them, {}, are Booth's digit {}. So the product so far, {}, shifts right 2 places and {} × {} is added: {}.",
		rtl.Bits(bits), digit, s.boothProduct(bits.Bit(0), multiplicand, s.X.Significand.Q), digit, s.inFull(1, false).Of(multiplicand),
		s.boothProduct(bits.Top(), multiplicand, s.nextX.Significand))
}

// boothProduct writes a product so far, whose sign is that of the last digit.
func (s *Machine) boothProduct(negative rtl.Bit, multiplicand, value rtl.Bus) rtl.Phrase {
	return s.rounding(3, true, rtl.Cat(negative.And(multiplicand.Any()), value))
}

// readProduct says what X and MQ hold in the multiplier's loop.
func (s *Machine) readProduct(loops rtl.Bit, multiplicand rtl.Bus) {
	defer s.Aside()()
	negative := s.MQ.Q.Bit(0).And(rtl.ConstBit(s.Mul == design.Booth4))
	s.inX.add(loops, "{}, the product so far", s.boothProduct(negative, multiplicand, s.X.Significand.Q))
	s.inMQ.add(loops, "{}, the multiplier, used up from its low end", rtl.Bits(s.MQ.Q.Low(s.multiplierBits())))
}

// multiplierBits is the width to which the multiplier is padded with zeros.
// Booth's first digit needs one below it, and the last must end on the unit bit.
func (s *Machine) multiplierBits() int {
	if s.Mul == design.Booth4 {
		return s.Precision/2*2 + 2
	}
	return s.Precision
}

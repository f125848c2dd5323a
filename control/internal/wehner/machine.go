package wehner

import (
	"github.com/fpusim/fpusim/control/internal/calculator"
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// unit is a calculator with the states that only Wehner's package has.
type unit struct {
	*calculator.Machine
	// stage has a bit for each shift-and-add that a tenth has still to begin; the next is high.
	stage rtl.Reg[rtl.Bus]

	mask, roundLesser, combine                    *rtl.State
	rescale, copyMantissa                         *rtl.State
	takeTrailing, placeDivisor, takeWholeQuotient *rtl.State
}

func machine(c *calculator.Machine) design.Response {
	s := &unit{Machine: c}
	s.Scope("scaler", func() { s.stage = s.Reg("stage", len(s.tenthShifts())) })
	s.mask, s.roundLesser, s.combine = s.State("mask"), s.State("round_lesser"), s.State("round_and_combine")
	s.rescale, s.copyMantissa = s.State("rescale"), s.State("copy_mantissa")
	s.takeTrailing, s.placeDivisor, s.takeWholeQuotient = s.State("take_trailing"), s.State("place_divisor"), s.State("take_whole_quotient")

	response := s.Define(calculator.Extension{
		OnAccept:           s.begin,
		AtOnce:             byteForms,
		WithNormalOperands: s.To(s.placeDivisor),
		AfterAlign:         func() { s.If(s.Is(logic...), s.To(s.roundLesser)) },
		AfterMultiply:      func() { s.If(s.Is(format.IMul), s.To(s.takeTrailing)) },
		AfterJustify:       func() { s.If(s.stage.Q.Any(), s.To(s.copyMantissa)) },
		Remainder:          steps.Borrower{Active: s.Is(divisions...), Done: s.endDivision},
	})
	s.defineLogic()
	s.defineScaling()
	s.defineIntegers()
	return response
}

// begin goes to the first state of one of Wehner's own operations.
func (s *unit) begin(overflowed rtl.Bit) {
	x := s.Offered
	s.stage.Set(x.Is(format.Tenth).Bus().ZeroExtend(s.stage.Q.Width()))
	s.If(overflowed.Not(), func() {
		s.If(x.Is(splits...), s.To(s.mask)).
			ElseIf(x.Is(logic...), s.To(s.Aligning)).
			ElseIf(x.Is(scalings...), s.To(s.rescale)).
			ElseIf(x.Is(format.IMul), s.To(s.Multiplying)).
			ElseIf(x.Is(divisions...), s.beginDivision)
	})
	s.reorderBytes()
}

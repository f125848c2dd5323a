package ieee

import (
	"slices"

	"github.com/fpusim/fpusim/control/internal/special"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

type verdict = special.Verdict

// screen applies the special cases of whichever operation is offered.
func (u unit) screen(x operands) verdict {
	defer u.Enter("special_cases")()
	var verdicts []verdict
	ops := inOrder(specialOrder, u.Options)
	asOperand := slices.DeleteFunc(slices.Clone(ops), func(op *operation) bool { return !op.special.asOperand })
	for _, op := range ops {
		switch {
		case op.special.verdicts != nil:
			verdicts = append(verdicts, op.special.verdicts(u, x)...)
		case op == asOperand[0]: // one verdict serves them all
			applies := rtl.BusOf(len(asOperand), func(i int) rtl.Bit { return x.Is(asOperand[i].codes...) }).Any()
			verdicts = append(verdicts, u.verdictFor(applies, unchanged(x.a), "", x.a)...)
		}
	}
	return rtl.Label("verdict", rtl.Merge(verdicts...))
}

// verdictFor is v while applies is high. A NaN among the operands that are read gives a NaN, and a signalling one is invalid.
// Invalid names the other operands that the operation has no answer for, if there are any.
func (u unit) verdictFor(applies rtl.Bit, v verdict, invalid string, reads ...datapath.Unpacked) []verdict {
	reason := rtl.Words(invalid)
	for _, operand := range reads {
		v.Invalid, v.NaN = v.Invalid.Or(operand.Signaling), v.NaN.Or(operand.NaN)
		reason = rtl.Either(operand.Signaling, rtl.Words("an operand is a signalling NaN"), reason)
	}
	v.NaN = v.NaN.Or(v.Invalid)
	v = rtl.When(applies, v)

	result := "the result"
	if u.Saturates || !u.format.Range().Infinities { // the rounder tells what takes its place
		result = "IEEE 754's result"
	}
	u.While(v.NaN, func() {
		u.Say("This is a special case: {}, so "+result+" is NaN.", rtl.Either(v.Invalid, reason, rtl.Words("an operand is NaN")))
	})
	u.While(v.Infinite.AndNot(v.NaN), func() {
		u.Say("This is a special case: {}, so "+result+" is {}infinity.",
			words.Or(v.DivideByZero, "the divisor is zero", "an operand is infinite"), words.Minus(v.Sign))
	})
	u.While(v.Invalid, func() { words.Conclude(u.Module, "Invalid rises, because {}.", reason) })
	u.While(v.DivideByZero, func() {
		words.Conclude(u.Module, "Divide-by-zero rises, because finite operands gave an exact infinity.")
	})
	return []verdict{v}
}

func unchanged(a datapath.Unpacked) verdict {
	return verdict{Sign: a.Sign, Special: datapath.Special{Infinite: a.Infinite}}
}

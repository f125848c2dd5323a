package ieee

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/quick"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// asResult widens a result to that of the widest operation.
func (u unit) asResult(bits rtl.Bus) rtl.Bus { return bits.ZeroExtend(u.ResultWidth()) }

// roundTo rounds a number whose exponent is biased as the target's is, and tells of it while applies is high.
func (u unit) roundTo(applies rtl.Bit, target format.IEEE, c design.Context, x datapath.Unrounded) datapath.Rounded {
	return u.withRounder(applies, target, c, func(rounder datapath.Rounder) datapath.Rounded { return rounder.Round(x) })
}

// roundQuickly is roundTo at the end of a long path, where the decision to round up is the last to settle.
func (u unit) roundQuickly(applies rtl.Bit, target format.IEEE, c design.Context, x datapath.Unrounded) datapath.Rounded {
	return u.withRounder(applies, target, c, func(rounder datapath.Rounder) datapath.Rounded {
		rounder.Add, rounder.OverflowsEarly = quick.CarryLast(rounder.Add), true
		return rounder.Round(x)
	})
}

func (u unit) withRounder(applies rtl.Bit, target format.IEEE, c design.Context, round func(datapath.Rounder) datapath.Rounded) datapath.Rounded {
	name := "rounder"
	if target != u.format {
		name += "_" + target.Name()
	}
	defer u.Enter(name)()
	rounder := datapath.Rounder{
		Format: target, Tininess: u.Tininess, Add: u.Add(), Mode: c.Rounding, Traps: c.Trapping, SignsFailedWraps: u.Symbols,
		Edges: u.Edges, NeverSubnormal: u.Flushes, TinyIsExact: u.onlyAdds(), Speaker: u.Module,
	}
	// The operation round has told its own rounding, and leaves nothing to drop here.
	drops := func() rtl.Bit { return c.Is(format.Round).Not() }
	var rounded datapath.Rounded
	u.While(applies, func() {
		words.Only(u.Module, drops, func() { rounded = round(rounder) })
		u.While(c.Is(format.Round), func() {
			u.Say("The result is packed as {}.", words.Hex(rounded.Bits))
			u.While(rounded.Flags.Overflow, func() {
				words.Conclude(u.Module, "Overflow rises, because the whole number is beyond the format's largest.")
			})
		})
	})
	rounded.Bits = u.asResult(rounded.Bits)
	return rounded
}

// exponentIn returns an exponent biased as the target's is, and wide enough for both.
func (u unit) exponentIn(target format.IEEE, exponent rtl.Bus) rtl.Bus {
	return u.rebias(exponent, u.format, target, max(u.exponentBits, target.ExponentBits+1)+1)
}

// immediate computes the operations that only look at their operands. For any other it gives zeros.
func (u unit) immediate(x operands) datapath.Rounded {
	defer u.Enter("comparator")()
	var answers []datapath.Rounded
	for _, op := range inOrder(standard, u.Options) {
		if op.immediate != nil {
			answers = append(answers, op.immediate(u, x)...)
		}
	}
	return rtl.Merge(answers...)
}

// answer is a result that needs no rounding while applies is high, and else zeros.
func (u unit) answer(applies rtl.Bit, result rtl.Value, invalid rtl.Bit) []datapath.Rounded {
	u.While(applies, func() {
		shown := words.Hex(result.Bus())
		if result.Bus().Width() == 1 {
			shown = words.Or(result.Bus().Top(), "true", "false")
		}
		u.Say("The answer is {}, with nothing to round.", shown)
		u.While(invalid, func() {
			words.Conclude(u.Module, "Invalid rises, because an operand is a NaN of a kind that this operation must signal.")
		})
	})
	return []datapath.Rounded{rtl.When(applies, datapath.Rounded{Bits: u.asResult(result.Bus()), Flags: datapath.Flags{Invalid: invalid}})}
}

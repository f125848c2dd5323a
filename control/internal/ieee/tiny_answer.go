package ieee

import (
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// immediateOps lists the unit's operations that answer as they are accepted.
func (u unit) immediateOps() []format.Op {
	return slices.DeleteFunc(slices.Clone(u.Ops), func(op format.Op) bool { return operations[op].immediate == nil })
}

// keepAnswer is the [design.Keeper] of a machine with no output register. An immediate
// operation has no use for Y and X, so its answer waits there, and its one flag among the special cases.
func (u unit) keepAnswer(s *steps.Machine, special rtl.Reg[datapath.Special], accepted design.Context) design.Keeper {
	return func(answer, rounded design.Outcome) design.Outcome {
		immediate := u.Options
		immediate.Ops = u.immediateOps()
		rest, kept := answer.Result.Low(immediate.ResultWidth()), rtl.Bus{}
		for _, register := range []rtl.Reg[rtl.Bus]{s.Y.Significand, s.Y.Exponent, s.X.Significand} {
			if part := min(rest.Width(), register.Q.Width()); part > 0 {
				register.Set(rest.Low(part).ZeroExtend(register.Q.Width()))
				rest, kept = rest.DropLow(part), rtl.Cat(register.Q.Low(part), kept)
			}
		}
		special.Set(datapath.Special{Invalid: datapath.FlagsOf(answer.Flags).Invalid})
		waiting := datapath.Rounded{Bits: u.asResult(kept), Flags: datapath.Flags{Invalid: special.Q.Invalid}}
		return rtl.Choose(accepted.Is(immediate.Ops...), accepted.Deliver(waiting), rounded)
	}
}

// dropOutputRegister is the one saving of the tiny preset that the general machine can make too.
func (s *machine) dropOutputRegister() {
	if s.unit.Tiny {
		s.DropRegister(s.unit.keepAnswer(s.Machine, s.special, s.Context))
	}
}

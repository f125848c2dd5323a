//go:build conformance

package quotients

import (
	"slices"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/verify/internal/proof"
	"github.com/fpusim/fpusim/verify/internal/proof/prooftest"
)

func TestConformanceSoundDividersAreProved(t *testing.T) {
	for _, name := range []string{"e5m6:balanced", "e4m4:small", "e4m5:small,ops=div", "e4m4:small,ops=div,subnormals=flush", "e4m3:balanced,ops=div,rounding=rne+stochastic,random=3"} {
		if o := prooftest.Outcome(t, prooftest.Problem(t, prooftest.Build(t, name), format.Div), Method); o.Verdict != proof.Proved {
			t.Errorf("%s: %+v", name, o)
		}
	}
}

// Each fault inverts what a flip-flop takes, in one state, and only for one divisor.
func TestConformanceFaultsInAndAroundTheLoopAreNotProved(t *testing.T) {
	d := prooftest.Build(t, "e4m5:small,ops=div")
	states := d.Netlist.FSMs[0].States
	active := func(name string) netlist.Net {
		return states[slices.IndexFunc(states, func(s netlist.State) bool { return s.Name == name })].Active
	}
	bit := func(register string, i int) netlist.Net { return prooftest.Signal(t, d.Netlist, register)[i] }
	for name, fault := range map[string]struct {
		state string
		flop  netlist.Net
	}{
		"the normalized dividend": {"exchange", bit("significands.accumulator", 5)},
		"the remainder":           {"divide_by_addition", bit("significands.accumulator", 5)},
		"the divisor":             {"divide_by_subtraction", bit("significands.operand", 2)},
		"a digit":                 {"divide_by_addition", bit("significands.mq", 0)},
		"the count":               {"divide_by_addition", bit("control.count", 1)},
		"the note of exactness":   {"divide_by_addition", bit("divider.exact", 0)},
		"the sign, in the loop":   {"divide_by_addition", bit("exponents.sign", 0)},
		"the exponent, after it":  {"take_quotient", bit("exponents.exponent", 0)},
		"the sticky bit":          {"take_quotient", bit("significands.accumulator", 0)},
		"the rounder":             {"round", bit("operation.out_result", 0)},
	} {
		watched := slices.Concat([]netlist.Net{active(fault.state)}, prooftest.Signal(t, d.Netlist, "significands.operand"))
		faulty := prooftest.Planted(d, d.Netlist.Gates[fault.flop].In[0], watched, 0b101100<<1|1)
		p := prooftest.Problem(t, faulty, format.Div)
		if _, suits := Method(p); !suits {
			t.Errorf("a fault in %s was not tried", name)
		} else if prooftest.Outcome(t, p, Method).Verdict == proof.Proved {
			t.Errorf("proved with a fault in %s", name)
		}
	}
}

package control

import (
	"fmt"

	"github.com/fpusim/fpusim/control/internal/hawk"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// IsCoprocessor reports whether the unit keeps numbers in registers of its own.
// It then takes COSET and COGET, and its [Spec.Ops] are what a COSET can start.
func (s Spec) IsCoprocessor() bool { return hawk.Family{}.Builds(s.options.Format) }

// needsProgram refuses to hand a coprocessor an operation with its operands.
func (s Spec) needsProgram() error {
	return fmt.Errorf("unit %s is a coprocessor: it keeps its operands in registers, and runs only Hawk assembly, "+
		"as in 'fpusim run hawk-hypot --unit %[1]s'; for its arithmetic alone, use binary32%[2]s or binary64%[2]s",
		s.name, s.name[len(s.Format().Name()):])
}

// CoprocessorPins are a coprocessor's ports, and the registers that a program sees.
type CoprocessorPins struct {
	Pins
	// Condition is N, Z, V and C, from bit 3 down.
	Condition []netlist.Net
	// Disabled and Undefined are the two causes of a trap.
	Disabled, Undefined netlist.Net

	Status, Low  []netlist.Net
	Accumulators [2][]netlist.Net
}

// CoprocessorPins finds them in the netlist, if the unit is a coprocessor.
func (u *Unit) CoprocessorPins() (CoprocessorPins, error) {
	if !u.Spec.IsCoprocessor() {
		return CoprocessorPins{}, fmt.Errorf("unit %s takes no COSET or COGET; Hawk assembly runs on hawk, which takes the same options, as in hawk:small", u.Spec)
	}
	n := u.Netlist
	register := func(name string) []netlist.Net {
		for _, signal := range n.Signals {
			if n.Scoped(signal.Module, signal.Name) == name {
				return append(make([]netlist.Net, signal.Low), signal.Nets...)
			}
		}
		return nil
	}
	trap := n.Port(hawk.TrapPort)
	return CoprocessorPins{
		Pins: u.Pins(), Condition: n.Port(hawk.ConditionPort), Disabled: trap[0], Undefined: trap[1],
		Status: register(hawk.StatusSignal), Low: register(hawk.LowSignal),
		Accumulators: [2][]netlist.Net{register(hawk.Accumulator0Signal), register(hawk.Accumulator1Signal)},
	}, nil
}

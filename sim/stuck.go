package sim

import (
	"fmt"
	"strings"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// stuck describes an operation that has reached the cycle limit. High reads the flip-flops of the FSMs.
func stuck(unit *control.Unit, c format.Case, high func(netlist.Net) bool) error {
	operation := c.Op.String()
	for _, operand := range c.Operands[:c.Op.Arity()] {
		operation += " " + operand.Hex(c.Op.Operand(unit.Spec.Format()).Width())
	}
	var places []string
	for _, fsm := range unit.Netlist.FSMs {
		var active []string
		for _, state := range fsm.States {
			if high(state.Active) {
				active = append(active, "state "+state.Name)
			}
		}
		if active == nil {
			active = []string{"no state"}
		}
		places = append(places, fmt.Sprintf(": %s is stuck in %s", unit.Netlist.Scoped(fsm.Module, fsm.Name), strings.Join(active, " and ")))
	}
	return fmt.Errorf("%s did not finish within the limit of %d cycles on %s%s", operation, unit.Spec.CycleLimit(), unit.Spec, strings.Join(places, ""))
}

func stateNets(n *netlist.Netlist) (nets []netlist.Net) {
	for _, fsm := range n.FSMs {
		for _, state := range fsm.States {
			nets = append(nets, state.Active)
		}
	}
	return nets
}

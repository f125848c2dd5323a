package rtl

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/internal/logic"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Instance copies a finished netlist into the current scope, which takes the place
// of its top module. Its modules, signals, FSMs and words stay with it, and its ports
// become plain nets: connect returns what drives each input, the reset among them.
//
// The function returned gives the value, in this design, of any nets of the netlist.
func (m *Module) Instance(n *netlist.Netlist, connect func(input netlist.Port) Bus) (valueOf func([]netlist.Net) Bus) {
	inputs := map[netlist.Net]netlist.Net{}
	for _, port := range n.Inputs {
		driver := connect(port)
		if driver.Width() != len(port.Nets) {
			m.failWidths("connecting "+n.Name()+"."+port.Name, len(port.Nets), driver.Width())
			continue
		}
		for i, net := range m.nets(driver) {
			inputs[port.Nets[i]] = net
		}
	}

	modules := []netlist.ModuleID{netlist.Top: m.graph.Module}
	nameIn := func(module netlist.ModuleID, name string) string {
		return m.names[modules[module]].Claim(name)
	}
	for _, module := range n.Modules[1:] {
		m.design.Modules = append(m.design.Modules, netlist.Module{Name: nameIn(module.Parent, module.Name), Parent: modules[module.Parent]})
		m.names = append(m.names, logic.Names{})
		modules = append(modules, netlist.ModuleID(len(m.names)-1))
	}

	copied := m.graph.Copy(logic.WithTaps(n), inputs, modules)
	for _, signal := range n.Signals {
		m.design.Signals = append(m.design.Signals, netlist.Signal{
			Name: nameIn(signal.Module, signal.Name), Module: modules[signal.Module], Nets: copied.Signal(signal), Register: signal.Register,
		})
	}
	for _, fsm := range n.FSMs {
		fsm.Name, fsm.Module = nameIn(fsm.Module, fsm.Name), modules[fsm.Module]
		fsm.States, fsm.Transitions = slices.Clone(fsm.States), slices.Clone(fsm.Transitions)
		for i, state := range fsm.States {
			fsm.States[i].Active = copied[state.Active]
		}
		for i, transition := range fsm.Transitions {
			fsm.Transitions[i].Taken = copied[transition.Taken]
		}
		m.design.FSMs = append(m.design.FSMs, fsm)
	}
	for _, sentence := range n.Story.Sentences {
		sentence.Module = modules[sentence.Module]
		m.design.Story.Sentences = append(m.design.Story.Sentences, logic.MapSentence(sentence, func(net netlist.Net) netlist.Net { return copied[net] }))
	}
	return func(nets []netlist.Net) Bus {
		return BusOf(len(nets), func(i int) Bit { return m.bit(copied[nets[i]]) })
	}
}

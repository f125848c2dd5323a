package rtl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// findLoops reports combinational loops. A gate can read only older nets, so
// every loop passes through a wire or a register's next value, and those are its hops.
func (m *Module) findLoops(drivers map[netlist.Net]netlist.Net) {
	wires := map[netlist.Net]*target{}
	var starts []netlist.Net
	for _, t := range m.targets {
		early := t.nexts
		if !t.register {
			early = []Bus{join(t.fields)}
		}
		for _, bus := range early {
			for _, bit := range bus.bits {
				wires[bit.net], starts = t, append(starts, bit.net)
			}
		}
	}
	const unseen, onPath, done = 0, 1, 2
	marks := make([]uint8, len(m.graph.Gates))
	var path []netlist.Net
	var visit func(net netlist.Net)
	visit = func(net netlist.Net) {
		if marks[net] == onPath {
			m.failLoop(path[slices.Index(path, net):], wires)
		}
		if marks[net] != unseen {
			return
		}
		marks[net], path = onPath, append(path, net)
		if driver, ok := drivers[net]; ok {
			visit(driver)
		} else if gate := &m.graph.Gates[net]; gate.Kind.IsLogic() {
			for _, in := range gate.Fanin() {
				visit(in)
			}
		}
		marks[net], path = done, path[:len(path)-1]
	}
	for _, net := range starts {
		visit(net)
	}
}

func (m *Module) failLoop(loop []netlist.Net, wires map[netlist.Net]*target) {
	var hops []*target
	for _, net := range loop {
		if wire := wires[net]; wire != nil && !slices.Contains(hops, wire) {
			hops = append(hops, wire)
		}
	}
	var text strings.Builder
	for _, hop := range hops[1:] {
		fmt.Fprintf(&text, "%s (%v), which reads ", hop.name, hop.declared)
	}
	m.failAt(hops[0].declared, "combinational loop: %[1]s reads %[2]s%[1]s; put a register in it", hops[0].name, text.String())
}

package drawing

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// outermost returns the module just below the top that holds a module.
func (p *partition) outermost(module netlist.ModuleID) netlist.ModuleID {
	for p.Modules[module].Parent != netlist.Top {
		module = p.Modules[module].Parent
	}
	return module
}

// alike returns the modules just below the top whose names differ from a module's only in a number.
func (p *partition) alike(module netlist.ModuleID) (modules []netlist.ModuleID) {
	for id, m := range p.Modules {
		if id != int(netlist.Top) && m.Parent == netlist.Top && withoutNumber(m.Name) == withoutNumber(p.Modules[module].Name) {
			modules = append(modules, netlist.ModuleID(id))
		}
	}
	return modules
}

// close makes one block of a module with all that is in it, and likewise of those like it. Many such share one block.
func (p *partition) close(module netlist.ModuleID) {
	const many = 9
	modules := p.alike(module)
	switch {
	case module == netlist.Top:
		p.minBus = 1 // a comparison's result is no wider
		p.addClosed(p.Name(), module, func(netlist.ModuleID) bool { return true })
	case len(modules) >= many:
		isInside := func(id netlist.ModuleID) bool { return slices.Contains(modules, p.outermost(id)) }
		p.addClosed(withoutNumber(p.Modules[module].Name), module, isInside).copies = len(modules)
	default:
		for _, m := range modules {
			p.addClosed(p.Modules[m].Name, m, func(id netlist.ModuleID) bool { return p.outermost(id) == m })
		}
	}
}

func (p *partition) addClosed(name string, module netlist.ModuleID, isInside func(netlist.ModuleID) bool) *block {
	b := p.add(&block{name: name, title: name, module: module, isClosed: true}, nil)
	inside, flops := make([]bool, len(p.Modules)), 0
	for id := range inside {
		inside[id] = isInside(netlist.ModuleID(id))
	}
	for net, gate := range p.Gates {
		if inside[gate.Module] && gate.Kind != netlist.Not && gate.Kind != netlist.Input && !p.isBar[net] {
			if p.give(b, netlist.Net(net)); gate.Kind == netlist.Flop {
				flops++
			}
		}
	}
	if b.notes = p.listRegisters(func(s netlist.Signal) bool { return inside[s.Module] }); len(b.notes) == 0 && flops > 1 {
		b.notes = []string{fmt.Sprint(flops, " flip-flops")}
	}
	return b
}

// repeats reports whether a closed block has a module of another block's name. The two then share the gates
// that are the same in both, which is no flow of data.
func (p *partition) repeats(closed, other *block) bool {
	for id, m := range p.Modules {
		if m.Name == other.name && p.outermost(netlist.ModuleID(id)) == closed.module {
			return closed.isClosed && other.kind == Logic && len(other.passes) == 0 && len(other.value) == 0
		}
	}
	return false
}

// listRegisters names the registers that are inside a block, widest first.
func (p *partition) listRegisters(isInside func(netlist.Signal) bool) (notes []string) {
	const most = 12
	byWidth := func(a, b netlist.Signal) int { return cmp.Compare(len(b.Nets), len(a.Nets)) }
	for _, signal := range slices.SortedStableFunc(slices.Values(p.Signals), byWidth) {
		if signal.Register && len(signal.Nets) > 1 && isInside(signal) {
			notes = append(notes, fmt.Sprintf("%s: %d bits", spoken(signal.Name), len(signal.Nets)))
		}
	}
	if len(notes) > most {
		return append(notes[:most-1], fmt.Sprintf("and %d more registers", len(notes)-most+1))
	}
	return notes
}

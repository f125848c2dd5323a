package drawing

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// isFree reports whether a gate may join a group. An inverter never does, for it belongs to whichever module asked for it first.
func (p *partition) isFree(net netlist.Net) bool {
	return p.owner[net] == nil && p.Gates[net].Kind > netlist.Not
}

// addWires makes a block of the gates that compute each named wire, back to earlier wires and the edge of its module.
func (p *partition) addWires() {
	var wires []netlist.Signal
	for _, signal := range p.Signals {
		// An adder's carries are its inner workings.
		if !signal.Register && len(signal.Nets) >= p.minBus && signal.Name != "carries" {
			wires = append(wires, signal)
		}
	}
	depth := p.depths()
	deepest := func(s netlist.Signal) (most int) {
		for _, net := range s.Nets {
			most = max(most, depth[net])
		}
		return most
	}
	slices.SortStableFunc(wires, func(a, b netlist.Signal) int { return cmp.Compare(deepest(a), deepest(b)) })
	for _, wire := range wires {
		b := &block{name: wire.Name, title: p.Scoped(wire.Module, wire.Name), module: wire.Module, value: wire.Nets}
		p.carve(b, wire.Nets)
	}
}

func (p *partition) depths() []int {
	depth := make([]int, len(p.Gates))
	for net, gate := range p.Gates {
		if gate.Kind == netlist.Flop {
			depth[net] = p.stage[net] * len(p.Gates)
			continue
		}
		for _, in := range gate.Fanin() {
			depth[net] = max(depth[net], depth[in]+1)
		}
	}
	return depth
}

// carve adds a block of the free gates of its module that lead to some nets within one stage, if there are any.
func (p *partition) carve(b *block, nets []netlist.Net) {
	for stack := slices.Clone(nets); len(stack) > 0; {
		net := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if gate := &p.Gates[net]; gate.Kind == netlist.Not {
			stack = append(stack, gate.In[0])
		} else if p.isFree(net) && gate.Module == b.module {
			p.give(b, net)
			stack = append(stack, gate.Fanin()...)
		}
	}
	if len(b.nets) > 0 {
		p.add(b, nil)
	}
}

// addModules makes a block of what is left of each module in each stage. Like modules, such as the rounders
// for several formats, share one. What only steers values into a module's registers stays glue.
func (p *partition) addModules() {
	type key struct {
		name   string
		parent netlist.ModuleID
		stage  int
	}
	left := make([][]netlist.Net, len(p.Modules))
	for net, gate := range p.Gates {
		if p.isFree(netlist.Net(net)) {
			left[gate.Module] = append(left[gate.Module], netlist.Net(net))
		}
	}
	if p.isFlat() {
		p.addNextValues()
	}
	groups := map[key]*block{}
	for id, nets := range left {
		module := p.standIn(netlist.ModuleID(id))
		if module == netlist.Top || p.steers(module) && !p.makeUp(nets).computes() {
			continue
		}
		counted := map[*block]bool{}
		for _, net := range nets {
			k := key{family(p.Modules[module].Name), p.Modules[module].Parent, p.stage[net]}
			if groups[k] == nil {
				groups[k] = p.add(&block{name: p.Modules[module].Name, title: p.Path(module), module: module}, nil)
			}
			b := groups[k]
			if p.give(b, net); !counted[b] && module == netlist.ModuleID(id) {
				counted[b], b.copies = true, b.copies+1
			}
			if module != b.module {
				b.name = k.name
			}
		}
	}
}

// standIn returns the module in whose block a module's gates go: itself, or the outermost one round it that has a twin.
func (p *partition) standIn(module netlist.ModuleID) netlist.ModuleID {
	for at := module; at != netlist.Top; at = p.Modules[at].Parent {
		if name := p.Modules[at].Name; family(name) != name && !p.holdsRegisters(at) {
			module = at
		}
	}
	return module
}

func (p *partition) holdsRegisters(module netlist.ModuleID) bool {
	return slices.ContainsFunc(p.Signals, func(s netlist.Signal) bool { return s.Register && s.Module == module })
}

// steers reports whether a module is one that assigns to registers, its own or those of modules in it.
func (p *partition) steers(module netlist.ModuleID) bool {
	return slices.ContainsFunc(p.Signals, func(s netlist.Signal) bool {
		return s.Register && (s.Module == module || p.Modules[s.Module].Parent == module)
	}) || strings.HasSuffix(p.Modules[module].Name, "control")
}

// isFlat reports whether most gates are in the top module.
func (p *partition) isFlat() bool {
	inTop := 0
	for _, gate := range p.Gates {
		if gate.Module == netlist.Top {
			inTop++
		}
	}
	return 2*inTop > len(p.Gates)
}

// addNextValues makes a block of the nameless gates before each register and the result, where they do more than choose.
func (p *partition) addNextValues() {
	for _, target := range slices.Clone(p.blocks) {
		if target.kind != Register && !target.isOutput {
			continue
		}
		b := &block{name: "logic", title: "the logic before " + target.title}
		if p.carve(b, p.inputsOf(target)); len(b.nets) < 4*len(target.value) && !p.makeUp(b.nets).computes() {
			p.dissolve([]*block{b})
		}
	}
}

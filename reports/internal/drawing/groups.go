package drawing

import (
	"cmp"
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// isFree reports whether a gate may join a group. An inverter never does, for it belongs to whichever module asked for it first.
func (p *partition) isFree(net netlist.Net) bool {
	return p.owner[net] == nil && p.Gates[net].Kind > netlist.Not && !p.isGlue[net]
}

// addWires makes a block of the gates that compute each named wire, back to earlier wires and the edge of its module.
// Wires of a module below the top that differ only in their number share one.
func (p *partition) addWires() {
	var wires []netlist.Signal
	type key struct {
		stem   string
		module netlist.ModuleID
	}
	numbered, copies := map[key]int{}, map[key]int{}
	for _, signal := range p.Signals {
		// An adder's carries are its inner workings.
		if !signal.Register && len(signal.Nets) >= p.minBus && signal.Name != "carries" && !p.hasTwin(p.standIn(signal.Module)) {
			k := key{withoutNumber(signal.Name), signal.Module}
			if copies[k]++; copies[k] == 1 || signal.Module == netlist.Top {
				numbered[k], wires = len(wires), append(wires, signal)
			} else {
				first := &wires[numbered[k]]
				first.Name, first.Nets = k.stem, slices.Concat(first.Nets, signal.Nets)
			}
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
		if wire.Module != netlist.Top {
			b.copies = copies[key{withoutNumber(wire.Name), wire.Module}]
		}
		p.carve(b, wire.Nets)
		p.shedShared(b)
	}
}

// shedShared makes glue of the part of a wire's gates that serves others too, if that is a bus: the bus is not the wire's.
func (p *partition) shedShared(b *block) {
	var value, shared []netlist.Net
	for _, net := range b.value {
		value = append(value, p.origin(net))
	}
	for _, net := range p.outputsOf(b) {
		if !slices.Contains(value, net) {
			shared = append(shared, net)
		}
	}
	if len(shared) < p.minBus*max(b.copies, 1) {
		return
	}
	for ; len(shared) > 0; shared = shared[1:] {
		if net := p.origin(shared[0]); p.owner[net] == b && !slices.Contains(value, net) {
			p.owner[net], p.isGlue[net], shared = nil, true, append(shared, p.Gates[net].Fanin()...)
			b.shared = append(b.shared, net)
		}
	}
	b.nets = slices.DeleteFunc(b.nets, func(net netlist.Net) bool { return p.owner[net] != b })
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

// carve adds a block of the free gates of its module that lead to some nets, if there are any.
func (p *partition) carve(b *block, nets []netlist.Net) {
	for stack := slices.Clone(nets); len(stack) > 0; {
		net := p.origin(stack[len(stack)-1])
		stack = stack[:len(stack)-1]
		if gate := &p.Gates[net]; p.isFree(net) && gate.Module == b.module {
			p.give(b, net)
			stack = append(stack, gate.Fanin()...)
		}
	}
	if len(b.nets) > 0 {
		p.add(b, nil)
	}
}

// addModules makes a block of what is left of each module. Like modules, such as the rounders for several formats, share one.
func (p *partition) addModules() {
	type key struct {
		name   string
		parent netlist.ModuleID
	}
	if p.isFlat() {
		p.addNextValues()
	}
	left := make([][]netlist.Net, len(p.Modules))
	for net, gate := range p.Gates {
		if p.isFree(netlist.Net(net)) && !p.isBorrowed(netlist.Net(net)) {
			left[gate.Module] = append(left[gate.Module], netlist.Net(net))
		}
	}
	groups := map[key]*block{}
	for id, nets := range left {
		if id == int(netlist.Top) || len(nets) == 0 {
			continue
		}
		module := p.standIn(netlist.ModuleID(id))
		k := key{family(p.Modules[module].Name), p.Modules[module].Parent}
		switch {
		case p.wiresUp(module):
		case p.holdsRegisters(module):
			p.addAroundRegisters(module, nets)
		default:
			if groups[k] == nil {
				groups[k] = p.add(p.moduleBlock(module), nil)
			}
			b := groups[k]
			if p.give(b, nets...); module == netlist.ModuleID(id) {
				b.copies++
			}
			if module != b.module {
				b.name = k.name
			}
		}
	}
}

// isBorrowed reports whether a gate is an exclusive or of two of its module's inputs, which another module
// uses too. An adder and a comparator of the same numbers both start so, and the first to be built gets the gate.
func (p *partition) isBorrowed(net netlist.Net) bool {
	gate := &p.Gates[net]
	isOwn := func(other netlist.Net) bool { return p.Gates[other].Module == gate.Module }
	isForeign := func(other netlist.Net) bool { return !isOwn(other) }
	return gate.Kind == netlist.Xor && !isOwn(gate.In[0]) && !isOwn(gate.In[1]) &&
		slices.ContainsFunc(p.readers[net], isOwn) && slices.ContainsFunc(p.readers[net], isForeign)
}

func (p *partition) moduleBlock(module netlist.ModuleID) *block {
	return &block{name: p.Modules[module].Name, title: p.Path(module), module: module}
}

// addAroundRegisters divides the gates of a module that has registers. If they compute, they are a block, or
// two if they do so both before and after the registers. If not they stay glue, but for a choice that they hand to others.
func (p *partition) addAroundRegisters(module netlist.ModuleID, nets []netlist.Net) {
	if p.makeUp(nets).computes() {
		var next []netlist.Net
		for _, b := range p.blocks {
			if b.kind == Register && b.module == module {
				next = append(next, p.loadedInto(b)...)
			}
		}
		before := p.moduleBlock(module)
		p.carve(before, next)
		if rest := slices.DeleteFunc(nets, func(net netlist.Net) bool { return !p.isFree(net) }); len(before.nets) > 0 && !p.makeUp(rest).computes() {
			p.give(before, rest...)
		} else {
			after := p.moduleBlock(module)
			if len(before.nets) > 0 {
				after.notes = []string{"after its registers"}
			}
			p.carve(after, rest)
		}
		return
	}
	isOutside := func(reader netlist.Net) bool { return p.outermost(p.Gates[reader].Module) != p.outermost(module) }
	chosen := slices.DeleteFunc(slices.Clone(nets), func(net netlist.Net) bool {
		return p.Gates[net].Kind != netlist.Mux || !slices.ContainsFunc(p.readers[net], isOutside)
	})
	if len(chosen) >= p.device.Format.Width() {
		b := p.moduleBlock(module)
		b.kind = Multiplexer
		p.carve(b, chosen)
	}
}

// loadedInto returns what a register or an output takes. The multiplexers by which a register keeps its value become glue.
func (p *partition) loadedInto(b *block) []netlist.Net {
	nets := slices.Clone(b.reads)
	for _, flop := range b.nets {
		next := p.Gates[flop].In[0]
		if keeps := &p.Gates[next]; keeps.Kind == netlist.Mux && slices.Contains(keeps.In[1:], flop) {
			p.isGlue[next], next = true, keeps.In[1]+keeps.In[2]-flop
		}
		nets = append(nets, next)
	}
	return nets
}

// hasTwin reports whether a module has a sibling of its family.
func (p *partition) hasTwin(module netlist.ModuleID) bool {
	own := p.Modules[module]
	return module != netlist.Top && !p.holdsRegisters(module) && slices.ContainsFunc(p.Modules[1:], func(m netlist.Module) bool {
		return m.Parent == own.Parent && m.Name != own.Name && family(m.Name) == family(own.Name)
	})
}

// standIn returns the module in whose block a module's gates go: itself, or the outermost one round it that has a twin.
func (p *partition) standIn(module netlist.ModuleID) netlist.ModuleID {
	for at := module; at != netlist.Top; at = p.Modules[at].Parent {
		if p.hasTwin(at) {
			module = at
		}
	}
	return module
}

func (p *partition) holdsRegisters(module netlist.ModuleID) bool {
	return slices.ContainsFunc(p.Signals, func(s netlist.Signal) bool { return s.Register && s.Module == module })
}

// wiresUp reports whether a module's own gates only join up machinery: it has a state machine, or is the pipeline.
func (p *partition) wiresUp(module netlist.ModuleID) bool {
	return slices.ContainsFunc(p.FSMs, func(fsm netlist.FSM) bool { return fsm.Module == module || p.Modules[fsm.Module].Parent == module }) ||
		len(p.bars) > 0 && module == p.bars[0].module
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
// Blocks that would share gates are one, for nothing tells whose those are.
func (p *partition) addNextValues() {
	var made []*block
	for _, target := range slices.Clone(p.blocks) {
		if target.kind != Register && !target.isOutput {
			continue
		}
		b := &block{name: "logic", title: "the logic before " + target.title}
		if p.carve(b, p.loadedInto(target)); len(b.nets) < 4*len(target.value) && !p.makeUp(b.nets).computes() {
			p.dissolve([]*block{b})
			continue
		}
		for _, earlier := range made {
			if len(earlier.nets) > 0 && slices.ContainsFunc(p.inputsOf(b), func(net netlist.Net) bool { return p.owner[p.origin(net)] == earlier }) {
				p.dissolve([]*block{earlier})
				p.give(b, earlier.nets...)
				b.title, earlier.nets = "the logic before several registers", nil
			}
		}
		made = append(made, b)
	}
}

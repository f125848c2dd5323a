package drawing

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// block is a port, a register, or a group of gates that is drawn as one shape.
type block struct {
	kind  Kind
	name  string
	notes []string
	// title is its full name in the design.
	title  string
	module netlist.ModuleID
	// stage is how many pipeline registers lie before it.
	stage int
	// nets are those that it drives, and value those of them that have a name: a port's, a register's or a wire's.
	nets, value []netlist.Net
	// reads is set where it is not simply what the block's gates read.
	reads []netlist.Net
	// copies is how many like things it stands for.
	copies int

	isInput, isOutput bool
}

// Beyond these numbers, the narrowest registers and the smallest groups of gates are not drawn.
const maxRegisters, maxGroups = 20, 40

// partition divides a netlist among blocks. A gate that no block owns is glue, through which buses are traced.
type partition struct {
	*netlist.Netlist
	device *device.Device
	blocks []*block
	owner  []*block // by net
	// bars are the pipeline's registers, and isBar marks their flip-flops.
	bars  []*block
	isBar []bool
	stage []int // by net
	// minBus is the width of the narrowest bus that is drawn.
	minBus int
}

// divide finds the blocks. Each module that is closed becomes one block, with all that is in it.
func divide(d *device.Device, closed []netlist.ModuleID) *partition {
	n := d.Netlist
	p := &partition{
		Netlist: n, device: d, owner: make([]*block, len(n.Gates)), isBar: make([]bool, len(n.Gates)), stage: make([]int, len(n.Gates)),
		minBus: narrowestBus(d),
	}
	p.findStages()
	p.addPorts()
	for _, module := range closed {
		p.addClosed(module)
	}
	p.addRegisters()
	first := len(p.blocks)
	p.addWires()
	p.addModules()
	groups := slices.Clone(p.blocks[first:])
	slices.SortStableFunc(groups, func(a, b *block) int { return cmp.Compare(len(b.nets), len(a.nets)) })
	p.dissolve(groups[min(len(groups), maxGroups):])
	return p
}

// narrowestBus lets a shift count pass for a bus, but not a few flags.
func narrowestBus(d *device.Device) int {
	width := 2
	for width < 5 && 2<<width <= d.Format.Width() {
		width++
	}
	return width
}

func (p *partition) add(b *block, nets []netlist.Net) *block {
	p.blocks = append(p.blocks, b)
	p.give(b, nets...)
	return b
}

func (p *partition) give(b *block, nets ...netlist.Net) {
	for _, net := range nets {
		if net > netlist.One && p.owner[net] == nil {
			p.owner[net], b.nets, b.stage = b, append(b.nets, net), max(b.stage, p.stage[net])
		}
	}
}

// dissolve turns blocks into glue.
func (p *partition) dissolve(blocks []*block) {
	for _, b := range blocks {
		for _, net := range b.nets {
			p.owner[net] = nil
		}
	}
	p.blocks = slices.DeleteFunc(p.blocks, func(b *block) bool { return slices.Contains(blocks, b) })
}

// findStages finds the registers that rtl.Pipeline made, and the stage of every gate.
func (p *partition) findStages() {
	for _, signal := range p.Signals {
		if signal.Register && p.Modules[signal.Module].Name == "pipeline" && signal.Name == fmt.Sprint("stage", len(p.bars)+1) {
			bar := p.register(signal)
			bar.stage, bar.nets, p.bars = len(p.bars), signal.Nets, append(p.bars, bar)
			for _, net := range signal.Nets {
				p.isBar[net], p.stage[net] = net > netlist.One, len(p.bars)
			}
		}
	}
	p.stage[netlist.Zero], p.stage[netlist.One] = 0, 0
	for net, gate := range p.Gates {
		if gate.Kind.IsLogic() {
			for _, in := range gate.Fanin() {
				p.stage[net] = max(p.stage[net], p.stage[in])
			}
		}
	}
}

// addPorts adds the operands and the result. Many operands that differ only in their number are one port.
func (p *partition) addPorts() {
	const manyOperands = 5
	operands, byName := p.device.Ports.Operands, map[string]*block{}
	for _, operand := range operands {
		name := portName(p.Inputs, operand.Nets)
		if len(operands) >= manyOperands {
			name = withoutNumber(name)
		}
		if byName[name] == nil {
			byName[name] = p.add(&block{kind: Port, name: name, title: name, isInput: true}, nil)
		}
		b := byName[name]
		b.value, b.copies = append(b.value, operand.Nets...), b.copies+1
		p.give(b, operand.Nets...)
	}
	result := p.device.Ports.Result.Nets
	name := portName(p.Outputs, result)
	p.add(&block{kind: Port, name: name, title: name, isOutput: true, value: result, reads: result, stage: len(p.bars)}, nil)
}

// portName returns the name of the port that has the most of some nets, or rather the first of them.
func portName(ports []netlist.Port, nets []netlist.Net) string {
	for _, net := range nets {
		for _, port := range ports {
			if net > netlist.One && slices.Contains(port.Nets, net) {
				return port.Name
			}
		}
	}
	return "port"
}

func (p *partition) register(signal netlist.Signal) *block {
	return &block{kind: Register, name: signal.Name, title: p.Scoped(signal.Module, signal.Name), module: signal.Module, value: signal.Nets}
}

func (p *partition) addRegisters() {
	var registers []*block
	for _, signal := range p.Signals {
		isFree := func(net netlist.Net) bool {
			return p.Gates[net].Kind == netlist.Flop && p.owner[net] == nil && !p.isBar[net]
		}
		if signal.Register && len(signal.Nets) >= p.minBus && slices.ContainsFunc(signal.Nets, isFree) {
			registers = append(registers, p.add(p.register(signal), signal.Nets))
		}
	}
	slices.SortStableFunc(registers, func(a, b *block) int { return cmp.Compare(len(b.nets), len(a.nets)) })
	p.dissolve(registers[min(len(registers), maxRegisters):])
}

// outermost returns the module just below the top that holds a module.
func (p *partition) outermost(module netlist.ModuleID) netlist.ModuleID {
	for p.Modules[module].Parent != netlist.Top {
		module = p.Modules[module].Parent
	}
	return module
}

func (p *partition) addClosed(module netlist.ModuleID) {
	b := p.add(&block{name: p.Modules[module].Name, title: p.Path(module), module: module}, nil)
	for net, gate := range p.Gates {
		if p.outermost(gate.Module) == module && gate.Kind != netlist.Not {
			p.give(b, netlist.Net(net))
		}
	}
	b.notes = p.listRegisters(func(s netlist.Signal) bool { return p.outermost(s.Module) == module })
}

// listRegisters names the registers that are inside a block, with their widths.
func (p *partition) listRegisters(isInside func(netlist.Signal) bool) (notes []string) {
	const most = 12
	for _, signal := range p.Signals {
		if signal.Register && len(signal.Nets) >= p.minBus && isInside(signal) {
			notes = append(notes, fmt.Sprintf("%s: %d bits", spoken(signal.Name), len(signal.Nets)))
		}
	}
	if len(notes) > most {
		return append(notes[:most-1], fmt.Sprintf("and %d more registers", len(notes)-most+1))
	}
	return notes
}

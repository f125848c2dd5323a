package drawing

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
	// shared are gates that compute its value, but are glue because others use them too.
	shared []netlist.Net
	// passes are nets of other blocks that are drawn as coming through this one.
	passes []netlist.Net
	// reads is set where it is not simply what the block's gates read.
	reads []netlist.Net
	// copies is how many like things it stands for.
	copies int

	isInput, isOutput, isClosed bool
}

// isDerived reports whether a block is the multiplexer before a register or an output, whose gates are glue.
func (b *block) isDerived() bool { return b.kind == Multiplexer && b.name == "" }

// Beyond these numbers, the narrowest registers and the smallest groups of gates are not drawn.
const maxRegisters, maxGroups = 20, 44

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
	// readers has the gates that read each net, and isGlue marks those that no block may take.
	readers [][]netlist.Net
	isGlue  []bool
	// minBus is the width of the narrowest bus that is drawn.
	minBus int
	// omitted is how many blocks there was no room for.
	omitted int
}

// divide finds the blocks. Each module that is closed becomes one block, with all that is in it.
func divide(d *device.Device, closed []netlist.ModuleID) *partition {
	n := d.Netlist
	p := &partition{
		Netlist: n, device: d, owner: make([]*block, len(n.Gates)), isBar: make([]bool, len(n.Gates)), stage: make([]int, len(n.Gates)),
		isGlue: make([]bool, len(n.Gates)), readers: make([][]netlist.Net, len(n.Gates)), minBus: narrowestBus(d),
	}
	for net, gate := range n.Gates {
		for _, in := range gate.Fanin() {
			p.readers[in] = append(p.readers[in], netlist.Net(net))
		}
	}
	if !slices.Contains(closed, netlist.Top) {
		p.findStages()
	}
	p.addPorts()
	for _, module := range closed {
		p.close(module)
	}
	p.addRegisters()
	first := len(p.blocks)
	p.addWires()
	p.addModules()
	p.keepLargest(slices.Clone(p.blocks[first:]), maxGroups)
	return p
}

func (p *partition) keepLargest(blocks []*block, count int) {
	slices.SortStableFunc(blocks, func(a, b *block) int { return cmp.Compare(len(b.nets), len(a.nets)) })
	if len(blocks) > count {
		p.dissolve(blocks[count:])
		p.omitted += len(blocks) - count
	}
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
			p.owner[net], b.nets = b, append(b.nets, net)
		}
	}
}

// dissolve turns blocks into glue.
func (p *partition) dissolve(blocks []*block) {
	gone := map[*block]bool{}
	for _, b := range blocks {
		gone[b] = true
		for _, net := range slices.Concat(b.nets, b.passes) {
			p.owner[net] = nil
		}
	}
	p.blocks = slices.DeleteFunc(p.blocks, func(b *block) bool { return gone[b] })
}

// addPorts adds the operands and the result. Many operands that differ only in their number are one port.
func (p *partition) addPorts() {
	const manyOperands = 5
	operands, byName := p.device.Ports.Operands, map[string]*block{}
	for _, operand := range operands {
		b := newPort(p.Inputs, operand.Nets)
		if stem := withoutNumber(b.name); len(operands) < manyOperands || byName[stem] == nil {
			b.isInput, byName[stem] = true, p.add(b, nil)
		} else {
			b = byName[stem]
			b.name, b.title, b.value, b.copies = stem, stem, slices.Concat(b.value, operand.Nets), b.copies+1
		}
		p.give(b, operand.Nets...)
	}
	result := p.add(newPort(p.Outputs, p.device.Ports.Result.Nets), nil)
	result.isOutput, result.reads, result.stage = true, result.value, len(p.bars)
}

// newPort returns a block for the ports that some nets are on. It is named after the first, and its notes name the rest.
func newPort(ports []netlist.Port, nets []netlist.Net) *block {
	b := &block{kind: Port, name: "port", value: nets, copies: 1}
	var names []string
	for rest := nets; len(rest) > 0; {
		// Outputs may share nets, so the port that has the longest run of them is taken.
		name, longest := "", 0
		for _, port := range ports {
			run := 0
			for at := slices.Index(port.Nets, rest[0]); at >= 0 && run < min(len(rest), len(port.Nets)-at) && port.Nets[at+run] == rest[run]; {
				run++
			}
			if run > longest {
				name, longest = port.Name, run
			}
		}
		if rest = rest[max(longest, 1):]; longest > 0 && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	switch {
	case len(names) > 3:
		b.notes = []string{fmt.Sprintf("and %d more", len(names)-1)}
	case len(names) > 1:
		b.notes = []string{"and " + spoken(strings.Join(names[1:], ", "))}
	}
	if len(names) > 0 {
		b.name = names[0]
	}
	b.title = b.name
	return b
}

func (p *partition) register(signal netlist.Signal) *block {
	return &block{kind: Register, name: signal.Name, title: p.Scoped(signal.Module, signal.Name), module: signal.Module, value: signal.Nets, copies: 1}
}

// addRegisters adds the registers that are as wide as a bus. Many of one width that differ only in their number are one block.
func (p *partition) addRegisters() {
	const many = 4
	type key struct {
		stem   string
		module netlist.ModuleID
		width  int
	}
	isFree := func(net netlist.Net) bool {
		return p.Gates[net].Kind == netlist.Flop && p.owner[net] == nil && !p.isBar[net]
	}
	keyOf := func(s netlist.Signal) key { return key{withoutNumber(s.Name), s.Module, len(s.Nets)} }
	counts, files := map[key]int{}, map[key]*block{}
	for _, signal := range p.Signals {
		if signal.Register {
			counts[keyOf(signal)]++
		}
	}
	var registers []*block
	for _, signal := range p.Signals {
		switch k := keyOf(signal); {
		case !signal.Register || len(signal.Nets) < p.minBus || !slices.ContainsFunc(signal.Nets, isFree):
		case files[k] != nil && counts[k] >= many:
			b := files[k]
			b.name, b.title, b.value, b.copies = k.stem, p.Scoped(k.module, k.stem), slices.Concat(b.value, signal.Nets), b.copies+1
			p.give(b, signal.Nets...)
		default:
			files[k] = p.add(p.register(signal), signal.Nets)
			registers = append(registers, files[k])
		}
	}
	p.keepLargest(registers, maxRegisters)
}

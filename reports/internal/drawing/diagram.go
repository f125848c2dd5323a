package drawing

import (
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// maxBlocks is about as many as a reader can take in.
const maxBlocks = 38

// diagram is the blocks of a design and the buses between them, with no place on the page yet.
type diagram struct {
	*partition
	buses []bus
}

// newDiagram shows as much as fits: while there are too many blocks, it closes the module that has the most.
func newDiagram(dev *device.Device) *diagram {
	var closed []netlist.ModuleID
	for {
		d := &diagram{partition: divide(dev, closed)}
		d.buses = d.connect()
		d.nameGroups()
		d.dropUnusedPorts()
		d.placeInStages()
		d.addMultiplexers()
		fullest := d.fullest()
		if len(d.blocks)+len(d.bars) <= maxBlocks || fullest == netlist.Top {
			d.nameRegisters()
			d.addControl()
			return d
		}
		closed = append(closed, fullest)
	}
}

func (d *diagram) dropUnusedPorts() {
	d.blocks = slices.DeleteFunc(d.blocks, func(b *block) bool { return b.isInput && !leaves(d.buses, b) })
}

// fullest returns the module below the top that has the most blocks, or the top if none has enough to be worth closing.
func (d *diagram) fullest() netlist.ModuleID {
	const worthClosing = 6
	counts := make([]int, len(d.Modules))
	for _, b := range d.blocks {
		counts[d.outermost(b.module)]++
	}
	counts[netlist.Top] = worthClosing - 1
	return netlist.ModuleID(slices.Index(counts, slices.Max(counts)))
}

// nameGroups gives each group of gates its kind, and a caption that tells it from the others.
func (d *diagram) nameGroups() {
	var groups []*block
	for _, b := range d.blocks {
		if b.kind == Logic {
			b.kind, groups = d.kindOf(b, into(d.buses, b)), append(groups, b)
		}
	}
	for _, b := range groups {
		module := d.Modules[b.module]
		isAlone := !slices.ContainsFunc(d.blocks, func(o *block) bool { return o != b && o.module == b.module && o.kind != Multiplexer })
		switch {
		case b.module == netlist.Top, b.kind == Multiplexer:
		case len(b.value) > 0 && isAlone:
			if b.name = module.Name; module.Parent != netlist.Top {
				b.notes = []string{spoken(d.Modules[module.Parent].Name)}
			}
		case len(b.value) > 0:
			b.notes = []string{spoken(module.Name)}
		case d.isRemnant(b):
			b.name, b.notes = "logic", []string{spoken(module.Name)}
		}
	}
}

// nameRegisters notes each register's width, and whether it shifts: that takes no bus, so nothing else shows it.
func (d *diagram) nameRegisters() {
	for _, b := range d.blocks {
		if b.kind == Register {
			if b.notes = []string{fmt.Sprint(len(b.value), " bits")}; d.shifts(b) {
				b.notes[0] += ", shifts"
			}
		}
	}
}

// addMultiplexers draws the choice before each register or output that has several sources.
func (d *diagram) addMultiplexers() {
	for _, b := range slices.Clone(d.blocks) {
		if b.kind != Register && !b.isOutput || len(into(d.buses, b)) < 2 {
			continue
		}
		mux := &block{kind: Multiplexer, title: "what goes to " + b.title, module: b.module, stage: b.stage, value: b.reads}
		if b.kind == Register {
			for _, net := range b.value {
				mux.value = append(mux.value, d.Gates[net].In[0])
			}
		}
		for i := range d.buses {
			if d.buses[i].to == b {
				d.buses[i].to = mux
			}
		}
		d.blocks, d.buses = append(d.blocks, mux), append(d.buses, bus{from: mux, to: b, width: len(b.value)})
	}
}

// addControl adds one box for the state machines, and for the registers that are drawn nowhere else.
func (d *diagram) addControl() {
	control := &block{kind: Control, name: "control", title: "control"}
	for _, fsm := range d.FSMs {
		if len(fsm.States) > 0 && d.owner[fsm.States[0].Active] == nil {
			control.notes = append(control.notes, fmt.Sprintf("%d states", len(fsm.States)))
			for _, state := range fsm.States {
				control.value = append(control.value, state.Active)
			}
		}
	}
	isElsewhere := func(net netlist.Net) bool { return d.owner[net] != nil || d.isBar[net] }
	control.notes = append(control.notes, d.listRegisters(func(s netlist.Signal) bool { return !slices.ContainsFunc(s.Nets, isElsewhere) })...)
	hasState := len(control.value) > 0
	for _, port := range []device.Port{d.device.Ports.Op, d.device.Ports.Mode} {
		if len(port.Nets) > 0 {
			b := newPort(d.Inputs, port.Nets)
			b.isInput = true
			d.blocks, d.buses = append(d.blocks, b), append(d.buses, bus{from: b, to: control, width: len(port.Nets)})
			if !hasState {
				control.value = append(control.value, port.Nets...)
			}
		}
	}
	if len(control.value) > 0 || len(control.notes) > 0 {
		d.blocks = append(d.blocks, control)
	}
}

// registerOf returns the register that a bus loads, directly or through a multiplexer, or nil.
func (d *diagram) registerOf(b bus) *block {
	if b.to.kind == Multiplexer && len(b.to.nets) == 0 {
		b = d.buses[slices.IndexFunc(d.buses, func(next bus) bool { return next.from == b.to })]
	}
	if b.to.kind != Register {
		return nil
	}
	return b.to
}

// registersBehind returns the registers from which a block's value comes within one cycle.
func (d *diagram) registersBehind(b *block) (registers []*block) {
	seen := []*block{b}
	for i := 0; i < len(seen); i++ { //nolint:intrange // the list grows
		if seen[i].kind == Register {
			registers = append(registers, seen[i])
			continue
		}
		for _, bus := range into(d.buses, seen[i]) {
			if !slices.Contains(seen, bus.from) {
				seen = append(seen, bus.from)
			}
		}
	}
	return registers
}

// feedsBack reports whether a bus returns to the registers that its value came from, or to others of their bank.
func (d *diagram) feedsBack(b bus) bool {
	target := d.registerOf(b)
	if target == nil || b.to == target && b.from.kind == Multiplexer && len(b.from.nets) == 0 {
		return false
	}
	return slices.ContainsFunc(d.registersBehind(b.from), func(r *block) bool {
		return r == target || d.bank(r) != 0 && d.bank(r) == d.bank(target)
	})
}

// bank numbers the working registers of a machine, which stand in one row: those of modules that have one
// parent, and in which a register works on its own value. It returns zero for any other register.
func (d *diagram) bank(register *block) int {
	loops := slices.ContainsFunc(d.buses, func(b bus) bool {
		return b.to.kind == Register && b.to.module == register.module && slices.Contains(d.registersBehind(b.from), b.to)
	})
	if !loops || register.module == netlist.Top {
		return 0
	}
	return 1 + int(d.Modules[register.module].Parent)
}

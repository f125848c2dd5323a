package drawing

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// maxBlocks is about as many as a reader can take in.
const maxBlocks = 40

// diagram is the blocks of a design and the buses between them, with no place on the page yet.
type diagram struct {
	*partition
	buses []bus
}

// newDiagram shows as much as fits: while there are too many blocks, it closes the module that has the most.
// A design with too few names to trace a bus from an operand to the result is closed as a whole.
func newDiagram(dev *device.Device) *diagram {
	var closed []netlist.ModuleID
	for {
		d := &diagram{partition: divide(dev, closed)}
		d.buses = d.connect()
		isWhole := slices.Contains(closed, netlist.Top)
		if !isWhole && !d.reachesResult() {
			closed = []netlist.ModuleID{netlist.Top}
			continue
		}
		d.nameGroups()
		d.dropUnusedPorts()
		d.placeInStages()
		d.addMultiplexers()
		fullest := d.fullest()
		if len(d.blocks)+len(d.bars) <= maxBlocks && d.omitted == 0 || fullest == netlist.Top {
			d.nameRegisters()
			d.addControl()
			return d
		}
		closed = append(closed, fullest)
	}
}

func (d *diagram) reachesResult() bool {
	reached := slices.DeleteFunc(slices.Clone(d.blocks), func(b *block) bool { return !b.isInput })
	for i := 0; i < len(reached); i++ {
		for _, bus := range d.buses {
			if bus.from == reached[i] && !slices.Contains(reached, bus.to) {
				reached = append(reached, bus.to)
			}
		}
	}
	return slices.ContainsFunc(reached, func(b *block) bool { return b.isOutput })
}

func (d *diagram) dropUnusedPorts() {
	d.blocks = slices.DeleteFunc(d.blocks, func(b *block) bool { return b.isInput && !leaves(d.buses, b) })
}

// fullest returns the module below the top that has, with those like it, the most blocks, or the top if none has enough to be worth closing.
func (d *diagram) fullest() netlist.ModuleID {
	const worthClosing = 6
	counts := make([]int, len(d.Modules))
	for _, b := range d.blocks {
		if !b.isClosed && b.module != netlist.Top {
			counts[d.alike(d.outermost(b.module))[0]]++
		}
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
		case len(b.value) > 0 && isAlone && b.copies <= 1:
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
			if b.notes = []string{fmt.Sprint(len(b.value)/b.copies, " bits")}; b.copies > 1 {
				b.notes[0] += " each"
			} else if d.shifts(b) {
				b.notes[0] += ", shifts"
			}
		}
	}
}

// addMultiplexers draws the choice before each register or output whose sources compete for its bits.
func (d *diagram) addMultiplexers() {
	for _, b := range slices.Clone(d.blocks) {
		if b.kind != Register && !b.isOutput || !d.compete(into(d.buses, b)) {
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

// compete reports whether the buses into a block are alternatives, rather than parts of one word that fit side by side.
func (d *diagram) compete(in []bus) bool {
	if len(in) < 2 {
		return false
	}
	total := 0
	for _, b := range in {
		total += b.width
	}
	together := d.coneOf(d.inputsOf(in[0].to), nil).width(func(net netlist.Net) bool {
		return slices.ContainsFunc(in, func(b bus) bool { return b.from == d.owner[net] })
	})
	return 2*(total-together) >= d.minBus
}

// addControl adds one box for the state machines, and for the registers that are drawn nowhere else.
func (d *diagram) addControl() {
	control := &block{kind: Control, name: "control", title: "control"}
	var counts []string
	for _, fsm := range d.FSMs {
		if len(fsm.States) > 0 && d.owner[fsm.States[0].Active] == nil {
			counts = append(counts, strconv.Itoa(len(fsm.States)))
			for _, state := range fsm.States {
				control.value = append(control.value, state.Active)
			}
		}
	}
	if len(counts) > 0 {
		control.notes = []string{strings.Join(counts, " + ") + " states"}
	}
	isElsewhere := func(net netlist.Net) bool { return d.owner[net] != nil || d.isBar[net] }
	control.notes = append(control.notes, d.listRegisters(func(s netlist.Signal) bool { return !slices.ContainsFunc(s.Nets, isElsewhere) })...)
	hasState := len(control.value) > 0
	for _, port := range []device.Port{d.device.Ports.Op, d.device.Ports.Mode, d.device.Ports.Random} {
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

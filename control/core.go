package control

import (
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Core is a device that takes its operands from a register file and writes its
// results there.
//
//	registers --+-- a, b, c --> unit --> result --+--> registers
//	literals ---+   a alone, in a move -----------+
//
// The device's ports keep their names, so [Unit.Pins] finds those of a unit; the
// operands and out_ready are outputs. A device with no handshake gains one that
// answers after its latency. Whoever drives the core tracks which registers
// await a result.
type Core struct {
	// Unit has a Spec only if [Spec.BuildCore] made the core.
	Unit
	// Sources are the read ports, one for each operand.
	Sources []Source
	// Fetched is the first operand, as wide as a register.
	Fetched []netlist.Net
	// ResultTo addresses the register that takes the result while out_valid is high.
	ResultTo []netlist.Net
	// Awaited must be high in the cycles in which out_valid would be an answer. It is empty but
	// for a device that takes one operation at a time, whose own out_valid may outlast a result.
	Awaited []netlist.Net
	// Move copies the first operand to the register MoveTo. There is one write
	// port, so it does nothing while a result is written.
	Move, MoveTo []netlist.Net

	device device.Device
}

// Source chooses an operand: Literal while IsLiteral is high, else the addressed Register.
type Source struct{ Register, IsLiteral, Literal []netlist.Net }

// Registers is the shape of a core's register file.
type Registers struct {
	Count     int
	Width     int // at least the format's; wider results lose their high bits
	ReadPorts int // from 1 to 3, or to the device's operands; those past the last port are zero
	// Names are identifiers for the first registers, to show in waveforms.
	Names []string
}

// BuildCore elaborates the unit together with a register file.
func (s Spec) BuildCore(shape Registers) (*Core, error) {
	unit, err := s.Build()
	if err != nil {
		return nil, err
	}
	core, err := NewCore(unit.Device(), shape)
	if err != nil {
		return nil, err
	}
	core.Spec = s
	return core, nil
}

// NewCore puts a register file around a device.
func NewCore(d *device.Device, shape Registers) (*Core, error) {
	shape.Width = max(shape.Width, d.Format.Width())
	if d.Dot.Terms > 0 {
		shape.Width = max(shape.Width, d.Dot.Accumulator.Width())
	}
	shape.ReadPorts = min(max(shape.ReadPorts, 1), max(len(operandPorts), len(d.Ports.Operands)))

	core := &Core{Sources: make([]Source, shape.ReadPorts), device: *d}
	b := newCoreBuilder(d, shape, core)
	n, err := rtl.Build(d.Netlist.Name(), b.describe)
	if err != nil {
		return nil, err
	}
	b.locate(n)
	core.Netlist, core.device.Netlist = n, n
	core.device.Uninitialized, core.device.Views = nil, nil
	if protocol := &core.device.Protocol; protocol.Kind != device.Handshake {
		protocol.Overlaps = protocol.Overlaps || latencyOf(d) == 0
		protocol.Kind, protocol.Latency = device.Handshake, 0
	}
	return core, nil
}

// Device describes the core as its device is described, on the core's nets. Its protocol is always a handshake.
func (c *Core) Device() *device.Device { return &c.device }

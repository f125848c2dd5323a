package control

import (
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Device describes the unit to the tools.
func (u *Unit) Device() *device.Device {
	d := u.Spec.describe(u.Netlist, u.Spec.Format(), u.Spec.Ops(), u.Spec.options.Modes)
	d.Name, d.Tininess, d.Protocol.Limit = u.Spec.String(), u.Spec.Tininess(), u.Spec.CycleLimit()
	return d
}

// Recognize describes a netlist that has the port names of the catalogue's units, well
// enough to read its waveforms: any operation may pass. For another netlist it returns nil.
func Recognize(n *netlist.Netlist, f format.Format) *device.Device {
	spec, _ := Parse(f.Name()) // only its family matters, and only if it has one
	d := spec.describe(n, f, format.Ops(), format.Roundings())
	if len(d.Ports.Op.Nets) == 0 || len(d.Ports.Result.Nets) < f.Width() {
		return nil
	}
	return d
}

// describe reads the roles and the protocol off a netlist that has the catalogue's port names.
func (s Spec) describe(n *netlist.Netlist, f format.Format, ops []format.Op, modes []format.Rounding) *device.Device {
	pins := (&Unit{Spec: s, Netlist: n}).Pins()
	port := func(nets []netlist.Net) device.Port { return device.Port{Nets: nets} }
	d := &device.Device{
		Name: n.Name(), Netlist: n, Format: f, Edges: s.options.Edges, Dot: s.options.Dot,
		Ports: device.Ports{
			Reset: port(pins.Reset), Op: port(pins.Op), Mode: port(pins.Mode), Traps: port(pins.Traps), Random: port(pins.Random),
			Result: port(pins.Result), Flags: port(pins.Flags), NoResult: port(pins.NoResult),
			InValid: port(pins.InValid), InReady: port(pins.InReady), OutValid: port(pins.OutValid), OutReady: port(pins.OutReady),
		},
		Protocol: device.Protocol{Kind: device.Combinational, Overlaps: true},
	}
	if len(pins.OutValid) > 0 {
		d.Protocol.Kind = device.Handshake
	}
	for _, operand := range pins.Operands {
		if len(operand) > 0 {
			d.Ports.Operands = append(d.Ports.Operands, port(operand))
		}
	}
	if family, ok := s.family.(design.Coprocessor); ok {
		ops, d.NeedsProgram, d.Views = family.Instructions(), family.NeedsProgram(s.name), family.Views(d)
	}
	if s.isDot() {
		d.Operations = []device.Operation{{Signature: d.Dot.Signature(), Code: uint64(format.Dot)}}
		for _, name := range dotPorts(d.Dot) {
			d.Ports.Operands = append(d.Ports.Operands, port(n.Port(name)))
		}
	} else {
		for _, op := range ops {
			d.Operations = append(d.Operations, device.Operation{Signature: op.Signature(f), Code: uint64(op)})
		}
	}
	for _, mode := range modes {
		d.Modes = append(d.Modes, device.Mode{Rounding: mode, Code: uint64(mode)})
	}
	return d
}

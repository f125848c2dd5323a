// Package bind joins a description to the gates of its design, and so makes a device.
package bind

import (
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/importer"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/verify/description/internal/sheet"
	"github.com/fpusim/fpusim/verify/internal/judge"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

// Device makes the device that a sheet describes. It is named as the sheet is.
func Device(s *sheet.Sheet, design *importer.Design) (*device.Device, error) {
	w, d := start(s, design)
	d.Format, d.Tininess, d.Allowed, d.Origin = s.Format, s.Tininess, s.Allow, originOf(s, design)
	d.Edges, d.Dot = s.Edges, s.Dot
	w.checkClock()
	w.random(d)
	w.operations(d)
	w.numbers(d)
	w.flags(d)
	w.protocol(d)
	w.modes(d)
	d.Ports.Tied = w.tied()
	if w.requireDriven(); w.err != nil {
		return nil, w.err
	}
	return d, nil
}

// Protocol makes a device that has only the reset, handshake and timing of a sheet.
func Protocol(s *sheet.Sheet, design *importer.Design) (*device.Device, error) {
	w, d := start(s, design)
	d.Ports.Operands = make([]device.Port, len(s.Ports[sheet.InValid]))
	w.protocol(d)
	return d, w.err
}

func start(s *sheet.Sheet, design *importer.Design) (*wiring, *device.Device) {
	return &wiring{Sheet: s, clock: design.Clock, pins: Pins(design), drivers: map[netlist.Net]string{}},
		&device.Device{Name: s.Name, Netlist: design.Netlist, Uninitialized: design.Uninitialized}
}

func originOf(s *sheet.Sheet, design *importer.Design) *device.Origin {
	origin := &device.Origin{
		Files: slices.Clone(design.Files), Clock: design.Clock, FallingEdge: design.FallingEdge,
		Parameters: s.Parameters, PortNames: map[string]string{},
	}
	for name, port := range design.Ports {
		if port.Name != name {
			origin.PortNames[name] = port.Name
		}
	}
	return origin
}

// checkClock compares the sheet's clock with the one that the registers have.
func (w *wiring) checkClock() {
	switch given := w.Ports[sheet.Clock]; {
	case len(given) == 0:
	case w.clock == "": // the input clocks nothing
		w.signal(sheet.Clock, true)
	case len(given) > 1 || given[0] != w.clock && given[0] != "!"+w.clock:
		w.fail(w.lineOf(sheet.Clock), "the design's clock is %q, not %s", w.clock, sheet.Quoted(given))
	}
}

func (w *wiring) operations(d *device.Device) {
	var choices []choice
	for _, op := range w.Ops {
		choices = append(choices, choice{op.Op, op.Settings, op.Line})
	}
	var codes []uint64
	d.Ports.Op, codes = w.selector("ops", choices)
	for i, op := range w.Ops {
		signature := w.Signature(op)
		if _, err := reference.New(signature, judge.Declared(d)); err != nil {
			w.fail(op.Line, "%w", err)
		}
		d.Operations = append(d.Operations, device.Operation{Signature: signature, Code: codes[i]})
	}
}

func (w *wiring) modes(d *device.Device) {
	if len(w.Modes) == 0 {
		d.Modes = []device.Mode{{Rounding: format.NearestEven}}
		return
	}
	var choices []choice
	_, isBinary := w.Format.(format.IEEE)
	_, isInteger := w.Format.(format.Integer)
	for _, mode := range w.Modes {
		if mode.Rounding >= format.Odd && !isBinary && !isInteger {
			w.fail(mode.Line, "the mode %v is for binary formats, and %s is none", mode.Rounding, w.Format.Name())
		}
		choices = append(choices, choice{mode.Rounding, mode.Settings, mode.Line})
	}
	var codes []uint64
	d.Ports.Mode, codes = w.selector("modes", choices)
	for i, mode := range w.Modes {
		d.Modes = append(d.Modes, device.Mode{Rounding: mode.Rounding, Code: codes[i]})
	}
}

// random finds the port that stochastic rounding reads.
func (w *wiring) random(d *device.Device) {
	const most = 32
	d.Ports.Random = w.port(sheet.Random, true)
	switch i := slices.IndexFunc(w.Modes, func(mode sheet.Mode) bool { return mode.Rounding == format.Stochastic }); {
	case i >= 0 && !w.has(sheet.Random):
		w.fail(w.Modes[i].Line, "[ports] lacks random, which stochastic rounding needs")
	case i < 0 && w.has(sheet.Random):
		w.fail(w.lineOf(sheet.Random), "random is for stochastic rounding; add [modes.stochastic], or give the input a value in [tie]")
	case len(d.Ports.Random.Nets) > most:
		w.wrongSize(sheet.Random, d.Ports.Random, fmt.Sprint("it takes at most ", most))
	}
}

// numbers finds the ports of the operands and the result.
func (w *wiring) numbers(d *device.Device) {
	for _, role := range []sheet.Role{sheet.ScaleA, sheet.ScaleB} {
		if w.has(role) && !w.Dot.Scaled {
			w.fail(w.lineOf(role), `%s is for a dot product with scale = "mx"`, role)
		}
	}
	if w.Dot.Terms > 0 {
		d.Ports.Operands = w.dotOperands()
	} else {
		w.operands(d)
	}
	d.Ports.Result = w.number(d, sheet.Result, func(s format.Signature) format.Format { return s.Result })
}

func (w *wiring) operands(d *device.Device) {
	for i, role := range sheet.Operands {
		port := w.number(d, role, func(s format.Signature) format.Format {
			if i < len(s.Operands) {
				return s.Operands[i]
			}
			return nil
		})
		if len(port.Nets) > 0 {
			d.Ports.Operands = append(d.Ports.Operands, port)
		}
	}
}

// number finds a port that is as wide as the widest number that it carries, or as the device's own wider format.
func (w *wiring) number(d *device.Device, role sheet.Role, carried func(format.Signature) format.Format) device.Port {
	var widest format.Format
	var op format.Op
	for _, operation := range d.Operations {
		if f := carried(operation.Signature); f != nil && (widest == nil || f.Width() > widest.Width()) {
			widest, op = f, operation.Op
		}
	}
	port := w.port(role, role != sheet.Result)
	switch width := len(port.Nets); {
	case !w.has(role) && widest != nil:
		w.fail(w.lineOf(role), "[ports] lacks %s, which %v needs", role, op)
	case !w.has(role):
	case widest == nil: // kept, so that an operation may be left out with no other change
	case width != widest.Width() && width != max(widest.Width(), w.Format.Width()):
		w.wrongSize(role, port, fmt.Sprintf("%v needs %d for %s; change the format, or name a slice", op, widest.Width(), widest.Name()))
	}
	return port
}

func (w *wiring) flags(d *device.Device) {
	if w.has(sheet.Flags) {
		d.Ports.Flags = w.port(sheet.Flags, false)
		if len(d.Ports.Flags.Nets) != len(sheet.FlagRoles) {
			w.wrongSize(sheet.Flags, d.Ports.Flags, "it takes 5, from invalid down to inexact; or give each flag under its own name")
		}
	}
	var port device.Port
	for bit, role := range sheet.FlagRoles {
		switch flag := w.signal(role, false); {
		case w.has(role) && w.has(sheet.Flags):
			w.fail(w.lineOf(role), "%s is given both under its own name and in flags", role)
		case len(flag.Nets) == 1:
			port = withBit(port, flag.Nets[0], flag.Inverted.Bit(0))
		case !w.has(sheet.Flags):
			port = withBit(port, netlist.Zero, false)
			d.MissingFlags |= 1 << bit
		}
	}
	if !w.has(sheet.Flags) && len(d.MissingFlags.Names()) < len(sheet.FlagRoles) {
		d.Ports.Flags = port
	}
}

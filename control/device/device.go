// Package device describes a floating-point design to the tools that run, trace,
// check and cost it: its gates, its operations, the role of each port, and the
// protocol by which operations go in and results come out.
package device

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Device is a design, and how to use it. It is read-only once made, so tools may share one.
type Device struct {
	// Name is what a command takes for this device.
	Name    string
	Netlist *netlist.Netlist

	// Format is the number format that it is said to compute in.
	Format     format.Format
	Tininess   format.Tininess
	Operations []Operation
	Modes      []Mode
	Edges      format.Edges
	// Dot is the rule of its dot product, whose elements are in Format. It has no Terms if there is none.
	Dot format.DotRule

	// MissingFlags are those that the design has no output for. They are never compared.
	MissingFlags format.Flags
	Allowed      Departures
	// Uninitialized has the flip-flops whose value at power-up the design leaves open.
	Uninitialized []netlist.Net

	Ports    Ports
	Protocol Protocol

	// Origin is nil for a unit of the catalogue.
	Origin *Origin
	// NeedsProgram is set where operations work on registers inside the device.
	// It tells a tool that would hand over operands what to do instead.
	NeedsProgram error
	// Views, if there are any, take the place of the operands and the result in waveforms.
	Views []View
}

// Departures are the ways in which a design means to differ from IEEE 754.
type Departures struct {
	// FlushesSubnormals lets a subnormal operand count as zero, and a tiny result become zero.
	FlushesSubnormals bool
	// Ulps is how many units in the last place a result may lie from the right one.
	Ulps uint64
	// IgnoresNaNs and IgnoresInfinities leave a case open where one is an operand or the right result.
	IgnoresNaNs, IgnoresInfinities bool
	IgnoresZeroSign                bool
	// Flags may be wrong.
	Flags format.Flags
}

// Origin tells where a design that fpusim did not write came from.
type Origin struct {
	// Files are all that were read, the description among them. No output may replace one.
	Files []string
	// Clock names the clock input, which is no port of the netlist. It is empty if there is none.
	Clock       string
	FallingEdge bool
	// Parameters are the top module's that were set, as Verilog text.
	Parameters map[string]string
	// PortNames has the name in the source of each port of the netlist that could not keep it.
	PortNames map[string]string
}

// Operation is one that a device has, and the bits on [Ports.Op] that choose it.
type Operation struct {
	format.Signature
	Code uint64
}

// Mode is a rounding mode that a device has, and the bits on [Ports.Mode] that choose it.
type Mode struct {
	format.Rounding
	Code uint64
}

// String returns the device's name.
func (d *Device) String() string { return d.Name }

// Ops lists the operations.
func (d *Device) Ops() []format.Op {
	ops := make([]format.Op, len(d.Operations))
	for i, operation := range d.Operations {
		ops[i] = operation.Op
	}
	return ops
}

// Roundings lists the rounding modes.
func (d *Device) Roundings() []format.Rounding {
	modes := make([]format.Rounding, len(d.Modes))
	for i, mode := range d.Modes {
		modes[i] = mode.Rounding
	}
	return modes
}

// Operation finds an operation. If the device cannot be handed that one, the error names those that it can.
func (d *Device) Operation(op format.Op) (Operation, error) {
	if d.NeedsProgram != nil {
		return Operation{}, d.NeedsProgram
	}
	if i := slices.IndexFunc(d.Operations, func(o Operation) bool { return o.Op == op }); i >= 0 {
		return d.Operations[i], nil
	}
	return Operation{}, fmt.Errorf("unit %s has no %v; it has %s", d, op, list(d.Ops()))
}

// Mode finds a rounding mode. If the device lacks it, the error names those that it has.
func (d *Device) Mode(rounding format.Rounding) (Mode, error) {
	if i := slices.IndexFunc(d.Modes, func(m Mode) bool { return m.Rounding == rounding }); i >= 0 {
		return d.Modes[i], nil
	}
	return Mode{}, fmt.Errorf("unit %s has no rounding mode %v; it has %s", d, rounding, list(d.Roundings()))
}

// OperandName returns the name of an operand's role: a, b or c; in a dot product a0.., b0.., c, scale_a
// and scale_b; or x0, x1 and so on where there are more.
func (d *Device) OperandName(i int) string {
	if terms := d.Dot.Terms; terms > 0 {
		if i < 2*terms {
			return fmt.Sprintf("%c%d", "ab"[i/terms], i%terms)
		}
		return []string{"c", "scale_a", "scale_b"}[i-2*terms]
	}
	if letters := "abc"; len(d.Ports.Operands) <= len(letters) {
		return letters[i : i+1]
	}
	return fmt.Sprint("x", i)
}

// Trim cuts what a result port shows to a result's format. The bits above are a design's own affair, as when it
// fills them with ones. Only the catalogue's units promise zeros there, so theirs stay, to be checked.
func (d *Device) Trim(shown format.Word, result format.Format) format.Word {
	if d.Origin == nil {
		return shown
	}
	return shown.Low(result.Width())
}

// Traps reports whether the device has trap enables.
func (d *Device) Traps() bool { return len(d.Ports.Traps.Nets) > 0 }

func list[T fmt.Stringer](items []T) string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = item.String()
	}
	return strings.Join(names, ", ")
}

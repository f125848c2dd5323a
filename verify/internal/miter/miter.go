// Package miter looks for a case on which two combinational devices differ. It
// joins them into one circuit, whose one output is high for such a case, and
// asks Berkeley's ABC whether that can happen.
package miter

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
)

type nets = []netlist.Net

// Question is what two devices are compared on. Both must have the operation and the modes.
type Question struct {
	Devices [2]*device.Device
	format.Signature
	Modes []format.Rounding
}

// miter's inputs are an index in the modes, the trap enables if both devices have them, any random bits, and the operands.
type miter struct {
	netlist.Netlist
	Question
	modeIndex, traps, random nets
	operands                 []nets
	inMode                   nets // high for the mode that the index chooses
}

// response is a device's outputs inside the miter.
type response struct{ result, flags, noResult nets }

func newMiter(q Question) *miter {
	m := &miter{Question: q, Netlist: netlist.Netlist{Gates: make([]netlist.Gate, 2), Modules: []netlist.Module{{Name: "miter"}}}}
	a, b := q.Devices[0], q.Devices[1]
	m.modeIndex = m.input("mode", bits.Len(uint(len(q.Modes))))
	if a.Traps() && b.Traps() {
		m.traps = m.input("trap_enable", len(a.Ports.Traps.Nets))
	}
	if slices.Contains(q.Modes, format.Stochastic) {
		m.random = m.input("random", len(a.Ports.Random.Nets))
	}
	for i, f := range q.Operands {
		m.operands = append(m.operands, m.input(fmt.Sprint("operand", i), f.Width()))
	}
	isMode := netlist.Zero
	for index := range q.Modes {
		m.inMode = append(m.inMode, m.gate(netlist.Not, m.differ(m.modeIndex, constant(uint64(index)), len(m.modeIndex))))
		isMode = m.gate(netlist.Or, isMode, m.inMode[index])
	}

	x, y := m.instance(a), m.instance(b)
	differs := m.gate(netlist.Mux, bit(x.noResult, 0), m.differ(x.result, y.result, q.Result.Width()), netlist.Zero)
	for i := range min(len(x.flags), len(y.flags)) {
		if (a.MissingFlags|b.MissingFlags)>>i&1 == 0 {
			differs = m.gate(netlist.Or, differs, m.gate(netlist.Xor, x.flags[i], y.flags[i]))
		}
	}
	differs = m.gate(netlist.Or, differs, m.differ(x.noResult, y.noResult, 1))
	m.Outputs = []netlist.Port{{Name: "differs", Nets: nets{m.gate(netlist.And, isMode, differs)}}}
	return m
}

func constant(code uint64) (bus nets) {
	for ; code != 0; code >>= 1 {
		bus = append(bus, netlist.Net(code&1))
	}
	return bus
}

func (m *miter) gate(kind netlist.Kind, in ...netlist.Net) netlist.Net {
	gate := netlist.Gate{Kind: kind}
	copy(gate.In[:], in)
	m.Gates = append(m.Gates, gate)
	return netlist.Net(len(m.Gates) - 1)
}

func (m *miter) input(name string, width int) (port nets) {
	for range width {
		port = append(port, m.gate(netlist.Input))
	}
	m.Inputs = append(m.Inputs, netlist.Port{Name: name, Nets: port})
	return port
}

// bit extends a bus with zeros.
func bit(bus nets, i int) netlist.Net {
	if i < len(bus) {
		return bus[i]
	}
	return netlist.Zero
}

func (m *miter) differ(x, y nets, width int) netlist.Net {
	some := netlist.Zero
	for i := range width {
		some = m.gate(netlist.Or, some, m.gate(netlist.Xor, bit(x, i), bit(y, i)))
	}
	return some
}

// modeCode is what a device's mode port takes for the chosen mode.
func (m *miter) modeCode(d *device.Device) nets {
	code := make(nets, len(d.Ports.Mode.Nets))
	for index, rounding := range m.Modes {
		mode, _ := d.Mode(rounding)
		for i := range code {
			if mode.Code>>i&1 != 0 {
				code[i] = m.gate(netlist.Or, code[i], m.inMode[index])
			}
		}
	}
	return code
}

// instance copies a device in.
func (m *miter) instance(d *device.Device) response {
	copyOf := make(nets, len(d.Netlist.Gates))
	copyOf[netlist.One] = netlist.One
	invertIf := func(invert bool, net netlist.Net) netlist.Net {
		if invert {
			return m.gate(netlist.Not, net)
		}
		return net
	}
	drive := func(port device.Port, from nets) {
		for i, net := range port.Nets {
			copyOf[net] = invertIf(port.Inverted.Bit(i), bit(from, i))
		}
	}
	read := func(port device.Port) (bus nets) {
		for i, net := range port.Nets {
			bus = append(bus, invertIf(port.Inverted.Bit(i), copyOf[net]))
		}
		return bus
	}

	p := &d.Ports
	operation, _ := d.Operation(m.Op)
	drive(p.Op, constant(operation.Code))
	drive(p.Mode, m.modeCode(d))
	drive(p.Traps, m.traps)
	drive(p.Random, m.random)
	drive(p.Reset, nil)
	for _, port := range []device.Port{p.Tied, p.InValid, p.OutReady} {
		drive(port, slices.Repeat(nets{netlist.One}, len(port.Nets)))
	}
	for i, operand := range m.operands {
		drive(p.Operands[i], operand)
	}
	for i, gate := range d.Netlist.Gates {
		if gate.Kind.IsLogic() {
			copyOf[i] = m.gate(gate.Kind, read(device.Port{Nets: gate.Fanin()})...)
		}
	}
	return response{read(p.Result), read(p.Flags), read(p.NoResult)}
}

// caseOf reads a 0 or 1 for each input, in order, and reports whether there were just that many.
func (m *miter) caseOf(bits string) (c format.Case, ok bool) {
	ok = true
	take := func(port nets) (word format.Word) {
		if ok = ok && len(bits) >= len(port); !ok {
			return word
		}
		for i := range port {
			word = word.WithBit(i, bits[i] == '1')
		}
		bits = bits[len(port):]
		return word
	}
	index := int(take(m.modeIndex)[0])
	if index >= len(m.Modes) {
		return c, false
	}
	c = format.Case{Op: m.Op, Mode: m.Modes[index], Traps: format.Flags(take(m.traps)[0]), Random: uint32(take(m.random)[0])}
	var operands []format.Word
	for _, operand := range m.operands {
		operands = append(operands, take(operand))
	}
	c.SetOperands(operands...)
	return c, ok && bits == ""
}

// Package miter looks for a case on which two combinational units differ. It
// joins them into one circuit, whose one output is high for such a case, and
// asks Berkeley's ABC whether that can happen.
package miter

import (
	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
)

type nets = []netlist.Net

// miter's inputs are the mode, the trap enables if both units have them, and the operands.
type miter struct {
	netlist.Netlist
	op          format.Op
	mode, traps nets
	operands    [3]nets
}

func newMiter(a, b *control.Unit, op format.Op) *miter {
	m := &miter{op: op, Netlist: netlist.Netlist{Gates: make([]netlist.Gate, 2), Modules: []netlist.Module{{Name: "miter"}}}}
	m.mode = m.input("rm", 3)
	if a.Spec.Traps() && b.Spec.Traps() {
		m.traps = m.input("trap_enable", len(a.Pins().Traps))
	}
	for i := range op.Arity() {
		m.operands[i] = m.input("abc"[i:i+1], op.Operand(a.Spec.Format()).Width())
	}
	x, y := m.instance(a), m.instance(b)
	differs := m.gate(netlist.Mux, bit(x.NoResult, 0), m.differ(x.Result, y.Result, op.Result(a.Spec.Format()).Width()), netlist.Zero)
	differs = m.gate(netlist.Or, differs, m.differ(x.Flags, y.Flags, len(x.Flags)))
	differs = m.gate(netlist.Or, differs, m.differ(x.NoResult, y.NoResult, 1))
	// The codes above 4 are no modes, and a unit may do as it likes with them.
	noMode := m.gate(netlist.And, m.mode[2], m.gate(netlist.Or, m.mode[0], m.mode[1]))
	m.Outputs = []netlist.Port{{Name: "differs", Nets: nets{m.gate(netlist.Mux, noMode, differs, netlist.Zero)}}}
	return m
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

// instance copies a unit in, and returns its outputs.
func (m *miter) instance(unit *control.Unit) control.Pins {
	pins, copyOf := unit.Pins(), make(nets, len(unit.Netlist.Gates))
	copyOf[netlist.One] = netlist.One
	drive := func(port, from nets) {
		for i, net := range port {
			copyOf[net] = bit(from, i)
		}
	}
	for i, net := range pins.Op {
		copyOf[net] = netlist.Net(m.op >> i & 1)
	}
	drive(pins.Mode, m.mode)
	drive(pins.Traps, m.traps)
	for i, operand := range pins.Operands {
		drive(operand, m.operands[i])
	}
	copies := func(originals nets) (copied nets) {
		for _, net := range originals {
			copied = append(copied, copyOf[net])
		}
		return copied
	}
	for i, gate := range unit.Netlist.Gates {
		if gate.Kind.IsLogic() {
			copyOf[i] = m.gate(gate.Kind, copies(gate.Fanin())...)
		}
	}
	return control.Pins{Result: copies(pins.Result), Flags: copies(pins.Flags), NoResult: copies(pins.NoResult)}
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
	c = format.Case{Op: m.op, Mode: format.Rounding(take(m.mode)[0]), Traps: format.Flags(take(m.traps)[0])}
	for i, operand := range m.operands {
		c.Operands[i] = take(operand)
	}
	return c, ok && bits == "" && c.Mode <= format.NearestAway
}

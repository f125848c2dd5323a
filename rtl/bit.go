package rtl

import (
	"cmp"

	"github.com/fpusim/fpusim/rtl/internal/logic"
	"github.com/fpusim/fpusim/rtl/internal/word"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// maxGates stops a runaway description long before memory does.
const maxGates = 4_000_000

// Bit is the value on one wire. The zero Bit is [Low].
type Bit struct {
	_     [0]func() // == would compare wires, not their values
	owner *Module   // nil for a constant
	net   netlist.Net
}

// The constant bits.
var (
	Low  = Bit{}
	High = Bit{net: netlist.One}
)

// ConstBit returns High if high is true, else Low.
func ConstBit(high bool) Bit {
	if high {
		return High
	}
	return Low
}

// Bus returns a bus of this one bit.
func (a Bit) Bus() Bus { return Bus{bits: []Bit{a}} }

// Not inverts the bit.
func (a Bit) Not() Bit { return gate(netlist.Not, a, Low, Low) }

// And is high where both are.
func (a Bit) And(b Bit) Bit { return gate(netlist.And, a, b, Low) }

// AndNot is high where a is and b is not.
func (a Bit) AndNot(b Bit) Bit { return a.And(b.Not()) }

// Or is high where either is.
func (a Bit) Or(b Bit) Bit { return gate(netlist.Or, a, b, Low) }

// Xor is high where they differ.
func (a Bit) Xor(b Bit) Bit { return gate(netlist.Xor, a, b, Low) }

// All is high where every bit is, through a balanced tree.
func All(bits ...Bit) Bit { return reduce(bits, Bit.And, High).reducing(word.All, bits) }

// Any is high where some bit is, through a balanced tree.
func Any(bits ...Bit) Bit { return reduce(bits, Bit.Or, Low).reducing(word.Any, bits) }

// reducing is [Bus.as] for a reduction. That of two bits is a plain gate.
func (a Bit) reducing(kind word.Kind, bits []Bit) Bit {
	if a.owner == nil || a.owner.recorder == nil || len(bits) <= 2 {
		return a
	}
	return a.Bus().as(kind, Bus{bits}).Top()
}

func reduce(bits []Bit, combine func(a, b Bit) Bit, empty Bit) Bit {
	switch len(bits) {
	case 0:
		return empty
	case 1:
		return bits[0]
	}
	half := len(bits) / 2
	return combine(reduce(bits[:half], combine, empty), reduce(bits[half:], combine, empty))
}

func mux(selector, whenHigh, whenLow Bit) Bit { return gate(netlist.Mux, selector, whenLow, whenHigh) }

func gate(kind netlist.Kind, a, b, c Bit) Bit {
	m := cmp.Or(a.owner, b.owner, c.owner)
	if m == nil {
		return Bit{net: logic.Evaluate(kind, [3]netlist.Net{a.net, b.net, c.net})}
	}
	if len(m.graph.Gates) > maxGates {
		(*Module)(nil).fail("the design has more than %d gates", maxGates)
	}
	net := m.graph.Make(kind, [3]netlist.Net{m.net(a), m.net(b), m.net(c)})
	if m.recorder != nil {
		m.recorder.hints.noteGate(net)
	}
	return m.bit(net)
}

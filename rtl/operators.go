package rtl

import (
	"github.com/fpusim/fpusim/rtl/internal/word"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Operators are those of Verilog that have many forms in gates. Only [WordLevel] gives them.
type Operators struct{ m *Module }

// WordLevel reports whether the operands belong to a design that [Record] is running.
// A component then says which operators it stands for, and builds no gates:
//
//	if op, ok := rtl.WordLevel(a, b); ok {
//		return op.Multiply(a, b)
//	}
//
// One that does not is recorded as the logic that it builds.
func WordLevel(operands ...Bus) (Operators, bool) {
	for _, operand := range operands {
		if m := operand.owner(); m != nil {
			return Operators{m}, m.recorder != nil
		}
	}
	return Operators{}, false
}

// Add returns a + b + carryIn, for buses of one width.
func (o Operators) Add(a, b Bus, carryIn Bit) (sum Bus, carry Bit) {
	m, width := o.m, a.Width()+1
	if carryIn.net == netlist.One {
		for _, pair := range [][2]Bus{{a, b}, {b, a}} {
			if subtrahend, ok := m.inverseOf(pair[1]); ok && !word.IsZero(m.nets(pair[1])) {
				difference := m.node(word.Subtract, width, pair[0].ZeroExtend(width), subtrahend.ZeroExtend(width))
				return difference.DropHigh(1), difference.Top().Not()
			}
		}
	}
	total := m.node(word.Add, width, a.ZeroExtend(width), b.ZeroExtend(width), carryIn.Bus())
	return total.DropHigh(1), total.Top()
}

// Multiply returns the whole product of two unsigned buses.
func (o Operators) Multiply(a, b Bus) Bus { return o.m.node(word.Multiply, a.Width()+b.Width(), a, b) }

// ShiftLeft returns value << amount, as wide as the value.
func (o Operators) ShiftLeft(value, amount Bus) Bus {
	return o.m.node(word.ShiftLeft, value.Width(), value, amount)
}

// ShiftRight returns value >> amount, with zeros behind.
func (o Operators) ShiftRight(value, amount Bus) Bus {
	return o.m.node(word.ShiftRight, value.Width(), value, amount)
}

// Less returns a < b, for buses of one width: in two's complement if signed.
func (o Operators) Less(a, b Bus, signed bool) Bit {
	switch {
	case a.Width() == 0:
		return Low
	case signed:
		return o.m.node(word.LessSigned, 1, a, b).Top()
	}
	return o.m.node(word.Less, 1, a, b).Top()
}

// Label returns a Bit, a Bus or a struct of them, and gives it a name in a [Recording].
// Unlike [Named], it leaves no trace in a netlist or a waveform.
func Label[T any](name string, value T) T {
	var m *Module
	switch v := any(value).(type) {
	case Bit:
		m = v.owner
	case Bus:
		m = v.owner()
	default:
		m = join(flatten(nil, value)).owner()
	}
	if m == nil || m.recorder == nil {
		return value
	}
	return labelled(m, name, value)
}

func labelled[T any](m *Module, name string, value T) T {
	return mapBundle(m, value, func(f field) Bus {
		if f.bus.owner() == nil {
			return f.bus
		}
		named := m.node(word.Name, f.bus.Width(), f.bus)
		m.recorder.last().Name = fieldName(name, f)
		return named
	})
}

// as returns the gates that were just built, or in a recording the one operation that they make up.
func (a Bus) as(kind word.Kind, operands ...Bus) Bus {
	m := a.owner()
	if m == nil || m.recorder == nil || kind.IsBitwise() && a.Width() == 1 {
		return a
	}
	if kind == word.Xor && operands[1].owner() == nil && word.IsZero(m.nets(operands[1].Not())) {
		kind, operands = word.Not, operands[:1]
	}
	return m.node(kind, a.Width(), operands...)
}

// inverseOf returns x if a bus was made as x.Not().
func (m *Module) inverseOf(bus Bus) (x Bus, ok bool) {
	for _, bit := range bus.bits {
		inverse, known := m.recorder.inverses[bit.net]
		switch gate := m.graph.Gates[bit.net]; {
		case bit.owner == nil:
			inverse = bit.net ^ netlist.One
		case gate.Kind == netlist.Not:
			inverse = gate.In[0]
		case !known:
			return Bus{}, false
		}
		x.bits = append(x.bits, m.bit(inverse))
	}
	return x, true
}

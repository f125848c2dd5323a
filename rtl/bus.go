package rtl

import (
	"math/big"
	"slices"

	"github.com/fpusim/fpusim/rtl/internal/word"
)

// Bus is the value on several wires; bit 0 is the least significant.
type Bus struct{ bits []Bit }

// Value is a [Bit] or a [Bus].
type Value interface{ Bus() Bus }

// BusOf returns the bus whose bit i is bit(i).
func BusOf(width int, bit func(i int) Bit) Bus {
	if width < 0 {
		(*Module)(nil).fail("a bus cannot have %d bits", width)
	}
	bits := make([]Bit, width)
	for i := range bits {
		bits[i] = bit(i)
	}
	return Bus{bits}
}

// Const returns a constant; a negative one is in two's complement.
func Const(width, value int) Bus { return BigConst(width, big.NewInt(int64(value))) }

// BigConst is [Const] for a value of any size.
func BigConst(width int, value *big.Int) Bus {
	needs := value.BitLen()
	if value.Sign() < 0 {
		needs = new(big.Int).Not(value).BitLen() + 1
	}
	if needs > width {
		(*Module)(nil).fail("the constant %v needs %d bits, but has %d; widen it", value, needs, width)
	}
	return BusOf(width, func(i int) Bit { return ConstBit(value.Bit(i) == 1) })
}

// Repeat returns a bus that has the same bit in every place.
func Repeat(bit Bit, width int) Bus { return BusOf(width, func(int) Bit { return bit }) }

// Zeros returns a bus of low bits.
func Zeros(width int) Bus { return Repeat(Low, width) }

// Cat joins values, the most significant first.
func Cat(values ...Value) Bus {
	var bits []Bit
	for _, value := range slices.Backward(values) {
		bits = append(bits, value.Bus().bits...)
	}
	return Bus{bits}
}

// Bus returns the bus itself.
func (a Bus) Bus() Bus { return a }

// Width returns the number of bits.
func (a Bus) Width() int { return len(a.bits) }

// Bit returns bit i.
func (a Bus) Bit(i int) Bit { return a.Slice(i, i+1).bits[0] }

// Top returns the most significant bit.
func (a Bus) Top() Bit { return a.Bit(a.Width() - 1) }

// Slice returns the bits from low up to, but not including, end.
func (a Bus) Slice(low, end int) Bus {
	if low < 0 || end < low || end > a.Width() {
		a.owner().fail("bits %d to %d lie outside a bus of %d bits", low, end-1, a.Width())
		return Zeros(max(end-low, 0))
	}
	return Bus{a.bits[low:end:end]}
}

// Low returns the n least significant bits.
func (a Bus) Low(n int) Bus { return a.Slice(0, n) }

// High returns the n most significant bits.
func (a Bus) High(n int) Bus { return a.Slice(a.Width()-n, a.Width()) }

// DropLow returns all but the n least significant bits.
func (a Bus) DropLow(n int) Bus { return a.Slice(n, a.Width()) }

// DropHigh returns all but the n most significant bits.
func (a Bus) DropHigh(n int) Bus { return a.Slice(0, a.Width()-n) }

// ZeroExtend widens the bus with zeros on top.
func (a Bus) ZeroExtend(width int) Bus { return Cat(Zeros(a.growth(width)), a) }

// SignExtend widens the bus with copies of its top bit.
func (a Bus) SignExtend(width int) Bus { return Cat(Repeat(a.Top(), a.growth(width)), a) }

// PadLow widens the bus with zeros below, so that it stays left-justified.
func (a Bus) PadLow(width int) Bus { return Cat(a, Zeros(a.growth(width))) }

func (a Bus) growth(width int) int {
	if width < a.Width() {
		a.owner().fail("cannot widen %d bits to %d; cut with Low or High", a.Width(), width)
	}
	return max(width-a.Width(), 0)
}

// ShiftLeft moves the bits up n places, with zeros behind. It is only wiring.
func (a Bus) ShiftLeft(n int) Bus { return Cat(a, Zeros(n)).Low(a.Width()) }

// ShiftRight moves the bits down n places, with zeros behind. It is only wiring.
func (a Bus) ShiftRight(n int) Bus { return Cat(Zeros(n), a).High(a.Width()) }

// Reverse returns the bits in the opposite order.
func (a Bus) Reverse() Bus {
	return BusOf(a.Width(), func(i int) Bit { return a.bits[a.Width()-1-i] })
}

// Not inverts every bit.
func (a Bus) Not() Bus { return a.InvertIf(High) }

// InvertIf inverts every bit where the condition is high.
func (a Bus) InvertIf(condition Bit) Bus { return a.Xor(Repeat(condition, a.Width())) }

// And combines two buses of one width, bit by bit.
func (a Bus) And(b Bus) Bus { return zip("And", a, b, Bit.And).as(word.And, a, b) }

// Or combines two buses of one width, bit by bit.
func (a Bus) Or(b Bus) Bus { return zip("Or", a, b, Bit.Or).as(word.Or, a, b) }

// Xor combines two buses of one width, bit by bit.
func (a Bus) Xor(b Bus) Bus { return zip("Xor", a, b, Bit.Xor).as(word.Xor, a, b) }

// Any is high where some bit is.
func (a Bus) Any() Bit { return Any(a.bits...) }

// All is high where every bit is.
func (a Bus) All() Bit { return All(a.bits...) }

// IsZero is high where no bit is.
func (a Bus) IsZero() Bit { return a.Any().Not() }

// Equal is high where two buses of one width hold the same value.
func (a Bus) Equal(b Bus) Bit {
	return zip("Equal", a, b, Bit.Xor).IsZero().Bus().as(word.Equal, a, b).Top()
}

// Is is high where the bus holds the constant.
func (a Bus) Is(value int) Bit { return a.Equal(Const(a.Width(), value)) }

func zip(what string, a, b Bus, combine func(a, b Bit) Bit) Bus {
	if a.Width() != b.Width() {
		Cat(a, b).owner().failWidths(what, a.Width(), b.Width())
		return a
	}
	return BusOf(a.Width(), func(i int) Bit { return combine(a.bits[i], b.bits[i]) })
}

func (m *Module) failWidths(what string, a, b int) {
	m.fail("%s: widths differ, %d bits and %d; widen one with ZeroExtend, SignExtend or PadLow, or cut the other with Low or High", what, a, b)
}

// owner returns the bus's design, or nil if the bus is a constant.
func (a Bus) owner() *Module {
	for _, bit := range a.bits {
		if bit.owner != nil {
			return bit.owner
		}
	}
	return nil
}

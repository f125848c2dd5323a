package ieee

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// operands is a request taken apart.
type operands struct {
	design.Context
	words [3]rtl.Bus
	// The exponents have the unit's exponentBits, and b has its sign inverted for sub.
	a, b, c datapath.Unpacked
}

func (u unit) unpack(request design.Request) operands {
	defer u.Enter("unpacker")()
	x := operands{Context: u.ContextOf(request.Settings), words: request.Operands}
	if !u.Has(format.FMA) {
		x.words[2] = rtl.Zeros(u.format.Width())
	}
	x.a, x.b, x.c = u.unpackAs(u.format, x.words[0]), u.unpackAs(u.format, x.words[1]), u.unpackAs(u.format, x.words[2])
	x.b.Sign = x.b.Sign.Xor(x.Is(format.Sub))
	return x
}

func (u unit) unpackAs(f format.IEEE, word rtl.Bus) datapath.Unpacked {
	x := datapath.Unpack(f, word.Low(f.Width()))
	x.Exponent = u.rebias(rtl.Cat(rtl.Low, x.Exponent), f, u.format, u.exponentBits)
	return x
}

// foreign returns the operand of a conversion from another binary format.
func (u unit) foreign(x operands, op format.Op) datapath.Unpacked {
	return u.unpackAs(op.Operand(u.format).(format.IEEE), x.words[0])
}

// integer is the operand of a conversion from an integer.
type integer struct {
	Negative rtl.Bit
	Bits     rtl.Bus // in two's complement, left-justified in the widest integer
	Exponent rtl.Bus // of the top bit
}

func (u unit) integer(x operands) integer {
	width := u.widest(fromInteger)
	choices := []integer{{Bits: rtl.Zeros(width), Exponent: u.exponent(0)}}
	for _, op := range u.Built(fromInteger) {
		from := op.Operand(u.format).(format.Integer)
		bits := x.words[0].Low(from.Bits)
		choices = append(choices, rtl.When(x.Is(op), integer{
			Negative: bits.Top().And(rtl.ConstBit(from.Signed)),
			Bits:     bits.PadLow(width),
			Exponent: u.exponent(u.format.Bias() + from.Bits - 1),
		}))
	}
	return rtl.Merge(choices...)
}

// signed widens an unsigned count to an exponent.
func (u unit) signed(count rtl.Bus) rtl.Bus {
	return steps.Resize(rtl.Cat(rtl.Low, count), u.exponentBits)
}

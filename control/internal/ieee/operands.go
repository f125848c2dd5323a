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
	// The exponents have the unit's exponentBits, and the signs are those that the operation gives them.
	a, b, c datapath.Unpacked
}

func (u unit) unpack(request design.Request) operands {
	defer u.Enter("unpacker")()
	x := operands{Context: u.ContextOf(request.Settings), words: request.Operands}
	if u.OperandWidth(2) == 0 {
		x.words[2] = rtl.Zeros(u.format.Width())
	}
	x.a, x.b, x.c = u.unpackAs(u.format, x.words[0]), u.unpackAs(u.format, x.words[1]), u.unpackAs(u.format, x.words[2])
	negating := rulesOf(u.Options).Negating
	for i, operand := range []*datapath.Unpacked{&x.a, &x.b, &x.c} {
		operand.Sign = operand.Sign.Xor(x.Is(negating[i]...))
	}
	return x
}

// word returns operand i as a word of the unit's format, flushed if the unit flushes.
func (u unit) word(x operands, i int) rtl.Bus {
	word := x.words[i].Low(u.format.Width())
	if !u.Flushes {
		return word
	}
	read := datapath.UnpackFlushed(u.format, word)
	return rtl.Cat(read.Sign, word.DropLow(u.format.FractionBits).DropHigh(1), read.Significand.DropHigh(1))
}

func (u unit) unpackAs(f format.IEEE, word rtl.Bus) datapath.Unpacked {
	unpack := datapath.Unpack
	if u.Flushes {
		unpack = datapath.UnpackFlushed
	}
	x := unpack(f, word.Low(f.Width()))
	x.Exponent = u.rebias(rtl.Cat(rtl.Low, x.Exponent), f, u.format, u.exponentBits)
	return x
}

// signed widens an unsigned count to an exponent.
func (u unit) signed(count rtl.Bus) rtl.Bus {
	return steps.Resize(rtl.Cat(rtl.Low, count), u.exponentBits)
}

package ieee

import (
	"slices"

	"github.com/fpusim/fpusim/control/internal/steps"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// exactly writes a significand with that many bits above the point, and all that it has below.
func (u unit) exactly(whole int, significand rtl.Bus) rtl.Phrase {
	return rtl.Point{Whole: whole, Places: words.Fixed(u.p - 1)}.Of(significand)
}

// roughly writes a significand to the unit's precision, and then guard, round and sticky.
func (u unit) roughly(whole int, significand rtl.Bus) rtl.Phrase {
	return rtl.Point{Whole: whole, Places: words.Fixed(u.p - 1), Rounds: true}.Of(significand)
}

func (u unit) power(exponent rtl.Bus) rtl.Phrase { return rtl.Signed(exponent, u.format.Bias()) }

func (u unit) written(n number) rtl.Phrase {
	return words.Scaled(n.Sign, u.exactly(1, n.Significand), n.Exponent, u.format.Bias())
}

// operand writes an operand of any class.
func (u unit) operand(x datapath.Unpacked) rtl.Phrase {
	finite := rtl.Either(x.Zero, rtl.Words("{}0", words.Minus(x.Sign)), u.written(numberOf(x)))
	return rtl.Either(x.NaN, rtl.Words("NaN"), rtl.Either(x.Infinite, rtl.Words("{}infinity", words.Minus(x.Sign)), finite))
}

// reads is high for the operations that have at least that many operands, all of the unit's format.
func (u unit) reads(x operands, count int) rtl.Bit {
	return x.Is(slices.DeleteFunc(slices.Clone(u.Ops), func(op format.Op) bool { return op.Arity() < count || op.Operand(u.format) != u.format })...)
}

func (u unit) tellOperands(x operands) {
	defer u.Aside()()
	negating := rulesOf(u.Options).Negating
	name := func(i int) rtl.Phrase { return rtl.Words("{}"+"abc"[i:i+1], words.Minus(x.Is(negating[i]...))) }
	for i := range x.words {
		u.While(u.reads(x, i+1), func() { u.tellFlushed("abc"[i:i+1], u.format, x.words[i]) })
	}
	u.While(u.reads(x, 1), func() {
		u.Say("Unpack: {} is {}{}{}.", name(0), u.operand(x.a),
			rtl.Words(", {} is {}", name(1), u.operand(x.b)).If(u.reads(x, 2)),
			rtl.Words(", {} is {}", name(2), u.operand(x.c)).If(u.reads(x, 3)))
	})
	u.While(x.Is(format.Sub), func() { u.Say("Subtracting b is adding -b.") })
	for _, code := range u.Built(fromBinary) {
		u.While(x.Is(code), func() {
			u.tellFlushed("a", code.Operand(nil).(format.IEEE), x.words[0])
			u.Say("Unpack: the "+code.Operand(nil).Name()+" operand is {}.", u.operand(u.foreign(x, code)))
		})
	}
}

func (u unit) tellFlushed(name string, f format.IEEE, word rtl.Bus) {
	if u.Flushes {
		u.While(datapath.Unpack(f, word.Low(f.Width())).Subnormal, func() { u.Say("Flush: " + name + " is subnormal, so this unit reads it as zero.") })
	}
}

// reading keeps the words to the bits that the operation under way uses. Conversions and
// remainders move digits far from the point, so theirs are written in full.
func (s *machine) reading() steps.Reading {
	defer s.Aside()()
	u := s.unit
	inFull := s.Is(slices.Concat(fromInteger, toInteger, fromBinary, toBinary, []format.Op{format.Round, format.Rem})...)
	return steps.Reading{
		Bias: u.format.Bias(), Rounds: inFull.Not(),
		Places: rtl.Choose(s.Is(fusedOps...), words.Fixed(2*u.p-1), words.Fixed(u.p-1)),
	}
}

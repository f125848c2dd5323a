package hawk

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// teller has the coprocessor's own words. The binary64 unit inside tells the arithmetic.
type teller struct {
	*rtl.Module
	design.Options
	registers
}

func accumulatorName(address rtl.Bus) rtl.Phrase { return rtl.Words("FPA{}", rtl.Count(address)) }

// number writes a word of either format.
func (t teller) number(f format.IEEE, word rtl.Bus) rtl.Phrase {
	x := datapath.Unpack(f, word)
	minus, code := words.Minus(x.Sign), word.Low(format.SymbolFractionBits-1)
	symbol := rtl.Either(code.Is(int(format.OV)), rtl.Words("{}OV", minus), rtl.Either(code.Is(int(format.UN)), rtl.Words("{}UN", minus), rtl.Words("INDET")))
	finite := rtl.Either(x.Zero, rtl.Words("{}0", minus), words.Scaled(x.Sign, rtl.Point{Whole: 1}.Of(x.Significand), rtl.Cat(rtl.Low, x.Exponent), f.Bias()))
	return rtl.Either(x.NaN, rtl.Either(isSymbol(t.Options, x), symbol, rtl.Words("NaN")), rtl.Either(x.Infinite, rtl.Words("{}infinity", minus), finite))
}

func (t teller) tellRegisters() {
	defer t.Aside()()
	t.Tell(netlist.Register, "FPA0", t.number(long, t.accumulators.Read(rtl.Const(1, 0))))
	t.Tell(netlist.Register, "FPA1", t.number(long, t.accumulators.Read(rtl.Const(1, 1))))
	t.Tell(netlist.Register, "FPLOW", words.Hex(t.low.Q))
	t.Tell(netlist.Register, "COSTAT", words.Hex(t.status.Q))
}

// tellSetting says any instruction but a COGET that is carried out. Loaded is the word as a long number.
func (t teller) tellSetting(i instruction, word, loaded rtl.Bus) {
	defer t.Aside()()
	target, integer := accumulatorName(i.Accumulator), i.Op.Is(int(format.FromI32)).Or(i.Op.Is(int(format.FromI64)))
	operand := rtl.Either(t.long, rtl.Words("The word and FPLOW are the halves of a long number, {}.", t.number(long, loaded)),
		rtl.Words("The word is a short number, {}, and is lengthened to binary64{}.", t.number(short, word),
			words.Or(isSymbol(t.Options, datapath.Unpack(short, word)), ", where no symbol but INDET is true of it", " with no loss")))

	t.While(i.Trap.Disabled, func() {
		t.Say("COSTAT does not both enable and select the coprocessor, so the instruction traps and changes nothing.")
	})
	t.While(i.Trap.Undefined, func() { t.Say("The coprocessor has no such instruction, so it traps and changes nothing.") })
	t.While(i.SetStatus, func() {
		next := t.status.Next()
		t.Say("COSET makes COSTAT {}: the coprocessor is {}.", words.Hex(next), rtl.Either(isEnabled(next),
			words.Or(masked(next, format.FPLONG).Any(), "on, and takes and gives long numbers, in binary64", "on, and takes and gives short numbers, in binary32"), rtl.Words("off")))
	})
	t.While(i.SetLow, func() { t.Say("COSET puts {} in FPLOW, as the low half of the next long operand.", words.Hex(word)) })
	t.While(i.Load, func() { t.Say("COSET loads {} with {}. {}", target, words.Hex(word), operand) })
	t.While(i.Operate, func() {
		var action rtl.Phrase
		for _, operation := range operations {
			action = rtl.Either(i.Op.Is(int(operation.op)).Or(integer.And(rtl.ConstBit(operation.op == format.FromI32))), rtl.Words(operation.action, target), action)
		}
		t.Say("COSET sends {} to {}. {}{}", words.Hex(word), action,
			rtl.Either(integer, words.Or(t.long, "The word and FPLOW are the halves of a 64-bit integer.", "The word is a 32-bit integer."), operand),
			words.Or(i.Lengthens, " Lengthening takes this cycle.", " The binary64 unit starts at once."))
	})
}

// tellGetting says a COGET that is carried out. Number is the accumulator, with the sign that the instruction gives it.
func (t teller) tellGetting(i instruction, got reading, number rtl.Bus) {
	defer t.Aside()()
	t.While(i.GetStatus.Or(i.GetLow), func() { t.Say("COGET reads {}, and gives {}.", words.Or(i.GetLow, "FPLOW", "COSTAT"), got.written()) })
	t.While(i.Read, func() {
		t.Say("COGET reads {}{}{}: {}. {}", accumulatorName(i.Accumulator), rtl.Words(", negated").If(i.Negate), rtl.Words(", without its sign").If(i.Absolute),
			t.number(long, number), rtl.Either(t.long,
				rtl.Words("Its low half, {}, goes to FPLOW, and the processor gets the high half, {}.", words.Hex(number.Low(wordBits)), got.written()),
				rtl.Words("Transfers are short, so it is aligned for rounding to binary32.")))
	})
}

// written is the word, and the condition codes with their meanings.
func (r reading) written() rtl.Phrase {
	return rtl.Words("{}; the condition codes for negative, zero and not finite are N = {}, Z = {} and C = {}", words.Hex(r.Word), rtl.Count(r.N), rtl.Count(r.Z), rtl.Count(r.C))
}

// tellShortened follows the rounder's words.
func (t teller) tellShortened(wasNaN rtl.Bit, got reading) {
	defer t.Aside()()
	t.While(wasNaN, func() { t.Say("There is nothing to round: a NaN keeps its sign and the top of its payload.") })
	t.While(isSymbol(t.Options, datapath.Unpack(short, got.Word)).AndNot(wasNaN), func() {
		t.Say("Symbols: that is replaced by {}.", t.number(short, got.Word))
		words.Conclude(t.Module, "In the end the result is {}, because the magnitude is outside the range of short numbers.", t.number(short, got.Word))
	})
	t.Say("The processor gets the short number {}.", got.written())
}

func (t teller) tellWriteBack(destination, result rtl.Bus) {
	defer t.Aside()()
	t.Say("{} takes the result, {}, which stays in binary64 whatever the format of transfers.", accumulatorName(destination), t.number(long, result))
}

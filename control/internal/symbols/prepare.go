package symbols

import (
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// verdict says what to make of the plain unit's result. With no bit high it stands as it is.
type verdict struct {
	// TestsOV and TestsUN ask whether the result is L or m, with the sign Sign. If Certain, it is taken to be.
	TestsOV, TestsUN, Certain rtl.Bit
	Indet                     rtl.Bit
	// Nudged marks a number, of the sign Sign, to which a UN was added.
	Nudged rtl.Bit
	Sign   rtl.Bit
	// Compared marks a comparison, whose answer is Holds.
	Compared, Holds rtl.Bit
}

// plan travels beside an operation.
type plan struct {
	Verdict verdict
	// Symbolic is high if an operand is OV or UN.
	Symbolic rtl.Bit
	Nearest  rtl.Bit
	Traps    datapath.Flags
	// Result has a bit for each format of a result that may be a symbol.
	Result rtl.Bus
}

// operand is a word as the rule sees it. Here OV and UN are no NaNs.
type operand struct {
	Reading
	Sign rtl.Bit
}

func (x operand) isSymbol() rtl.Bit { return x.OV.Or(x.UN) }

// prepare returns the request that the plain unit is to answer.
func (u unit) prepare(request design.Request) (design.Request, plan) {
	defer u.Enter("symbol_operands")()
	op, mode := decoded{design.Decode(request.Op, u.Ops), u.rules}, datapath.ModeAmong(u.Modes, request.Mode, rtl.Bus{})
	x := u.operands(op, request)
	a, b := x[0], x[1]
	symbolic, anyNaN := rtl.Any(a.isSymbol(), b.isSymbol(), x[2].isSymbol()), rtl.Any(a.NaN, b.NaN, x[2].NaN)

	v, unIsZero := arithmetic(op, mode, x)
	ownRule := rtl.Any(op.takesExtreme(), op.compares(), op.follows(ToInteger), op.follows(Integral, Unknown, Root))
	v, unIsZero = rtl.When(ownRule.Or(anyNaN).Not(), v), rtl.When(ownRule.Or(anyNaN).Not(), unIsZero)
	v = rtl.When(symbolic, rtl.Merge(v, ordered(op, a, b), u.remaining(op, mode, a)))
	v.Indet = v.Indet.Or(op.takesExtreme().And(anyNaN))
	u.tellStandIns(op, x, unIsZero, v, symbolic)

	for _, g := range u.groups(format.Op.Operand) {
		ends := endsOf(g.format)
		// As a quiet NaN, a symbol loses in min and max, and has a root that raises nothing.
		replaces := op.Is(g.ops...).AndNot(op.takesExtreme().Or(op.follows(Root)))
		for i, word := range request.Operands {
			if width := g.format.Width() - 1; word.Width() > width {
				standIn := rtl.Choose(x[i].OV, rtl.Choose(op.follows(ToInteger), ends.infinity, ends.largest), rtl.Choose(unIsZero[i], ends.zero, ends.smallest))
				request.Operands[i] = rtl.Cat(word.DropLow(width), rtl.Choose(replaces.And(x[i].isSymbol()), standIn, word.Low(width)))
			}
		}
	}
	outward := rtl.Choose(v.Sign, modeCode(format.Down), modeCode(format.Up))
	request.Mode = rtl.Choose(v.TestsOV, modeCode(format.TowardZero), rtl.Choose(v.TestsUN, outward, u.codeOf(mode)))
	traps := datapath.FlagsOf(request.Traps)
	traps.Underflow, traps.Overflow = traps.Underflow.AndNot(symbolic), traps.Overflow.And(symbolic.Not().Or(v.Nudged))
	request.Traps = traps.Bus()

	results := u.groups(format.Op.Result)
	return request, plan{
		Verdict: v, Symbolic: symbolic, Nearest: mode.IsNearest(), Traps: traps,
		Result: rtl.BusOf(len(results), func(i int) rtl.Bit { return op.Is(results[i].ops...) }),
	}
}

func modeCode(mode format.Rounding) rtl.Bus { return rtl.Const(design.ModeBits, int(mode)) }

// plainOptions adds the modes in which the stand-ins are rounded to those that the unit offers.
func (u unit) plainOptions() design.Options {
	o := u.Options
	o.Modes = slices.Concat(o.Modes, []format.Rounding{format.TowardZero, format.Down, format.Up})
	slices.Sort(o.Modes)
	o.Modes = slices.Compact(o.Modes)
	return o
}

// codeOf keeps a code of a mode that the unit does not offer from reaching the plain unit, which may have it.
func (u unit) codeOf(mode datapath.Mode) rtl.Bus {
	if mode.Chosen.Width() == 0 {
		return mode.Code
	}
	codes := make([]rtl.Bus, len(u.Modes))
	for i, offered := range u.Modes {
		codes[i] = rtl.When(mode.Chosen.Bit(int(offered)), modeCode(offered))
	}
	return rtl.Merge(codes...)
}

// operands reads the words that the operation does. Any other has no bit high.
func (u unit) operands(op decoded, request design.Request) (x [3]operand) {
	for _, g := range u.groups(format.Op.Operand) {
		for i, word := range request.Operands {
			readers := slices.DeleteFunc(slices.Clone(g.ops), func(op format.Op) bool { return op.Arity() <= i })
			if len(readers) == 0 {
				continue
			}
			word = word.Low(g.format.Width())
			one := operand{Reading: u.read(g.format, word), Sign: word.Top()}
			one.NaN, one.AtMostOne = one.NaN.AndNot(one.isSymbol()), one.AtMostOne.Or(one.UN)
			x[i] = rtl.Merge(x[i], rtl.When(op.Is(readers...), one))
		}
	}
	return x
}

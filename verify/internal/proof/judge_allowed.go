package proof

import (
	"math/big"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/verify/internal/spec"
)

// classes are all low for a number that is not binary floating point.
type classes struct{ nan, infinite, zero, subnormal rtl.Bit }

func classesOf(of format.Format, word rtl.Bus) classes {
	f, isBinary := of.(format.IEEE)
	if !isBinary {
		return classes{}
	}
	nan, field, empty := spec.IsNaN(f, word), word.DropHigh(1).High(f.ExponentBits), word.Low(f.FractionBits).IsZero()
	return classes{nan, rtl.All(rtl.ConstBit(f.Specials == format.AsIEEE), field.All(), empty), rtl.All(nan.Not(), field.IsZero(), empty), field.IsZero().AndNot(empty)}
}

func flushed(f format.IEEE, word rtl.Bus) rtl.Bus {
	return word.Top().And(rtl.ConstBit(f.Specials != format.UnsignedZero)).Bus().PadLow(f.Width())
}

// passes takes what is right, or a departure that the device declares.
func (j judge) passes(c spec.Case) rtl.Bit {
	allowed, want := j.Device.Allowed, j.check(c)
	passes := j.isNear(want, 0)

	var met classes
	without := c
	without.Operands = slices.Clone(c.Operands)
	for i, f := range j.Operands {
		own := classesOf(f, c.Operands[i])
		met = classes{nan: met.nan.Or(own.nan), infinite: met.infinite.Or(own.infinite), subnormal: met.subnormal.Or(own.subnormal)}
		if f, isBinary := f.(format.IEEE); isBinary {
			without.Operands[i] = rtl.Choose(own.subnormal, flushed(f, c.Operands[i]), c.Operands[i])
		}
	}
	known, result := j.knows(want), classesOf(j.Result, want.Result)
	if allowed.IgnoresNaNs {
		passes = rtl.Any(passes, met.nan, known.And(result.nan))
	}
	if allowed.IgnoresInfinities {
		passes = rtl.Any(passes, met.infinite, known.And(result.infinite.Or(flagOf(want.Flags, format.Overflow))))
	}
	if allowed.FlushesSubnormals {
		other := j.check(without)
		passes = rtl.Any(passes, j.isFlushed(want), met.subnormal.And(j.isNear(other, openInFlushing).Or(j.isFlushed(other))))
	}
	return passes
}

// Designs flush their operands, their results or both, and flag that as they please.
const openInFlushing = format.Underflow | format.Inexact

// knows is high where a verdict's result and flags are the right ones.
func (j judge) knows(want spec.Verdict) rtl.Bit { return want.Right.Or(rtl.ConstBit(!j.searches())) }

// isFlushed takes a zero for a result that may be tiny.
func (j judge) isFlushed(want spec.Verdict) rtl.Bit {
	f, isBinary := j.Result.(format.IEEE)
	if !isBinary || j.searches() {
		return rtl.Low
	}
	isLeastNormal := want.Result.DropHigh(1).Equal(rtl.Const(f.ExponentBits, 1).PadLow(f.Width() - 1))
	tiny := rtl.Any(classesOf(f, want.Result).subnormal, flagOf(want.Flags, format.Underflow), isLeastNormal.And(flagOf(want.Flags, format.Inexact)))
	zero := flushed(f, want.Result)
	return tiny.And(j.isNear(spec.Verdict{Right: j.result.Equal(zero), Result: zero, Flags: want.Flags}, openInFlushing))
}

// isNear is agrees, within the departures that concern only the answer.
func (j judge) isNear(want spec.Verdict, open format.Flags) rtl.Bit {
	allowed, near := j.Device.Allowed, j.agrees(want, open)
	if j.searches() {
		return near
	}
	wanted, got := classesOf(j.Result, want.Result), classesOf(j.Result, j.result)
	zeros, differs := wanted.zero.And(got.zero), want.Right.Not()
	want.Right = rtl.High
	if allowed.IgnoresZeroSign {
		near = near.Or(zeros.And(j.agrees(want, open)))
	}
	if allowed.Ulps > 0 {
		// Another rounding may raise other flags.
		isClose := rtl.All(differs, rtl.Any(zeros, wanted.nan, got.nan).Not(), isWithin(j.Result, want.Result, j.result, allowed.Ulps))
		near = near.Or(isClose.And(j.agrees(want, open|format.Overflow|format.Underflow|format.Inexact)))
	}
	return near
}

// isWithin is high where at most so many steps lead from one number of a format to another.
func isWithin(of format.Format, x, y rtl.Bus, steps uint64) rtl.Bit {
	width := max(x.Width(), 64) + 2
	var rank func(rtl.Bus) rtl.Bus
	switch f := of.(type) {
	case format.IEEE:
		rank = func(word rtl.Bus) rtl.Bus { return spec.NegateIf(word.Top(), word.DropHigh(1).ZeroExtend(width)) }
	case format.Integer:
		rank = func(word rtl.Bus) rtl.Bus {
			return rtl.Cat(word.Top().And(rtl.ConstBit(f.Signed)), word).SignExtend(width)
		}
	}
	if rank == nil || of == format.Truth {
		return rtl.Low
	}
	difference, _ := spec.Subtract(rank(x), rank(y))
	_, beyond := spec.Subtract(rtl.BigConst(width, new(big.Int).SetUint64(steps)), spec.NegateIf(difference.Top(), difference))
	return beyond.Not()
}

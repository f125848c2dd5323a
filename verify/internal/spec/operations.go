package spec

import (
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// operation says which formats an operation takes, and builds its right outcome.
type operation struct {
	fits   func(format.Signature) bool
	answer func(question) outcome
}

var operations = map[format.Op]operation{
	format.Add:    {allBinary, func(q question) outcome { return q.add(q.x[0], q.x[1]) }},
	format.Sub:    {allBinary, func(q question) outcome { return q.add(q.x[0], q.x[1].negated()) }},
	format.Mul:    {allBinary, func(q question) outcome { return q.deliver(q.product()) }},
	format.FMA:    {allBinary, func(q question) outcome { return q.fused(q.product(), q.x[2]) }},
	format.FMSub:  {allBinary, func(q question) outcome { return q.fused(q.product(), q.x[2].negated()) }},
	format.FNMSub: {allBinary, func(q question) outcome { return q.fused(q.product().negated(), q.x[2]) }},
	format.FNMAdd: {allBinary, func(q question) outcome { return q.fused(q.product().negated(), q.x[2].negated()) }},
	format.Div:    {allBinary, question.divide},
	format.Sqrt:   {allBinary, question.squareRoot},
	format.Round:  {allBinary, question.roundToIntegral},

	format.Eq:          comparison(relation{equal: true}),
	format.EqSignaling: comparison(relation{equal: true, signals: true}),
	format.LtQuiet:     comparison(relation{less: true}),
	format.Lt:          comparison(relation{less: true, signals: true}),
	format.LeQuiet:     comparison(relation{less: true, equal: true}),
	format.Le:          comparison(relation{less: true, equal: true, signals: true}),

	format.Min:     {allBinary, extreme{least: true, skips: quietNaN}.answer},
	format.Max:     {allBinary, extreme{skips: quietNaN}.answer},
	format.MinMag:  {allBinary, extreme{least: true, byMagnitude: true, skips: quietNaN}.answer},
	format.MaxMag:  {allBinary, extreme{byMagnitude: true, skips: quietNaN}.answer},
	format.MinNum:  {allBinary, extreme{least: true, skips: anyNaN}.answer},
	format.MaxNum:  {allBinary, extreme{skips: anyNaN}.answer},
	format.Minimum: {allBinary, extreme{least: true, skips: noNaN}.answer},
	format.Maximum: {allBinary, extreme{skips: noNaN}.answer},

	format.Neg:      signChange(func(x []number) rtl.Bit { return x[0].negative.Not() }),
	format.Abs:      signChange(func([]number) rtl.Bit { return rtl.Low }),
	format.CopySign: signChange(func(x []number) rtl.Bit { return x[1].negative }),
	format.Classify: {giving(format.ClassMask{}), question.classify},

	format.FromF32: conversion, format.FromF64: conversion,
	format.ToF16: conversion, format.ToBF16: conversion, format.ToF32: conversion, format.ToF64: conversion, format.ToF128: conversion,
	format.FromI32: conversion, format.FromUI32: conversion, format.FromI64: conversion, format.FromUI64: conversion,
	format.ToI32: conversion, format.ToUI32: conversion, format.ToI64: conversion, format.ToUI64: conversion,
}

// The signature alone says what is converted to what.
var conversion = operation{
	fits:   func(s format.Signature) bool { return isConvertible(s.Operands[0]) && isConvertible(s.Result) },
	answer: func(q question) outcome { return q.deliver(q.x[0]) },
}

func comparison(r relation) operation { return operation{giving(format.Truth), r.answer} }

// signChange keeps all of the first operand but its sign, even of a NaN that can have either.
func signChange(negative func(x []number) rtl.Bit) operation {
	return operation{
		fits: func(s format.Signature) bool { return allBinary(s) && s.Result == s.Operands[0] },
		answer: func(q question) outcome {
			f, word := q.Result.(format.IEEE), q.words[0]
			keepsSign := q.x[0].nan.And(rtl.ConstBit(f.Specials == format.UnsignedZero))
			return outcome{word: rtl.Choose(keepsSign, word, signed(f, negative(q.x), word.DropHigh(1))), isNaN: q.x[0].nan}
		},
	}
}

// classify sets one bit, counting from 0 for minus infinity up to 7 for infinity. The NaNs follow.
func (q question) classify() outcome {
	x := q.x[0]
	hidden := x.digits.Top()
	normal, subnormal := hidden.And(x.isFinite()), rtl.Any(hidden, x.isZero(), x.nan).Not()
	size := rtl.Cat(x.infinite, normal, subnormal, x.isZero())
	return outcome{word: rtl.Cat(quietNaN(x), x.signaling, rtl.When(x.negative.Not(), size), rtl.When(x.negative, size.Reverse()))}
}

func isBinary(f format.Format) bool {
	_, ok := f.(format.IEEE)
	return ok
}

func isConvertible(f format.Format) bool {
	_, isInteger := f.(format.Integer)
	return isInteger || isBinary(f)
}

func takesBinary(s format.Signature) bool {
	return !slices.ContainsFunc(s.Operands, func(f format.Format) bool { return !isBinary(f) })
}

func allBinary(s format.Signature) bool { return takesBinary(s) && isBinary(s.Result) }

func giving(result format.Format) func(format.Signature) bool {
	return func(s format.Signature) bool { return takesBinary(s) && s.Result == result }
}

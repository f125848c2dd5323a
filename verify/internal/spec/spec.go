// Package spec is IEEE 754 as a circuit that judges a claimed result: unpack, compute exactly, round
// once, compare. It makes the choices that package reference does where the standard leaves one.
//
// It shares nothing with the units that it judges, not even an adder. It is only ever simulated or
// proved against, where gates cost time and depth is free, so every carry ripples.
package spec

import (
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Case is the wires that decide an outcome. No trap is enabled.
type Case struct {
	Mode     rtl.Bus // three bits that hold the code of a format.Rounding; often a constant
	Random   rtl.Bus // what stochastic rounding reads; it has no bits if that is not among the modes
	Operands []rtl.Bus
	// Divide, if it is set, gives div its quotient, and the claim then plays no part in finding the right result.
	Divide LongDivision
}

// Rules are the choices that hold for every case.
type Rules struct {
	Tininess format.Tininess
	format.Edges
}

// Verdict is what the circuit says of a claimed result.
type Verdict struct {
	Right rtl.Bit // the claim is, bit for bit, the result that the reference gives
	// Result is the right one. For div and sqrt it holds only while Right.
	Result rtl.Bus
	// IsNaN says that the right result is a NaN. Where div or sqrt overflows to one, that is known only if one is claimed.
	IsNaN rtl.Bit
	// Flags are the right flags, laid out as format.Flags. For div and sqrt they hold only while Right or IsNaN.
	Flags rtl.Bus
}

// Has reports whether there is a circuit for a signature.
func Has(s format.Signature) bool {
	o, ok := operations[s.Op]
	return ok && len(s.Operands) == s.Op.Arity() && o.fits(s)
}

// Check builds the circuit of a signature. It panics unless there is one, and the buses have its widths.
func Check(m *rtl.Module, s format.Signature, rules Rules, c Case, claimed rtl.Bus) Verdict {
	holds := func(word rtl.Bus, f format.Format) bool { return word.Width() == f.Width() }
	if !Has(s) || !slices.EqualFunc(c.Operands, s.Operands, holds) || !holds(claimed, s.Result) {
		panic(fmt.Sprintf("there is no specification circuit for %v on these formats and buses", s.Op))
	}
	defer m.Enter("spec")()
	q := question{Signature: s, rounder: rounder{c.Mode, c.Random, rules}, claimed: claimed}
	for i, f := range s.Operands {
		q.words = append(q.words, rules.flushed(f, c.Operands[i]))
		q.x = append(q.x, unpack(f, q.words[i]))
	}
	answer := operations[s.Op].answer
	if s.Op == format.Div && c.Divide != nil {
		answer = c.Divide.answer
	}
	right := answer(q)
	return Verdict{Right: claimed.Equal(right.word), Result: right.word, IsNaN: right.isNaN, Flags: right.flagsPort()}
}

// question is a case with all that an operation may need to know of it.
type question struct {
	format.Signature
	rounder
	words   []rtl.Bus // the operands, after any flushing
	x       []number  // the same, unpacked
	claimed rtl.Bus
}

// deliver rounds an exact number into the result's format.
func (q question) deliver(x number) outcome {
	if to, ok := q.Result.(format.Integer); ok {
		return q.toInteger(to, x)
	}
	return q.toFloat(q.Result.(format.IEEE), x)
}

type outcome struct {
	word  rtl.Bus
	isNaN rtl.Bit
	flags
}

type flags struct{ invalid, divideByZero, overflow, underflow, inexact rtl.Bit }

func (f flags) flagsPort() rtl.Bus {
	return rtl.Cat(f.invalid, f.divideByZero, f.overflow, f.underflow, f.inexact)
}

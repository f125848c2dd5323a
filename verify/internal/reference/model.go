// Package reference says what each operation must give, by exact arithmetic on big integers, and
// draws the cases that try it hardest. It shares no arithmetic with the hardware, nor with the parser.
package reference

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/generate"
)

// operation is all that verification knows of an operation. Each op_ file registers one, or a few close kin.
// Wehner's and Jones's arithmetic is not IEEE 754's, and each has a table of its own.
type operation struct {
	// fits reports whether the binary forms can take those formats.
	fits  func(format.Signature) bool
	exact func(binaryCase) format.Outcome
	draw  func(*Generator)
	// symbols is the rule under Popova's symbols, in either radix.
	symbols func(symbolCase) format.Outcome

	// fast is optional. Its operands share a format, and so does a binary result, unless the operation converts.
	fast     func(m *Fast, a, b, c uint64) (uint64, format.Flags)
	converts bool

	// decimal and relateDecimals are for an operation that the decimal units have.
	decimal        func(decimalCase) format.Outcome
	relateDecimals func(d generate.Decimals, a, b *format.Value)
}

var operations [math.MaxUint8 + 1]*operation

func register(op format.Op, o operation) {
	if operations[op] != nil || o.fits == nil || o.exact == nil || o.draw == nil || o.symbols == nil || (o.decimal == nil) != (o.relateDecimals == nil) {
		panic(fmt.Sprintf("the reference of %v lacks a part, or is registered twice", op))
	}
	operations[op] = &o
}

// Model is the reference and the generator of one signature. Many goroutines may share it.
type Model struct {
	format.Signature
	compute func(format.Case) format.Outcome
	draw    func(*Generator)
	fast    Fast
	// mixed lists the binary formats, the result's last, unless they are all one.
	mixed []format.IEEE
	// plain is the model without symbols, if this one has them.
	plain *Model
	// randomBits is the width of the random port.
	randomBits int
}

// New returns the model of a signature. Binary formats and integers may be mixed freely;
// the other number systems have only the signatures of the catalogue's units.
func New(s format.Signature, rules Rules) (*Model, error) {
	m := &Model{Signature: s, randomBits: rules.RandomBits}
	if len(s.Operands) > 0 && m.complete(rules) {
		return m, nil
	}
	names := make([]string, len(s.Operands))
	for i, f := range s.Operands {
		names[i] = f.Name()
	}
	return nil, fmt.Errorf("there is no reference for %v(%s) giving %s", s.Op, strings.Join(names, ", "), s.Result.Name())
}

// complete finds the number system that has the signature, and takes its functions.
func (m *Model) complete(rules Rules) bool {
	switch {
	case m.Op == format.Dot:
		return m.asDot(rules)
	case len(m.Operands) != m.Op.Arity():
		return false
	case !rules.isPlain(): // only binary formats have other rules
		return m.inBinary(rules)
	}
	for _, own := range formatsOf(m.Signature) {
		if s := m.Op.Signature(own); s.Result != m.Result || !slices.Equal(s.Operands, m.Operands) {
			continue
		}
		switch own := own.(type) {
		case format.Enhanced:
			return m.withSymbols(own, rules)
		case format.Decimal:
			return m.inDecimal(own)
		case format.Wehner:
			return m.asWehner(own)
		case format.Jones:
			return m.asJones()
		}
	}
	return m.inBinary(rules)
}

func formatsOf(s format.Signature) []format.Format { return append(slices.Clip(s.Operands), s.Result) }

// Expect returns the outcome of a case, by exact arithmetic.
func (m *Model) Expect(c format.Case) format.Outcome {
	outcome := m.compute(c)
	outcome.NoResult = outcome.Flags&c.Traps&format.Invalid != 0
	return outcome
}

// Fast returns a quicker equal of Expect, if there is one. There is none for a format without
// infinities, or under any rule but that for tininess, so it never meets stochastic rounding.
func (m *Model) Fast() (Fast, bool) { return m.fast, m.fast.compute != nil }

// Package vectors reads files of test vectors. Each kind of file is a dialect
// in a source file of its own, and is recognized by its first vector.
package vectors

import "github.com/fpusim/fpusim/datapath/format"

// Vector is a case with the outcome that it must have.
type Vector struct {
	Format format.Format // of the unit that the case is for
	// Own is the operation's signature, where that is not the catalogue's.
	Own   *format.Signature
	Case  format.Case
	Want  format.Outcome
	Match Match
	// Unsure holds the flags that are not compared.
	Unsure format.Flags
	// TinyBefore says that Want judges tininess before rounding.
	TinyBefore bool
	// Bare says that the line is a row of hex, which may follow either of TestFloat's conventions for inexact.
	Bare bool
	// ModeFrom is what gave the case its rounding mode.
	ModeFrom Origin
	// HasRandom says that the line gives the value of the random port.
	HasRandom bool
	// Refitted says that a decimal operand has its written value, but the format gave it another exponent.
	Refitted bool
	// Skip is why no unit can run the line. If it is set, only Line is needed besides.
	Skip string
	Line int
}

// ResultFormat returns the format of the result.
func (v *Vector) ResultFormat() format.Format {
	if v.Own != nil {
		return v.Own.Result
	}
	return v.Case.Op.Result(v.Format)
}

func (v *Vector) arity() int {
	if v.Own != nil {
		return len(v.Own.Operands)
	}
	return v.Case.Op.Arity()
}

func (v *Vector) operandFormat(i int) format.Format {
	if v.Own != nil {
		return v.Own.Operands[i]
	}
	return v.Case.Op.Operand(v.Format)
}

// HasFlags reports whether the line gives any flag.
func (v *Vector) HasFlags() bool { return v.Unsure != allFlags }

// Origin is where a fact about a case was found.
type Origin uint8

// The places that give a rounding mode.
const (
	FromLine Origin = iota
	FromName
	FromOption
	Assumed
)

// Match says which results are as good as the wanted one.
type Match uint8

// The ways to match a result.
const (
	SameBits  Match = iota
	SameClass       // any NaN of the same kind, quiet or signalling
	AnyOfMask       // one of the bits that are set in the wanted class mask
	AnyResult
)

// IsFor reports whether the line's operands and result have a signature's formats.
func (v *Vector) IsFor(s format.Signature) bool {
	if len(s.Operands) != v.arity() {
		return false
	}
	for i, f := range s.Operands {
		if v.operandFormat(i) != f {
			return false
		}
	}
	return v.ResultFormat() == s.Result
}

// Accepts reports whether an outcome is right.
func (v *Vector) Accepts(got format.Outcome) bool {
	if (got.Flags^v.Want.Flags)&^v.Unsure != 0 || got.NoResult != v.Want.NoResult {
		return false
	}
	switch {
	case v.Want.NoResult, v.Match == AnyResult:
		return true
	case v.Match == SameClass:
		f := v.ResultFormat()
		return f.Value(got.Result).Class == f.Value(v.Want.Result).Class
	case v.Match == AnyOfMask:
		bit := got.Result[0]
		return bit&(bit-1) == 0 && bit&v.Want.Result[0] != 0
	}
	return got.Result == v.Want.Result
}

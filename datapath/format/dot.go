package format

import "slices"

// Sum is a way to add up the terms of a dot product.
type Sum uint8

// The ways to sum.
const (
	SumExact   Sum = iota // exactly, with one rounding
	SumChain              // with a fused multiply-add for each term
	SumAligned            // cut off below the largest term, as tensor cores do
)

// String returns the value of the sum option that chooses it.
func (s Sum) String() string {
	return map[Sum]string{SumExact: "exact", SumChain: "chain", SumAligned: "aligned"}[s]
}

// DotRule says what [Dot] computes: c plus the products of a0.. and b0...
type DotRule struct {
	Terms int
	// Element is the format of a and b, and Accumulator that of c and the result.
	Element, Accumulator IEEE
	Sum                  Sum
	// [SumAligned] adds Block products at a time, and keeps Align fraction bits below the greatest exponent.
	Block, Align int
	// Scaled says that a and b each have a [Scale].
	Scaled bool
}

// Signature has the operands a0.. b0.. c, and then the scales of a and of b if there are any.
func (r DotRule) Signature() Signature {
	operands := append(slices.Repeat([]Format{r.Element}, 2*r.Terms), r.Accumulator)
	if r.Scaled {
		operands = append(operands, Scale{}, Scale{})
	}
	return Signature{Op: Dot, Operands: operands, Result: r.Accumulator}
}

// Package special is IEEE 754's table of what infinities and zeros make of a sum,
// a product and a quotient, in any radix. Which NaN comes out is left to the family.
package special

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// Operand is a number of which only the sign and the class are read.
type Operand = datapath.Unpacked

// Verdict is what the operands' classes say of a result before any digit is computed.
type Verdict struct {
	datapath.Special
	// Zero is high for a product, quotient, root or remainder that must be zero.
	Zero rtl.Bit
	// Sign is that of an infinite or zero result. Otherwise it is the product's
	// or the quotient's, and for any other operation a's.
	Sign rtl.Bit
}

// Settled is high if there is nothing to compute.
func (v Verdict) Settled() rtl.Bit { return rtl.Any(v.NaN, v.Infinite, v.Zero) }

// Sum is infinite if a term is, and invalid for infinities of unlike signs.
func Sum(a, b Operand) (v Verdict) {
	v.Sign = rtl.Choose(b.Infinite, b.Sign, a.Sign)
	v.Infinite = a.Infinite.Or(b.Infinite)
	v.Invalid = rtl.All(a.Infinite, b.Infinite, rtl.Label("signs_differ", a.Sign.Xor(b.Sign)))
	return v
}

// Product is zero or infinite if a factor is, and invalid if it would be both.
func Product(a, b Operand) (v Verdict) {
	v.Sign = a.Sign.Xor(b.Sign)
	v.Zero = a.Zero.Or(b.Zero)
	v.Infinite = a.Infinite.Or(b.Infinite)
	v.Invalid = v.Infinite.And(v.Zero)
	return v
}

// Quotient is invalid for 0/0 and inf/inf. Only a finite number, divided by zero, raises that flag.
func Quotient(a, b Operand) (v Verdict) {
	v.Sign = a.Sign.Xor(b.Sign)
	v.Zero = a.Zero.Or(b.Infinite)
	v.Infinite = a.Infinite.Or(b.Zero)
	v.Invalid = a.Zero.And(b.Zero).Or(a.Infinite.And(b.Infinite))
	v.DivideByZero = b.Zero.AndNot(rtl.Any(a.Zero, a.Infinite, a.NaN))
	return v
}

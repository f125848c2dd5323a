package datapath

import "github.com/fpusim/fpusim/rtl"

// MultiplyStep takes in one multiplier bit, the lowest first:
//
//	product = product/2 + bit*multiplicand
//
// The product has a sticky bit, so the multiplicand's bit 0 must be low.
func MultiplyStep(add Adder, product, multiplicand rtl.Bus, bit rtl.Bit) rtl.Bus {
	return add(MoveRight(product, 1), rtl.When(bit, multiplicand), rtl.Low).Value
}

// BoothStep takes in two multiplier bits, and the one below them, as a digit from -2 to 2:
//
//	product = product/4 + (low + middle - 2*high)*multiplicand
//
// The product's sign needs no bit of its own: it is negative just when the
// last step's high bit, which is this step's low one, was set.
func BoothStep(add Adder, product, multiplicand, threeBits rtl.Bus) rtl.Bus {
	low, middle, high := threeBits.Bit(0), threeBits.Bit(1), threeBits.Bit(2)
	once := rtl.Label("booth_once", low.Xor(middle))
	twice := rtl.Label("booth_twice", middle.Xor(high).AndNot(once))
	multiple := rtl.Label("multiple", rtl.When(once, multiplicand).Or(rtl.When(twice, multiplicand.ShiftLeft(1))))
	negative := low.And(multiplicand.Any())
	quarter := Fit(rtl.Cat(negative, negative, product), product.Width())
	return add(quarter, multiple.InvertIf(high), high).Value
}

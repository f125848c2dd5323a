package datapath

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Densely packed decimal holds three digits in a declet of ten bits, pqr stu v wxy.
// Bits r, u and y say which digits are odd. A small digit, 0 to 7, needs two
// bits more; a large one, 8 or 9, needs none, which leaves room to say which are large:
//
//	large            pq      st      v  wx
//	none             first   second  0  third
//	third            first   second  1  00
//	second           first   third   1  01
//	first            third   second  1  10
//	first, second    third   00      1  11
//	first, third     second  01      1  11
//	second, third    first   10      1  11
//	all              any     11      1  11
const (
	decletBits = 10
	groupBits  = 3 * DigitBits
)

// DecodeDeclets turns each ten bits into three BCD digits.
func DecodeDeclets(declets rtl.Bus) (digits rtl.Bus) {
	for low := 0; low < declets.Width(); low += decletBits {
		d := declets.Slice(low, low+decletBits)
		pq, st, v, wx := d.High(2), d.Slice(5, 7), d.Bit(3), d.Slice(1, 3)
		first := rtl.All(v, wx.Bit(1), wx.Bit(0).And(st.Is(0b10)).Not())
		second := rtl.All(v, wx.Bit(0), wx.Bit(1).And(st.Is(0b01)).Not())
		third := v.And(wx.IsZero().Or(wx.All().And(st.Any())))

		digit := func(large rtl.Bit, middle rtl.Bus, odd rtl.Bit) rtl.Bus {
			return rtl.Cat(large, rtl.When(large.Not(), middle), odd)
		}
		digits = rtl.Cat(
			digit(first, pq, d.Bit(7)),
			digit(second, rtl.Choose(wx.All().And(v), pq, st), d.Bit(4)),
			digit(third, rtl.Choose(v, rtl.Choose(wx.Bit(1), pq, st), wx), d.Bit(0)),
			digits)
	}
	return digits
}

// EncodeDeclets turns each three BCD digits into their canonical ten bits.
func EncodeDeclets(digits rtl.Bus) (declets rtl.Bus) {
	middle := func(digit rtl.Bus) rtl.Bus { return digit.Slice(1, 3) }
	for low := 0; low < digits.Width(); low += groupBits {
		group := digits.Slice(low, low+groupBits)
		a, b, c := digitAt(group, 2), digitAt(group, 1), digitAt(group, 0)
		first, second, third := a.Top(), b.Top(), c.Top()
		v := rtl.Any(first, second, third)
		// A large digit's middle bits are zeros, so they may be ORed in.
		pq := middle(a).Or(rtl.When(first, rtl.Choose(third, middle(b), middle(c))))
		pairs := rtl.When(third, rtl.Cat(second, first))
		st := rtl.Merge(pairs, rtl.When(first.And(third).Not(), middle(b)), rtl.When(second.AndNot(first), middle(c)))
		wx := rtl.Merge(pairs, rtl.Cat(first, second), rtl.When(v.Not(), middle(c)))
		declets = rtl.Cat(pq, a.Bit(0), st, b.Bit(0), v, wx, c.Bit(0), declets)
	}
	return declets
}

// Decimal is a decimal number taken apart. If it is finite, its magnitude is
// Coefficient times 10^(Exponent - bias). A NaN's coefficient is its payload.
type Decimal struct {
	Sign        rtl.Bit
	Exponent    rtl.Bus // biased and unsigned
	Coefficient rtl.Bus // in BCD

	Infinite, NaN, Signaling rtl.Bit
}

// IsZero is high for a zero of any exponent.
func (x Decimal) IsZero() rtl.Bit { return x.Coefficient.IsZero().AndNot(x.Infinite.Or(x.NaN)) }

// UnpackDecimal takes a word of the format apart. The combination field is
// ee ddd for a small first digit, 11 ee d for a large one, 11110 for infinity and 11111 for NaN.
func UnpackDecimal(f format.Decimal, word rtl.Bus) Decimal {
	combination, rest := word.DropHigh(1).High(5), word.DropHigh(6)
	continuation := rest.High(f.ExponentBits() - 2)
	large, reserved, nan := combination.High(2).All(), combination.High(4).All(), combination.All()
	first := rtl.Cat(large, rtl.When(large.Not(), combination.Slice(1, 3)), combination.Bit(0))
	return Decimal{
		Sign:        word.Top(),
		Exponent:    rtl.Cat(rtl.Choose(large, combination.Slice(1, 3), combination.High(2)), continuation),
		Coefficient: rtl.Cat(rtl.When(reserved.Not(), first), DecodeDeclets(rest.DropHigh(continuation.Width()))),
		Infinite:    reserved.AndNot(nan), NaN: nan, Signaling: nan.And(continuation.Top()),
	}
}

// Pack returns the canonical word. NaN overrides Infinite, and is always quiet.
func (x Decimal) Pack() rtl.Bus {
	first, top := x.Coefficient.High(DigitBits), x.Exponent.High(2)
	finite := rtl.Cat(rtl.Choose(first.Top(), rtl.Cat(rtl.High, rtl.High, top), rtl.Cat(top, first.Slice(1, 3))), first.Bit(0), x.Exponent.DropHigh(2))
	reserved := rtl.Cat(rtl.Repeat(rtl.High, 4), x.NaN).PadLow(finite.Width())
	declets := rtl.When(x.NaN.Or(x.Infinite.Not()), EncodeDeclets(x.Coefficient.DropHigh(DigitBits)))
	return rtl.Cat(x.Sign, rtl.Choose(x.NaN.Or(x.Infinite), reserved, finite), declets)
}

package datapath

import "github.com/fpusim/fpusim/rtl"

// DigitBits is the width of a digit in binary-coded decimal (BCD).
const DigitBits = 4

func digitAt(value rtl.Bus, place int) rtl.Bus {
	return value.Slice(place*DigitBits, (place+1)*DigitBits)
}

// eachDigit joins what convert makes of each digit, the lowest first.
func eachDigit(value rtl.Bus, convert func(place int, digit rtl.Bus) rtl.Value) (joined rtl.Bus) {
	for place := range value.Width() / DigitBits {
		joined = rtl.Cat(convert(place, digitAt(value, place)), joined)
	}
	return joined
}

// BCD returns an adder of decimal digits. Each pair of digits generates a carry
// if it makes ten or more, and passes one on if it makes nine; add finds all
// the carries from that, so they travel as they do in binary, a digit to a place.
func (add Adder) BCD() Adder {
	return func(a, b rtl.Bus, carryIn rtl.Bit) Sum {
		a.Xor(b) // reports widths that differ, which the slices below would hide
		var generates, atLeastNine rtl.Bus
		units := eachDigit(a, func(place int, digit rtl.Bus) rtl.Value {
			pair := Ripple(digit, digitAt(b, place), rtl.Low)
			s := pair.Value
			ten := pair.Carry.Or(s.Bit(3).And(s.Bit(2).Or(s.Bit(1))))
			generates, atLeastNine = rtl.Cat(ten, generates), rtl.Cat(ten.Or(s.Bit(3).And(s.Bit(0))), atLeastNine)
			// In four bits, less ten is plus six.
			return Ripple(s, rtl.When(ten, rtl.Const(DigitBits, 6)), rtl.Low).Value
		})
		chain := add(atLeastNine, generates, carryIn)
		chain.Value = eachDigit(units, func(place int, d rtl.Bus) rtl.Value {
			carry := chain.Carries.Bit(place)
			toggles := rtl.Cat(d.Bit(0).And(d.Bit(3).Or(d.Bit(2).And(d.Bit(1)))), d.Low(2).All(), d.Bit(0).AndNot(d.Bit(3)), rtl.High)
			return d.Xor(rtl.When(carry, toggles))
		})
		return chain
	}
}

// NinesComplement takes each digit from nine. Adding it and a carry subtracts.
func NinesComplement(value rtl.Bus) rtl.Bus {
	return eachDigit(value, func(_ int, d rtl.Bus) rtl.Value {
		return rtl.Cat(d.High(3).IsZero(), d.Bit(2).Xor(d.Bit(1)), d.Bit(1), d.Bit(0).Not())
	})
}

// Biquinary splits a digit into a five and a rest from 0 to 4.
func Biquinary(digit rtl.Bus) (five rtl.Bit, rest rtl.Bus) {
	five = digit.Bit(3).Or(digit.Bit(2).And(digit.Low(2).Any()))
	// In three bits, less five is plus three.
	return five, Ripple(digit.Low(3), rtl.When(five, rtl.Const(3, 3)), rtl.Low).Value
}

// TimesTwo doubles decimal digits, in the same width. No carry travels:
// each digit's five becomes the next one's lowest bit, which doubling left clear.
func TimesTwo(value rtl.Bus) rtl.Bus {
	return eachDigit(value, func(_ int, digit rtl.Bus) rtl.Value { return rtl.Cat(Biquinary(digit)) }).ShiftLeft(1)
}

// TimesFive multiplies decimal digits by five, in the same width. No carry travels:
// each digit becomes half of the one below it, plus five if it was odd itself.
func TimesFive(value rtl.Bus) rtl.Bus {
	below := value.ShiftLeft(DigitBits)
	return eachDigit(value, func(place int, digit rtl.Bus) rtl.Value {
		return Ripple(digitAt(below, place).ShiftRight(1), rtl.When(digit.Bit(0), rtl.Const(DigitBits, 5)), rtl.Low).Value
	})
}

// NonzeroDigits has a bit for each digit, for [LeadingZeros] to count.
func NonzeroDigits(value rtl.Bus) rtl.Bus {
	return eachDigit(value, func(_ int, digit rtl.Bus) rtl.Value { return digit.Any() })
}

package datapath

import "github.com/fpusim/fpusim/rtl"

// DecimalTree multiplies two BCD numbers into a full-width product, as two rows of BCD.
//
// Each digit of a picks two rows, from b times 1, 4 or 5 and from b times 2 or 4.
// The rows are then recoded with the weights 4, 2, 2, 1. Those sum to nine, so every
// four bits are a digit, and plain full adders take three rows to two with no correction.
func DecimalTree(a, b rtl.Bus) CarrySave {
	b = b.ZeroExtend(a.Width() + b.Width())
	one, two, four, five := to4221(b), to4221(TimesTwo(b)), to4221(TimesTwo(TimesTwo(b))), to4221(TimesFive(b))
	var rows []rtl.Bus
	for place := range a.Width() / DigitBits {
		d := digitAt(a, place)
		odd, high := d.Bit(0), d.High(2).Any()
		first := rtl.Merge(rtl.When(odd.AndNot(high), one), rtl.When(high.AndNot(odd), four), rtl.When(odd.And(high), five))
		second := rtl.Merge(rtl.When(d.Bit(1), two), rtl.When(d.Bit(3), four))
		rows = append(rows, first.ShiftLeft(place*DigitBits), second.ShiftLeft(place*DigitBits))
	}
	for len(rows) > 2 {
		var next []rtl.Bus
		for ; len(rows) >= 3; rows = rows[3:] {
			differ := rows[0].Xor(rows[1])
			carries := rows[0].And(rows[1]).Or(differ.And(rows[2]))
			next = append(next, differ.Xor(rows[2]), to4221(TimesTwo(from4221(carries))))
		}
		rows = append(next, rows...)
	}
	return CarrySave{Sum: from4221(rows[0]), Carry: from4221(rows[1])}
}

func to4221(bcd rtl.Bus) rtl.Bus {
	return eachDigit(bcd, func(_ int, d rtl.Bus) rtl.Value {
		return rtl.Cat(d.Bit(3).Or(d.Bit(2)), d.Bit(3).Or(d.Bit(1)), d.Bit(3), d.Bit(0))
	})
}

func from4221(value rtl.Bus) rtl.Bus {
	return eachDigit(value, func(_ int, d rtl.Bus) rtl.Value {
		twos := d.Bit(2).And(d.Bit(1))
		return rtl.Cat(d.Bit(3).And(twos), d.Bit(3).Xor(twos), d.Bit(2).Xor(d.Bit(1)), d.Bit(0))
	})
}

package decimal

import (
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// normalExponent is the exponent that a number other than zero would have with no leading zeros.
func (u unit) normalExponent(n number) rtl.Bus {
	zeros, _ := datapath.LeadingZeros(datapath.NonzeroDigits(n.Digits))
	return u.Add().Sub(n.Exponent, zeros.ZeroExtend(u.exponentBits)).Value
}

// clamped is the exponent to shift a product or a quotient toward: the preferred
// one, brought into range. Pulled down, it pads the coefficient with zeros; pulled
// up, it makes a subnormal. A result that traps is not brought into range.
func (u unit) clamped(c design.Context, n number, preferred rtl.Bus) rtl.Bus {
	defer u.Enter("clamp")()
	nonzero := n.Digits.Any()
	overflowTraps := rtl.All(c.Trapping.Overflow, nonzero, u.exceeds(u.normalExponent(n)))
	tooLow, tooHigh := preferred.Top().AndNot(c.Trapping.Underflow.And(nonzero)), u.exceeds(preferred).AndNot(overflowTraps)
	return rtl.Choose(tooHigh, u.exponent(u.greatest), rtl.When(tooLow.Not(), preferred))
}

func (u unit) exceeds(exponent rtl.Bus) rtl.Bit { return datapath.Below(exponent, u.greatest+1).Not() }

// rounding is what a justified number's fraction calls for.
type rounding struct {
	Up      rtl.Bit
	Inexact rtl.Bit
	// Underflow is judged before rounding, as IEEE 754 requires of decimal formats.
	Underflow rtl.Bit
}

func (u unit) roundingOf(c design.Context, n number) rounding {
	defer u.Enter("rounder")()
	fraction := n.Digits.Low(roundingBits)
	half, beyondHalf := datapath.Biquinary(fraction.High(digit))
	odd, inexact := n.Digits.Bit(roundingBits), fraction.Any()
	r := rounding{
		Up:      c.Rounding.RoundsUp(n.Sign, odd, half, beyondHalf.Any().Or(fraction.DropHigh(digit).Any())),
		Inexact: inexact,
		// An inexact result keeps a leading zero only at the least exponent.
		Underflow: rtl.Choose(c.Trapping.Underflow, n.Digits.Any().And(u.normalExponent(n).Top()), inexact.And(n.Digits.High(digit).IsZero())),
	}
	u.tellRounding(c.Rounding, n, half, beyondHalf, r.Up)
	return r
}

// result is a rounded number, and what overrides it.
type result struct {
	number
	datapath.Special
	Underflow rtl.Bit
}

// pack encodes a result, and raises all the flags.
func (u unit) pack(c design.Context, r result) design.Outcome {
	defer u.Enter("packer")()
	finite := r.NaN.Or(r.Infinite).Not()
	overflow, underflow := finite.And(u.exceeds(r.Exponent)), finite.And(r.Underflow)
	saturates := overflow.AndNot(c.Trapping.Overflow)
	stopsAtLargest := saturates.AndNot(c.Rounding.RoundsUp(r.Sign, rtl.High, rtl.High, rtl.High))

	// A trapped result's exponent moves three quarters of the range toward its middle.
	wrap := 3 * (u.greatest + 1) / 4
	offset := rtl.Merge(rtl.When(overflow.And(c.Trapping.Overflow), u.exponent(-wrap)), rtl.When(underflow.And(c.Trapping.Underflow), u.exponent(wrap)))
	exponent := rtl.Choose(saturates, u.exponent(u.greatest), u.Add()(r.Exponent, offset, rtl.Low).Value)

	word := datapath.Decimal{
		Sign: r.Sign, Exponent: exponent.Low(u.format.ExponentBits()),
		Coefficient: rtl.Choose(saturates, datapath.NinesComplement(rtl.Zeros(u.p*digit)), r.Digits.High(u.p*digit)),
		Infinite:    r.Infinite.Or(saturates.AndNot(stopsAtLargest)), NaN: r.NaN,
	}.Pack()
	packed := datapath.Rounded{Bits: word, Flags: datapath.Flags{
		Invalid: r.Invalid, DivideByZero: r.DivideByZero,
		Overflow: overflow, Underflow: underflow, Inexact: saturates.Or(finite.And(r.Inexact)),
	}}
	c.Telling(u.Module, slices.Concat(additions, scalings), func() { u.tellPacking(c, r, packed, stopsAtLargest, wrap) })
	return c.Deliver(packed)
}

package datapath_test

import (
	"math"
	"testing"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// e3m2 has normal numbers from 1/4 to 14.
var e3m2 = format.IEEE{ExponentBits: 3, FractionBits: 2}

// toWhole rounds to an integer in each mode.
var toWhole = []func(float64) float64{math.RoundToEven, math.Trunc, math.Floor, math.Ceil, math.Round}

func magnitudeOf(word int) float64 {
	v := e3m2.Value(format.Word{uint64(word)})
	return map[format.Class]float64{
		format.Finite: math.Ldexp(float64(v.Coefficient.Int64()), int(v.Exponent)), format.Infinite: math.Inf(1), format.QuietNaN: -1,
	}[v.Class]
}

func flagIf(raised bool, flags format.Flags) int { return bit(raised) * int(flags) }

func TestUnpack(t *testing.T) {
	t.Parallel()
	forEveryInput(t, []int{e3m2.Width()}, func(in []rtl.Bus) []rtl.Value {
		x := datapath.Unpack(e3m2, in[0])
		return []rtl.Value{x.Sign, x.Exponent, x.Significand, x.Zero, x.Subnormal, x.Infinite, x.NaN, x.Signaling}
	}, equalTo(func(in []int) []int {
		magnitude := in[0] & 31
		return []int{in[0] >> 5, max(magnitude>>2, 1), 4*bit(magnitude > 3) + magnitude&3,
			bit(magnitude == 0), bit(magnitude > 0 && magnitude < 4), bit(magnitude == 28), bit(magnitude > 28), bit(magnitude == 29)}
	}))
}

// roundedE3M2 is the magnitude that IEEE 754 asks for, or -1 for NaN, and the flags.
func roundedE3M2(x float64, mode format.Rounding, tininess format.Tininess, trapUnder, trapOver bool) (magnitude float64, flags int) {
	inSteps := func(step float64) float64 { return math.Abs(toWhole[mode](x/step) * step) }
	exact := math.Abs(x)
	_, exponent := math.Frexp(x)
	unbounded := inSteps(math.Ldexp(1, exponent-e3m2.Precision()))
	tiny := exact != 0 && exact < 0.25 && (tininess == format.BeforeRounding || unbounded < 0.25)
	wrapped := func(by float64, flag format.Flags) (float64, int) {
		flags := int(flag) | flagIf(unbounded != exact, format.Inexact)
		if unbounded*by < 0.25 || unbounded*by > 14 {
			return -1, flags
		}
		return unbounded * by, flags
	}
	switch {
	case unbounded > 14 && trapOver:
		return wrapped(1.0/64, format.Overflow)
	case tiny && trapUnder:
		return wrapped(64, format.Underflow)
	case unbounded > 14 && toWhole[mode](math.Copysign(0.75, x)) == 0:
		return 14, int(format.Overflow | format.Inexact)
	case unbounded > 14:
		return math.Inf(1), int(format.Overflow | format.Inexact)
	case exact < 0.25:
		magnitude = inSteps(1.0 / 16)
		return magnitude, flagIf(magnitude != exact, format.Inexact) | flagIf(tiny && magnitude != exact, format.Underflow)
	}
	return unbounded, flagIf(unbounded != exact, format.Inexact)
}

func TestRounder(t *testing.T) {
	t.Parallel()
	for _, tininess := range []format.Tininess{format.AfterRounding, format.BeforeRounding} {
		forEveryInput(t, []int{1, 5, 7, 3, 1, 1}, func(in []rtl.Bus) []rtl.Value {
			rounded := datapath.Rounder{
				Format: e3m2, Tininess: tininess, Add: datapath.Sklansky, Mode: datapath.Mode{Code: in[3]},
				Traps: datapath.Flags{Underflow: in[4].Top(), Overflow: in[5].Top()},
			}.Round(datapath.Unrounded{Sign: in[0].Top(), Exponent: in[1], Significand: in[2]})
			return []rtl.Value{rounded.Bits, rounded.Flags.Bus()}
		}, func(in, out []int) bool {
			exponent, normal, trapUnder := signed(in[1], 5), in[2] >= 64, in[4] == 1
			allowed := in[2] == 0 || normal && (exponent >= 1 || trapUnder) || exponent == 1 && !trapUnder
			if !allowed || in[3] >= len(toWhole) {
				return true
			}
			x := math.Copysign(math.Ldexp(float64(in[2]), exponent-e3m2.Bias()-6), float64(-in[0]))
			magnitude, flags := roundedE3M2(x, format.Rounding(in[3]), tininess, trapUnder, in[5] == 1)
			return magnitudeOf(out[0]) == magnitude && out[1] == flags && out[0]>>5 == in[0]&bit(magnitude >= 0)
		})
	}
}

func TestSpecialResultsOverrideTheDigits(t *testing.T) {
	t.Parallel()
	forEveryInput(t, []int{5, 6, 3, 1, 2}, func(in []rtl.Bus) []rtl.Value {
		special := datapath.Special{NaN: in[3].Top(), Infinite: rtl.High, Invalid: in[4].Bit(1), DivideByZero: in[4].Bit(0)}
		rounded := datapath.Rounder{Format: e3m2, Add: datapath.Ripple, Mode: datapath.Mode{Code: in[2]}}.
			Round(datapath.Unrounded{Sign: rtl.High, Exponent: in[0], Significand: in[1], Special: special})
		return []rtl.Value{rounded.Bits, rounded.Flags.Bus()}
	}, equalTo(func(in []int) []int { return []int{[]int{0b1_111_00, 0b0_111_10}[in[3]], in[4] << 3} }))
}

func TestRoundToInteger(t *testing.T) {
	t.Parallel()
	for to, limits := range map[format.Integer][2]float64{{Bits: 3, Signed: true}: {-4, 3}, {Bits: 3}: {0, 7}, {Bits: 4}: {0, 15}} {
		forEveryInput(t, []int{1, 6, 3, 1, 1}, func(in []rtl.Bus) []rtl.Value {
			rounded := datapath.RoundToInteger(datapath.Ripple, datapath.Mode{Code: in[2]}, datapath.FixedPoint{
				Sign: in[0].Top(), Whole: in[1].DropLow(2), Guard: in[1].Bit(1), Sticky: in[1].Bit(0), Huge: in[3].Top(), NaN: in[4].Top(),
			}, to)
			return []rtl.Value{rounded.Bits, rounded.Flags.Bus()}
		}, func(in, out []int) bool {
			if in[2] >= len(toWhole) {
				return true
			}
			x := float64((1-2*in[0])*(in[1]+1000*in[3]))/4 + float64(1e6*in[4])
			whole := toWhole[in[2]](x)
			limited := min(max(whole, limits[0]), limits[1])
			return out[0] == int(limited)&mask(to.Bits) &&
				out[1] == flagIf(limited != whole, format.Invalid)|flagIf(limited == whole && whole != x, format.Inexact)
		})
	}
}

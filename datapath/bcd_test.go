package datapath_test

import (
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// bcd returns the last digits of a number, four bits to each.
func bcd(number, digits int) int {
	text := fmt.Sprintf("%0*d", digits, number)
	coded, _ := strconv.ParseInt(text[len(text)-digits:], 16, 0)
	return int(coded)
}

// onDecimals is the check that the outputs are a model's wherever the inputs are decimal digits.
func onDecimals(model func(in []int) []int) func(in, out []int) bool {
	return func(in, out []int) bool {
		numbers := make([]int, len(in))
		for i, coded := range in {
			var err error
			if numbers[i], err = strconv.Atoi(strconv.FormatInt(int64(coded), 16)); err != nil {
				return true
			}
		}
		return slices.Equal(out, model(numbers))
	}
}

func TestEveryAdderAddsDecimalDigits(t *testing.T) {
	t.Parallel()
	for _, add := range adders {
		forEveryInput(t, []int{8, 8, 1}, func(in []rtl.Bus) []rtl.Value {
			sum := add.BCD()(in[0], in[1], in[2].Top())
			return []rtl.Value{rtl.Cat(sum.Carry, sum.Value)}
		}, onDecimals(func(in []int) []int { return []int{bcd(in[0]+in[1]+in[2], 3)} }))
	}
}

func TestDecimalComplementsAndMultiples(t *testing.T) {
	t.Parallel()
	forEveryInput(t, []int{12}, func(in []rtl.Bus) []rtl.Value {
		x := in[0]
		return []rtl.Value{datapath.NinesComplement(x), datapath.TimesTwo(x), datapath.TimesFive(x), datapath.NonzeroDigits(x)}
	}, onDecimals(func(in []int) []int {
		x := in[0]
		return []int{bcd(999-x, 3), bcd(2*x, 3), bcd(5*x, 3), bit(x >= 100)<<2 | bit(x/10%10 > 0)<<1 | bit(x%10 > 0)}
	}))
}

func TestEveryDecletDecodesAndEncodes(t *testing.T) {
	t.Parallel()
	f := format.Decimal32
	forEveryInput(t, []int{10}, func(in []rtl.Bus) []rtl.Value {
		digits := datapath.DecodeDeclets(in[0])
		return []rtl.Value{digits, datapath.EncodeDeclets(digits)}
	}, equalTo(func(in []int) []int {
		v := f.Value(format.Word{uint64(in[0])})
		return []int{bcd(int(v.Coefficient.Int64()), 3), int(f.Word(v)[0])}
	}))
}

func TestEveryDecimalHeadUnpacksAndPacks(t *testing.T) {
	t.Parallel()
	const declets, decletBits = 0xffe56, 20 // 999456, the first of them not canonical
	f := format.Decimal32
	forEveryInput(t, []int{f.Width() - decletBits}, func(in []rtl.Bus) []rtl.Value {
		x := datapath.UnpackDecimal(f, rtl.Cat(in[0], rtl.Const(decletBits, declets)))
		finite := x.NaN.Or(x.Infinite).Not()
		return []rtl.Value{x.Pack(), x.Signaling, rtl.When(finite, x.Exponent), rtl.When(x.Infinite.Not(), x.Coefficient)}
	}, equalTo(func(in []int) []int {
		v := f.Value(format.Word{uint64(in[0]<<decletBits | declets)})
		signaling := v.Class == format.SignalingNaN
		if signaling {
			v.Class = format.QuietNaN
		}
		biased := bit(v.Class == format.Finite) * (int(v.Exponent) + f.Bias())
		return []int{int(f.Word(v)[0]), bit(signaling), biased, bcd(int(v.Coefficient.Int64()), f.Precision())}
	}))
}

func TestDecimalTreeMultiplies(t *testing.T) {
	t.Parallel()
	for _, widths := range [][]int{{4, 12}, {8, 8}, {12, 4}} {
		forEveryInput(t, widths, func(in []rtl.Bus) []rtl.Value {
			return []rtl.Value{datapath.DecimalTree(in[0], in[1]).Resolve(adders["ripple"].BCD())}
		}, onDecimals(func(in []int) []int { return []int{bcd(in[0]*in[1], 4)} }))
	}
}

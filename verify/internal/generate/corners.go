package generate

import (
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
)

// Corners lists a format's special and boundary values, for an operation of so many operands. The more there are, the fewer it lists.
func Corners(f format.Format, operands int) (words []format.Word) {
	var all []Wide
	switch f := f.(type) {
	case format.IEEE:
		all = binaryCorners(f, operands)
	case format.Integer:
		all = integerCorners(f)
	case format.Scale:
		for _, bits := range []uint64{0, 1, 126, 127, 128, 254, 255} {
			all = append(all, Wide{w0: bits})
		}
	default:
		all = spelledCorners(f)
	}
	for _, x := range all {
		if word := x.and(Ones(f.Width())).Word(); !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	return words
}

func binaryCorners(f format.IEEE, operands int) (all []Wide) {
	special, one := 1<<f.ExponentBits-1, f.Bias()
	none, last, half, ones := Wide{}, Ones(1), Wide{}.withBit(f.FractionBits-1), Ones(f.FractionBits)
	add := func(exponent int, fractions ...Wide) {
		for _, fraction := range fractions {
			magnitude := fraction.or(Wide{w0: uint64(min(max(exponent, 0), special))}.left(f.FractionBits))
			all = append(all, magnitude, magnitude.withBit(f.Width()-1))
		}
	}
	add(0, none, last, ones)
	add(1, none)
	add(one-1, ones)
	add(one, none, last)
	add(special-1, ones)
	add(special, none, half, last)
	if f.Specials != format.AsIEEE { // the largest numbers, and perhaps a NaN
		add(special, ones, ones.Xor(last))
	}
	if operands > 2 {
		return all
	}
	add(0, half)
	add(1, last, ones)
	add(one-f.Precision(), none, last) // half a unit in the last place of 1
	add(one-1, none)
	add(one, half, ones)
	add(one+1, none, half)
	add(special-1-f.Precision(), none) // the same of the largest number
	add(special-1, none)
	add(special, ones)
	if operands > 1 {
		return all
	}
	// Where integers and the other formats end.
	exponents := []int{f.FractionBits - 1, f.FractionBits, 30, 31, 32, 62, 63, 64}
	for _, to := range []format.IEEE{format.Binary16, format.BFloat16, format.Binary32, format.Binary64} {
		tiniest := to.MinExponent() - to.FractionBits
		exponents = append(exponents, tiniest-1, tiniest, to.MinExponent()-1, to.MinExponent(), to.MaxExponent(), to.MaxExponent()+1)
	}
	for _, exponent := range exponents {
		add(one+exponent, none, last, ones)
	}
	return all
}

// integerCorners are the powers of two and their neighbours, with either sign.
func integerCorners(f format.Integer) (all []Wide) {
	for power := range f.Bits {
		for step := -1; step <= 1; step++ {
			x := Wide{}.withBit(power).plus(step)
			all = append(all, x, x.Xor(Ones(f.Bits)).plus(1))
		}
	}
	return all
}

// spelledCorners has those that the format can read of some numbers, rounded either way.
func spelledCorners(f format.Format) []Wide {
	all := []Wide{{}}
	for _, text := range []string{
		"0", "1e-999999999", "0.1", "0.5", "0.99999999999999999999999999999999999999999", "1", "1.00000000000000000000000000000000000000001",
		"2", "3", "10", "1e999999999", "inf", "nan", "snan", "OV", "UN",
	} {
		for _, sign := range []string{"", "-"} {
			for _, mode := range []format.Rounding{format.Down, format.Up} {
				if word, err := f.Parse(sign+text, mode); err == nil {
					all = append(all, WideOf(word))
				}
			}
		}
	}
	return all
}

package format

import (
	"fmt"
	"math/big"
)

// Integer is an unsigned or two's complement integer.
type Integer struct {
	Bits   int
	Signed bool
}

// Truth is the result of a comparison: 1 if it holds, else 0.
var Truth = Integer{Bits: 1}

// Name implements [Format].
func (f Integer) Name() string {
	if f.Signed {
		return fmt.Sprintf("i%d", f.Bits)
	}
	return fmt.Sprintf("ui%d", f.Bits)
}

// Width implements [Format].
func (f Integer) Width() int { return f.Bits }

// Fields implements [Format].
func (f Integer) Fields() []Field { return []Field{{Name: "integer", Width: f.Bits}} }

func (Integer) sealed() {}

// Value implements [Format].
func (f Integer) Value(word Word) Value {
	value := Value{Coefficient: lowBits(word.Int(), f.Bits), Radix: 2, Negative: f.Signed && word.Bit(f.Bits-1)}
	if value.Negative {
		value.Coefficient.Sub(powerOfTwo(f.Bits), value.Coefficient)
	}
	return value
}

// Text implements [Format].
func (f Integer) Text(word Word) string {
	value := f.Value(word)
	if value.Negative {
		return "-" + value.Coefficient.String()
	}
	return value.Coefficient.String()
}

// Parse implements [Format]. It takes only whole numbers that are in range.
func (f Integer) Parse(text string, _ Rounding) (Word, error) {
	if word, isBits, err := parseBits(f, text); isBits {
		return word, err
	}
	least, limit := new(big.Int), powerOfTwo(f.Bits)
	if f.Signed {
		least.Neg(limit.Rsh(limit, 1))
	}
	v, err := parseNumber(text)
	if err != nil {
		return Word{}, err
	}
	n := v.whole()
	if n == nil || n.Cmp(least) < 0 || n.Cmp(limit) >= 0 {
		return Word{}, fmt.Errorf("%s is not an %s: give raw bits, or a whole number from %v to %v",
			quote(text), f.Name(), least, limit.Sub(limit, big.NewInt(1)))
	}
	return WordOf(lowBits(n, f.Bits)), nil
}

// whole returns the value as an integer, or nil if it is none or no Word could hold it.
func (v Value) whole() *big.Int {
	switch {
	case v.Class != Finite:
		return nil
	case v.Coefficient.Sign() == 0:
		return new(big.Int)
	case v.topBit() > MaxWidth:
		return nil
	}
	n := v.scaled(0, 0)
	if n.half || n.sticky {
		return nil
	}
	if v.Negative {
		n.whole.Neg(n.whole)
	}
	return n.whole
}

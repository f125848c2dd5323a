// Package numerals is Wehner's print-out and read-in, as sequences of a unit's
// operations. The sequencer keeps what his processor kept outside the
// arithmetic: constants, the count of decimal places, and the digits so far.
package numerals

import (
	"fmt"
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
)

// Operate runs an operation to nearest and returns its result. Once it has
// failed it must return the word of zeros, which ends every loop here.
type Operate func(op format.Op, operands ...format.Word) format.Word

// The operations that each way of converting needs.
var (
	OnTheSpot    = []format.Op{format.Add, format.Sub, format.Neg, format.Le, format.Lt, format.FInt, format.FFrac, format.TimesTen, format.Tenth}
	LongDivision = []format.Op{format.Mul, format.Div, format.Neg, format.Le, format.Lt, format.ToCell, format.IDiv, format.IRem}
)

// Converter turns the words of one unit into numerals and back.
type Converter struct {
	format  format.Wehner
	operate Operate
	// cellLimit is 2^n in decimal, for a mantissa of n bits.
	cellLimit string
	constants map[string]format.Word
}

// Check refuses a format that cannot hold the constants of a conversion.
func Check(f format.Format) error {
	const minMantissaBits, headroom = 12, 8
	w, ok := f.(format.Wehner)
	switch {
	case !ok:
		return fmt.Errorf("only Wehner's formats print and read on the gates, and %s is none; `use digits` prints on any unit", f.Name())
	case w.MantissaBits < minMantissaBits || 1<<(w.ExponentBits-1) < w.MantissaBits+headroom:
		return fmt.Errorf("%s is too narrow to print and read on the gates: that takes a mantissa of n = %d bits or more, and a range up to 2^(n+%d)", f.Name(), minMantissaBits, headroom)
	}
	return nil
}

// New returns the converter of a format that has passed [Check].
func New(f format.Wehner, operate Operate) *Converter {
	limit := new(big.Int).Lsh(big.NewInt(1), uint(f.MantissaBits))
	return &Converter{format: f, operate: operate, cellLimit: limit.String(), constants: map[string]format.Word{}}
}

// constant returns digits * 10^exponent, truncated.
func (c *Converter) constant(digits string, exponent int) format.Word {
	text := fmt.Sprintf("%se%d", digits, exponent)
	word, known := c.constants[text]
	if !known {
		word, _ = c.format.Parse(text, format.TowardZero) // it is well formed
		c.constants[text] = word
	}
	return word
}

func (c *Converter) holds(relation format.Op, a, b format.Word) bool {
	return c.operate(relation, a, b).Bit(0)
}

func (c *Converter) isZero(x format.Word) bool {
	return !c.isOverflow(x) && c.format.Value(x).Coefficient.Sign() == 0
}

func (c *Converter) isOverflow(x format.Word) bool { return c.format.Value(x).Class == format.Infinite }

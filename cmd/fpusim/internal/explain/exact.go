package explain

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

// exactTerms returns numbers whose sum is an operation's exact answer. There
// are none where that is no finite number, or where the operation is not arithmetic.
func exactTerms(s format.Signature, c *format.Case) []number {
	var x []number
	for i, f := range s.Operands {
		v := f.Value(c.Operand(i))
		if v.Class != format.Finite {
			return nil
		}
		x = append(x, numberOf(v))
	}
	switch s.Op {
	case format.Add:
		return x
	case format.Sub:
		return []number{x[0], x[1].negated()}
	case format.Mul, format.IMul:
		return []number{x[0].times(x[1])}
	case format.FMA:
		return []number{x[0].times(x[1]), x[2]}
	case format.FMSub:
		return []number{x[0].times(x[1]), x[2].negated()}
	case format.FNMSub:
		return []number{x[0].times(x[1]).negated(), x[2]}
	case format.FNMAdd:
		return []number{x[0].times(x[1]).negated(), x[2].negated()}
	case format.Dot:
		return dotTerms(s, x)
	case format.TimesTen:
		return []number{x[0].times(whole(10))}
	case format.Tenth:
		return []number{x[0].over(whole(10))}
	case format.Div, format.IDiv:
		if x[1].sign() != 0 {
			return []number{x[0].over(x[1])}
		}
	case format.Rem:
		if x[1].sign() != 0 {
			return []number{remainder(x[0], x[1])}
		}
	case format.Sqrt:
		if x[0].sign() >= 0 {
			return []number{x[0].root()}
		}
	default:
		if converts(s.Op) {
			return x
		}
	}
	return nil
}

func dotTerms(s format.Signature, x []number) []number {
	scale := whole(1)
	if last := len(x) - 1; s.Operands[last] == (format.Scale{}) {
		scale, x = x[last].times(x[last-1]), x[:last-1]
	}
	k := len(x) / 2
	terms := []number{x[2*k]}
	for i := range k {
		terms = append(terms, x[i].times(x[k+i]).times(scale))
	}
	return terms
}

// converts reports whether an operation's result stands for the same number as its operand, as nearly as it can.
func converts(op format.Op) bool {
	if op == format.ToBytes || op == format.FromBytes {
		return false
	}
	return strings.HasPrefix(op.String(), "to_") || strings.HasPrefix(op.String(), "from_") ||
		slices.Contains([]format.Op{format.Round, format.FInt, format.IntFloor, format.IntTrunc, format.IntRound, format.Pack, format.Normalize}, op)
}

// remainder is IEEE 754's, whose quotient is rounded to nearest even.
func remainder(x, y number) number {
	twos := min(x.twos, y.twos)
	a, b := x.inUnitsOf(twos), y.inUnitsOf(twos)
	dividend, divisor := new(big.Int).Mul(a.Num(), b.Denom()), new(big.Int).Mul(b.Num(), a.Denom())
	quotient, rest := new(big.Int).DivMod(dividend, divisor.Abs(divisor), new(big.Int))
	if order := new(big.Int).Lsh(rest, 1).Cmp(divisor); order > 0 || order == 0 && quotient.Bit(0) == 1 {
		rest.Sub(rest, divisor)
	}
	return number{fraction: new(big.Rat).SetFrac(rest, new(big.Int).Mul(a.Denom(), b.Denom())), twos: twos}
}

// grid is where a format's numbers lie: each has so many digits, and the last of them no exponent below least.
type grid struct {
	radix, digits int
	least         int64
}

func gridOf(f format.Format) grid {
	switch f := f.(type) {
	case format.Enhanced:
		return gridOf(f.Plain)
	case format.Extended:
		return gridOf(f.Hidden())
	case format.IEEE:
		return grid{2, f.Precision(), int64(f.MinExponent() - f.FractionBits)}
	case format.Decimal:
		least, _ := f.Exponents()
		return grid{10, f.Precision(), int64(least)}
	case format.Wehner:
		return grid{2, f.MantissaBits, f.Value(format.Word{1}).Exponent}
	case format.Jones:
		return grid{2, jonesPlaces, f.Value(format.Word{1<<63 | 1}).Exponent}
	}
	return grid{2, f.Width(), 0}
}

// lastPlace returns the exponent of an ulp of the result's format, at the exact answer.
func lastPlace(s format.Signature, exact number) int64 {
	g := gridOf(s.Result)
	if s.Op == format.Round || s.Op == format.FInt {
		g.least = 0
	}
	if exact.sign() == 0 {
		return g.least
	}
	return max(min(exact.top(g.radix), s.Result.Range().MaxExponent)+1-int64(g.digits), g.least)
}

// decimalOf writes a number with more digits than a format tells apart.
func decimalOf(x number, f format.Format) string {
	const extraDigits = 5
	g := gridOf(f)
	if g.radix == 2 {
		g.digits = g.digits*3/10 + 1
	}
	return x.text(wholeDigits, g.digits+extraDigits)
}

// accuracy is how far a result lies from the exact answer.
type accuracy struct {
	// exact is empty if there is no such answer, and ulps is nil if the result cannot be measured against it.
	exact, says string
	ulps        *number
}

func accuracyOf(s format.Signature, c *format.Case, outcome format.Outcome) accuracy {
	terms := exactTerms(s, c)
	if terms == nil {
		return accuracy{}
	}
	exact, result := sum(terms...), s.Result.Value(outcome.Result)
	a := accuracy{exact: decimalOf(exact, s.Result)}
	switch {
	case outcome.NoResult || result.Class != format.Finite:
		a.says = fmt.Sprintf("The exact answer is %s, but the result is no finite number, so the error has no size.", a.exact)
		return a
	case outcome.Flags&c.Traps&(format.Overflow|format.Underflow) != 0:
		a.says = fmt.Sprintf("The exact answer is %s, but the trap hands over a scaled result, which is not to be compared with it.", a.exact)
		return a
	}
	radix, place := gridOf(s.Result).radix, lastPlace(s, exact)
	a.ulps = new(sum(append(terms, numberOf(result).negated())...).negated().over(power(radix, place)))
	if a.ulps.sign() == 0 {
		a.says = fmt.Sprintf("The exact answer is %s, and so is the result: the error is 0 ulp.", a.exact)
		return a
	}
	const shortPlaces, ulpDigits = 10, 4
	ulp := fmt.Sprintf("%d^%d", radix, place)
	if max(place, -place) <= shortPlaces {
		ulp += " = " + power(radix, place).text(wholeDigits, wholeDigits)
	}
	a.says = fmt.Sprintf("The exact answer is %s and the result is %s, where an ulp (a unit in the last place) is %s: the error is %s ulp.",
		a.exact, decimalOf(numberOf(result), s.Result), ulp, a.ulps.text(2*ulpDigits, ulpDigits))
	return a
}

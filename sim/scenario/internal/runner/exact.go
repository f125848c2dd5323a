package runner

import (
	"errors"
	"math/big"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/scenario/internal/syntax"
	"github.com/fpusim/fpusim/sim/scenario/internal/wide"
)

const (
	// RoutineBits is the precision that libraries work to for an exact answer.
	// Their constants are written to more digits than that.
	RoutineBits = 320
	// noiseBits are the low bits of a host number that rounding may have touched.
	noiseBits = 128
)

// ideal is the machine that computes on the host, with no limit of range and
// hardly any of precision. It shares no arithmetic with the gates.
type ideal struct{ registers []wide.Number }

// errNoExactAnswer ends a run that would branch on what only bits can tell.
var errNoExactAnswer = errors.New("no exact answer")

func (m *ideal) number(v Value) wide.Number {
	if v.inRegister {
		return m.registers[v.register]
	}
	return v.meant()
}

func (m *ideal) operate(op *format.Signature, s settings, to Register, operands []Value, outcome *format.Outcome) error {
	x := make([]wide.Number, len(operands))
	for i, v := range operands {
		x[i] = m.number(v)
	}
	result := exactResult(op, s.Mode, x)
	if m.registers[to] = result; outcome != nil {
		*outcome = format.Outcome{Result: Truth(result != nil && result.Sign() != 0)}
	}
	return nil
}

func (m *ideal) move(to Register, from Value) error {
	m.registers[to] = m.number(from)
	return nil
}

func (m *ideal) read(v Value) (Reading, error) {
	got := Reading{Format: v.Format, Number: m.number(v)}
	if v.Format == format.Truth {
		if got.Number == nil {
			return got, errNoExactAnswer
		}
		got.Word = Truth(got.Number.Sign() != 0)
	}
	return got, nil
}

func (*ideal) status(bool) (Status, error) { return Status{}, nil }

func (*ideal) catchUp() error { return nil }

func (*ideal) label(*syntax.Line) {}

func exactResult(op *format.Signature, mode format.Rounding, x []wide.Number) (result wide.Number) {
	name, to := op.Op.String(), op.Result
	compute := ExactOperations[name]
	_, toInteger := to.(format.Integer)
	switch comparison, _, _ := strings.Cut(name, "_"); {
	case to == format.Truth && exactComparisons[comparison] != nil:
		return wide.New().SetUint64(Truth(x[0] != nil && x[1] != nil && exactComparisons[comparison](settled(x[0], x[1]).Sign()))[0])
	case compute != nil:
	case op.Op == format.Dot && len(x) > 0:
		compute = dot(op.Operands[len(x)-1] == format.Scale{})
	case strings.HasPrefix(name, "to_") && toInteger:
		compute = ExactOperations["round"]
	case strings.HasPrefix(name, "to_"), strings.HasPrefix(name, "from_"):
		return x[0]
	default:
		return nil
	}
	for _, operand := range x {
		if operand == nil {
			return nil
		}
	}
	// math/big panics where IEEE 754 gives a NaN.
	defer func() {
		if cause := recover(); cause != nil {
			if _, isNaN := cause.(big.ErrNaN); !isNaN {
				panic(cause)
			}
		}
	}()
	return compute(x, mode)
}

var exactComparisons = map[string]func(order int) bool{
	"eq": func(order int) bool { return order == 0 },
	"lt": func(order int) bool { return order < 0 },
	"le": func(order int) bool { return order <= 0 },
}

// ExactOperations holds, by name, the operations that mean something for real numbers.
var ExactOperations = map[string]func(x []wide.Number, mode format.Rounding) wide.Number{
	"add":  func(x []wide.Number, _ format.Rounding) wide.Number { return cleanSum(x[0], x[1]) },
	"sub":  func(x []wide.Number, _ format.Rounding) wide.Number { return cleanSum(x[0], negated(x[1])) },
	"mul":  func(x []wide.Number, _ format.Rounding) wide.Number { return wide.New().Mul(x[0], x[1]) },
	"div":  func(x []wide.Number, _ format.Rounding) wide.Number { return wide.New().Quo(x[0], x[1]) },
	"sqrt": func(x []wide.Number, _ format.Rounding) wide.Number { return wide.New().Sqrt(x[0]) },
	"fma":  fused(1, 1), "fmsub": fused(1, -1), "fnmsub": fused(-1, 1), "fnmadd": fused(-1, -1),
	"rem": func(x []wide.Number, _ format.Rounding) wide.Number {
		quotient := wide.New().Quo(x[0], x[1])
		switch {
		case quotient.IsInf() || wide.Magnitude(quotient) > wide.Bits/2:
			return nil
		case x[1].IsInf():
			return x[0]
		}
		return cleanSum(x[0], negated(wide.New().Mul(integral(quotient, format.NearestEven), x[1])))
	},
	"round": func(x []wide.Number, mode format.Rounding) wide.Number { return integral(x[0], mode) },
	"fint":  func(x []wide.Number, _ format.Rounding) wide.Number { return integral(x[0], format.TowardZero) },
	"ffrac": func(x []wide.Number, _ format.Rounding) wide.Number {
		return cleanSum(x[0], negated(integral(x[0], format.TowardZero)))
	},
	"neg":      func(x []wide.Number, _ format.Rounding) wide.Number { return negated(x[0]) },
	"abs":      func(x []wide.Number, _ format.Rounding) wide.Number { return wide.WithSign(x[0], false) },
	"copysign": func(x []wide.Number, _ format.Rounding) wide.Number { return wide.WithSign(x[0], x[1].Signbit()) },
	"min":      least, "min_num": least, "minimum": least,
	"max": greatest, "max_num": greatest, "maximum": greatest,
	"min_mag": func(x []wide.Number, _ format.Rounding) wide.Number {
		return choose(x, compareMagnitudes(x[0], x[1]) <= 0)
	},
	"max_mag": func(x []wide.Number, _ format.Rounding) wide.Number {
		return choose(x, compareMagnitudes(x[0], x[1]) >= 0)
	},
}

// fused returns a multiply-add with a sign for the product, and one for the addend.
func fused(product, addend int) func([]wide.Number, format.Rounding) wide.Number {
	signed := func(x wide.Number, sign int) wide.Number { return wide.WithSign(x, x.Signbit() != (sign < 0)) }
	return func(x []wide.Number, _ format.Rounding) wide.Number {
		return cleanSum(signed(wide.New().Mul(x[0], x[1]), product), signed(x[2], addend))
	}
}

// dot returns c plus the products of a0.. and b0.., which the last two operands may scale.
func dot(scaled bool) func([]wide.Number, format.Rounding) wide.Number {
	return func(x []wide.Number, _ format.Rounding) wide.Number {
		scale := wide.New().SetInt64(1)
		if last := len(x) - 1; scaled {
			scale, x = scale.Mul(x[last-1], x[last]), x[:last-1]
		}
		terms := len(x) / 2
		total := x[2*terms]
		for i := range terms {
			product := wide.New().Mul(x[i], x[terms+i])
			total = cleanSum(total, product.Mul(product, scale))
		}
		return total
	}
}

func least(x []wide.Number, _ format.Rounding) wide.Number { return choose(x, x[0].Cmp(x[1]) <= 0) }

func greatest(x []wide.Number, _ format.Rounding) wide.Number { return choose(x, x[0].Cmp(x[1]) >= 0) }

func negated(x wide.Number) wide.Number { return wide.New().Neg(x) }

func choose(x []wide.Number, first bool) wide.Number {
	if first {
		return x[0]
	}
	return x[1]
}

func compareMagnitudes(a, b wide.Number) int {
	if order := wide.WithSign(a, false).Cmp(wide.WithSign(b, false)); order != 0 {
		return order
	}
	return a.Cmp(b)
}

// cleanSum gives zero where all but the noise cancels, so that 0.1 + 0.2 - 0.3 is exactly nothing.
func cleanSum(a, b wide.Number) wide.Number {
	total := wide.Sum(a, b)
	if total != nil && total.Sign() != 0 && !total.IsInf() && a.Sign() != 0 && wide.Magnitude(a)-wide.Magnitude(total) > wide.Bits-noiseBits {
		return wide.New()
	}
	return total
}

// settled returns a number with the sign of a - b, or zero if they differ only by noise.
func settled(a, b wide.Number) wide.Number {
	if a.Cmp(b) == 0 {
		return wide.New()
	}
	return cleanSum(a, negated(b))
}

var bigModes = map[format.Rounding]big.RoundingMode{
	format.NearestEven: big.ToNearestEven, format.NearestAway: big.ToNearestAway,
	format.TowardZero: big.ToZero, format.Down: big.ToNegativeInf, format.Up: big.ToPositiveInf, format.Odd: big.ToZero,
}

// integral rounds to a whole number, once the noise is gone. Stochastic rounding has no one answer.
func integral(x wide.Number, mode format.Rounding) wide.Number {
	if x.IsInt() || x.IsInf() {
		return x
	}
	clean := new(big.Float).SetPrec(wide.Bits - noiseBits).Set(x)
	// An even number with more places than x has pushes the fraction off the end.
	places := max(wide.Magnitude(clean), 0) + 2
	offset := wide.WithSign(wide.New().SetMantExp(wide.New().SetInt64(1), int(places)), x.Signbit())
	shifted := new(big.Float).SetPrec(uint(places) + 1).SetMode(bigModes[mode]).Set(wide.Sum(clean, offset))
	whole := wide.WithSign(wide.Difference(shifted, offset), false)
	switch isEven := wide.New().SetMantExp(whole, -1).IsInt(); {
	case clean.IsInt():
	case mode == format.Stochastic:
		return nil
	case mode == format.Odd && isEven:
		whole = wide.Sum(whole, big.NewFloat(1))
	}
	return wide.WithSign(whole, x.Signbit())
}

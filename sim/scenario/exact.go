package scenario

import (
	"context"
	"errors"
	"math/big"
	"strings"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
)

const (
	// routineBits is the precision that libraries work to for an exact answer.
	// Their constants are written to more digits than that.
	routineBits = 320
	// noiseBits are the low bits of a host number that rounding may have touched.
	noiseBits = 128
)

// findExact runs the scenario again on the host, and pairs what it prints with
// what the gates printed. That run may take other branches and longer loops,
// or fail; the values that it never reaches are left without an answer.
func (s *Scenario) findExact(ctx context.Context, spec control.Spec, printed *transcript, steps int64) error {
	p, err := compile(s, spec, true)
	if err != nil || len(printed.result.Values) == 0 {
		return err
	}
	const slack, stretch = 100_000, 100
	m := &ideal{own: spec.Format(), registers: make([]number, p.registers.Count)}
	r := p.newRunner(ctx, m, &transcript{exactFor: printed, print: func(string) error { return nil }}, slack+stretch*steps)
	r.exact = true
	p.main(r)
	return ctx.Err()
}

// ideal is the machine that computes on the host, with no limit of range and
// hardly any of precision. It shares no arithmetic with the gates.
type ideal struct {
	own       format.Format
	registers []number
}

// errNoExactAnswer ends a run that would branch on what only bits can tell.
var errNoExactAnswer = errors.New("no exact answer")

func (m *ideal) number(v value) number {
	if v.inRegister {
		return m.registers[v.register]
	}
	return v.meant()
}

func (m *ideal) operate(op format.Op, s settings, to register, operands [3]value, _ bool) (format.Outcome, error) {
	var x [3]number
	for i := range op.Arity() {
		x[i] = m.number(operands[i])
	}
	result := exactResult(op, op.Result(m.own), s.mode, x)
	m.registers[to] = result
	return format.Outcome{Result: truth(result != nil && result.Sign() != 0)}, nil
}

func (m *ideal) move(to register, from value) error {
	m.registers[to] = m.number(from)
	return nil
}

func (m *ideal) read(v value) (reading, error) {
	got := reading{format: v.format, number: m.number(v)}
	if v.format == format.Truth {
		if got.number == nil {
			return got, errNoExactAnswer
		}
		got.word = truth(got.number.Sign() != 0)
	}
	return got, nil
}

func (*ideal) status(bool) (status, error) { return status{}, nil }

func (*ideal) label(string) {}

func exactResult(op format.Op, to format.Format, mode format.Rounding, x [3]number) (result number) {
	name := op.String()
	compute := exactOperations[name]
	_, toInteger := to.(format.Integer)
	switch comparison, _, _ := strings.Cut(name, "_"); {
	case to == format.Truth && exactComparisons[comparison] != nil:
		return newNumber().SetUint64(truth(x[0] != nil && x[1] != nil && exactComparisons[comparison](settled(x[0], x[1]).Sign()))[0])
	case compute != nil:
	case strings.HasPrefix(name, "to_") && toInteger:
		compute = exactOperations["round"]
	case strings.HasPrefix(name, "to_"), strings.HasPrefix(name, "from_"):
		return x[0]
	default:
		return nil
	}
	for _, operand := range x[:op.Arity()] {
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

// exactOperations holds, by name, the operations that mean something for real numbers.
var exactOperations = map[string]func(x [3]number, mode format.Rounding) number{
	"add":  func(x [3]number, _ format.Rounding) number { return cleanSum(x[0], x[1]) },
	"sub":  func(x [3]number, _ format.Rounding) number { return cleanSum(x[0], negated(x[1])) },
	"mul":  func(x [3]number, _ format.Rounding) number { return newNumber().Mul(x[0], x[1]) },
	"div":  func(x [3]number, _ format.Rounding) number { return newNumber().Quo(x[0], x[1]) },
	"sqrt": func(x [3]number, _ format.Rounding) number { return newNumber().Sqrt(x[0]) },
	"fma":  func(x [3]number, _ format.Rounding) number { return cleanSum(newNumber().Mul(x[0], x[1]), x[2]) },
	"rem": func(x [3]number, _ format.Rounding) number {
		quotient := newNumber().Quo(x[0], x[1])
		switch {
		case quotient.IsInf() || magnitude(quotient) > hostBits/2:
			return nil
		case x[1].IsInf():
			return x[0]
		}
		return cleanSum(x[0], negated(newNumber().Mul(integral(quotient, format.NearestEven), x[1])))
	},
	"round": func(x [3]number, mode format.Rounding) number { return integral(x[0], mode) },
	"fint":  func(x [3]number, _ format.Rounding) number { return integral(x[0], format.TowardZero) },
	"ffrac": func(x [3]number, _ format.Rounding) number {
		return cleanSum(x[0], negated(integral(x[0], format.TowardZero)))
	},
	"neg":      func(x [3]number, _ format.Rounding) number { return negated(x[0]) },
	"abs":      func(x [3]number, _ format.Rounding) number { return withSign(x[0], false) },
	"copysign": func(x [3]number, _ format.Rounding) number { return withSign(x[0], x[1].Signbit()) },
	"min":      func(x [3]number, _ format.Rounding) number { return choose(x, x[0].Cmp(x[1]) <= 0) },
	"max":      func(x [3]number, _ format.Rounding) number { return choose(x, x[0].Cmp(x[1]) >= 0) },
	"min_mag":  func(x [3]number, _ format.Rounding) number { return choose(x, compareMagnitudes(x[0], x[1]) <= 0) },
	"max_mag":  func(x [3]number, _ format.Rounding) number { return choose(x, compareMagnitudes(x[0], x[1]) >= 0) },
}

func negated(x number) number { return newNumber().Neg(x) }

func choose(x [3]number, first bool) number {
	if first {
		return x[0]
	}
	return x[1]
}

func compareMagnitudes(a, b number) int {
	if order := withSign(a, false).Cmp(withSign(b, false)); order != 0 {
		return order
	}
	return a.Cmp(b)
}

// cleanSum gives zero where all but the noise cancels, so that 0.1 + 0.2 - 0.3 is exactly nothing.
func cleanSum(a, b number) number {
	total := sum(a, b)
	if total != nil && total.Sign() != 0 && !total.IsInf() && a.Sign() != 0 && magnitude(a)-magnitude(total) > hostBits-noiseBits {
		return newNumber()
	}
	return total
}

// settled returns a number with the sign of a - b, or zero if they differ only by noise.
func settled(a, b number) number {
	if a.Cmp(b) == 0 {
		return newNumber()
	}
	return cleanSum(a, negated(b))
}

var bigModes = map[format.Rounding]big.RoundingMode{
	format.NearestEven: big.ToNearestEven, format.NearestAway: big.ToNearestAway,
	format.TowardZero: big.ToZero, format.Down: big.ToNegativeInf, format.Up: big.ToPositiveInf,
}

// integral rounds to a whole number, once the noise is gone.
func integral(x number, mode format.Rounding) number {
	if x.IsInt() || x.IsInf() {
		return x
	}
	clean := new(big.Float).SetPrec(hostBits - noiseBits).Set(x)
	// An even number with more places than x has pushes the fraction off the end.
	places := max(magnitude(clean), 0) + 2
	offset := withSign(newNumber().SetMantExp(newNumber().SetInt64(1), int(places)), x.Signbit())
	shifted := new(big.Float).SetPrec(uint(places) + 1).SetMode(bigModes[mode]).Set(sum(clean, offset))
	return withSign(difference(shifted, offset), x.Signbit())
}

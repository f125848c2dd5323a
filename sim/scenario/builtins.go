package scenario

import (
	"math/big"
	"sort"

	"github.com/fpusim/fpusim/datapath/format"
)

// valueBuiltin is a name that gives a value and is no operation of the unit.
// One with no arguments needs no brackets.
type valueBuiltin struct {
	arity int
	// compile may use the registers from free upward.
	compile func(c *compiler, call *node, free int) expression
}

var valueBuiltins = map[string]valueBuiltin{}

// counter is the format of counts of cycles.
var counter = format.Integer{Bits: 64}

func init() {
	truthOf := func(holds func(c *compiler, call *node) bool) func(*compiler, *node, int) expression {
		return func(c *compiler, call *node, _ int) expression {
			word := truth(holds(c, call))
			return hostExpression(format.Truth, func(*runner) format.Word { return word })
		}
	}
	count := func(of func(status) int64) func(*compiler, *node, int) expression {
		return func(*compiler, *node, int) expression {
			return hostExpression(counter, func(r *runner) format.Word { return format.Word{uint64(of(r.status(false)))} })
		}
	}
	valueBuiltins["true"] = valueBuiltin{compile: truthOf(func(*compiler, *node) bool { return true })}
	valueBuiltins["false"] = valueBuiltin{compile: truthOf(func(*compiler, *node) bool { return false })}
	valueBuiltins["has"] = valueBuiltin{arity: 1, compile: truthOf((*compiler).hasNamed)}
	valueBuiltins["cycles"] = valueBuiltin{compile: count(func(s status) int64 { return s.Cycles })}
	valueBuiltins["latency"] = valueBuiltin{compile: count(func(s status) int64 { return s.Latency })}
	valueBuiltins["epsilon"] = valueBuiltin{compile: func(c *compiler, call *node, _ int) expression {
		radix, digits := c.precision()
		return numberExpression(call, power(radix, 1-digits))
	}}
	valueBuiltins["radix"] = valueBuiltin{compile: func(c *compiler, call *node, _ int) expression {
		radix, _ := c.precision()
		return numberExpression(call, power(radix, 1))
	}}
}

// idealized reports whether a library is being compiled for the exact answer.
// It then sees a unit that has every operation and a great many digits.
func (c *compiler) idealized() bool { return c.exact && c.file.isLibrary }

func (c *compiler) has(op format.Op) bool {
	if c.idealized() {
		return exactOperations[op.String()] != nil
	}
	return c.spec.Has(op)
}

// hasNamed answers has(OPERATION).
func (c *compiler) hasNamed(call *node) bool {
	name := call.arguments[0]
	if name.kind != nameNode {
		c.fail(name.at, "has takes the name of an operation, as in has(sqrt)")
		return false
	}
	op, err := format.ParseOp(name.text)
	return err == nil && c.has(op)
}

func (c *compiler) precision() (radix, digits int) {
	if c.idealized() {
		return 2, routineBits
	}
	if c.digits == 0 {
		c.radix, c.digits = precisionOf(c.own)
	}
	return c.radix, c.digits
}

// precisionOf finds the digits of any format, by the least step from 1 that it can hold.
func precisionOf(f format.Format) (radix, digits int) {
	holds := func(x *big.Rat) (format.Value, bool) {
		word, err := f.Parse(decimalText(x), format.NearestEven)
		v := f.Value(word)
		got, ok := rational(v)
		return v, err == nil && ok && got.Cmp(x) == 0
	}
	one := big.NewRat(1, 1)
	v, _ := holds(one)
	radix = max(v.Radix, 2)
	return radix, sort.Search(f.Width(), func(places int) bool {
		_, ok := holds(new(big.Rat).Add(one, power(radix, -places)))
		return places > 0 && !ok
	})
}

func numberExpression(call *node, x *big.Rat) expression {
	return literalExpression(&literal{token: token{text: decimalText(x), at: call.at}})
}

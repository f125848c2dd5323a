package scenario

import (
	"maps"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

// expression is a compiled expression.
type expression struct {
	// evaluate returns the value. If it must compute one it does so in the
	// register into, which it writes only after reading all else.
	evaluate func(r *runner, into register) value
	// inPlace is set if it computes nothing.
	inPlace bool
	// literal is set if it is one.
	literal *literal
	// hostFormat is set for a value that the host makes.
	hostFormat format.Format
}

func literalExpression(l *literal) expression {
	return expression{inPlace: true, literal: l, evaluate: func(*runner, register) value { return value{literal: l} }}
}

// hostExpression is a value that the host makes.
func hostExpression(f format.Format, word func(r *runner) format.Word) expression {
	return expression{hostFormat: f, evaluate: func(r *runner, _ register) value { return constant(f, word(r)) }}
}

// operands compiles expressions whose values are needed together. Registers
// from free upward are theirs to use.
func (c *compiler) operands(nodes []*node, free int) []operand {
	list := make([]operand, len(nodes))
	for i, n := range nodes {
		list[i] = operand{c.expression(n, free), free}
		if !list[i].inPlace {
			free++
			c.reserve(free, n.at)
		}
	}
	return list
}

// operand is an expression with a scratch register of its own.
type operand struct {
	expression
	scratch int
}

func (o operand) value(r *runner) value { return o.evaluate(r, r.base+register(o.scratch)) }

// operand compiles the one expression of a statement.
func (c *compiler) operand(n *node) operand { return c.operands([]*node{n}, c.scratch())[0] }

var operators = map[string]format.Op{"+": format.Add, "-": format.Sub, "*": format.Mul, "/": format.Div}

// expression compiles a node, which may use the registers from free upward.
func (c *compiler) expression(n *node, free int) expression {
	if c.err != nil {
		return expression{}
	}
	switch n.kind {
	case numberNode:
		return literalExpression(&literal{token: n.token})
	case textNode:
		c.fail(n.at, "text is no number; only print, write, expect and fail take it")
		return expression{}
	case nameNode:
		if slot, ok := c.variables[n.text]; ok {
			return c.variable(n, slot)
		}
		return c.call(n, free)
	case callNode:
		return c.call(n, free)
	case arithmeticNode:
		if len(n.arguments) == 1 {
			return c.negative(n, free)
		}
		return c.operation(operators[n.text], n, c.operands(n.arguments, free))
	default:
		holds := c.condition(n, free)
		return hostExpression(format.Truth, func(r *runner) format.Word { return truth(holds(r)) })
	}
}

func (c *compiler) variable(n *node, slot int) expression {
	const unset = "%s has no value yet"
	if !c.assigned[slot] {
		c.fail(n.at, unset, n.text)
	}
	return expression{inPlace: true, evaluate: func(r *runner, _ register) value {
		v := r.held(r.base + register(slot))
		if v.format == nil {
			r.fail(n.at, unset, n.text)
		}
		return v
	}}
}

// negative makes a minus part of a literal, so that it is rounded with its sign, and else an operation.
func (c *compiler) negative(n *node, free int) expression {
	inner := c.operands(n.arguments, free)
	if l := inner[0].literal; l != nil && !l.isRawBits() && !strings.HasPrefix(l.text, "-") {
		signed := &literal{token: l.token}
		signed.text = "-" + l.text
		return literalExpression(signed)
	}
	return c.operation(format.Neg, n, inner)
}

func (c *compiler) operation(op format.Op, n *node, operands []operand) expression {
	c.need(op, n.at)
	for _, o := range operands {
		c.checkLiteral(o.expression, op.Operand(c.own))
	}
	return expression{evaluate: func(r *runner, into register) value {
		var values [3]value
		for i, o := range operands {
			values[i] = o.value(r)
		}
		return r.operate(op, n.at, into, values[:len(operands)]...)
	}}
}

// checkLiteral refuses a bad literal before anything runs.
func (c *compiler) checkLiteral(e expression, f format.Format) {
	if e.literal != nil {
		_, err := e.literal.parse(f, format.NearestEven)
		c.check(e.literal.at, err)
	}
}

// word compiles a name that is nobody's, and so may be a number such as inf.
func (c *compiler) word(n *node) expression {
	l := &literal{token: n.token}
	if _, err := l.parse(c.own, format.NearestEven); err != nil {
		choices := "none is set here"
		if len(c.variables) > 0 {
			choices = "those here are " + strings.Join(slices.Sorted(maps.Keys(c.variables)), ", ")
		}
		c.fail(n.at, "%v is no %s number and no variable; %s%s", n.token, c.own.Name(), choices, libraryHint(n))
	}
	return literalExpression(l)
}

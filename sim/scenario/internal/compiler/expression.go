package compiler

import (
	"maps"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/scenario/internal/runner"
	"github.com/fpusim/fpusim/sim/scenario/internal/syntax"
)

// expression is a compiled expression.
type expression struct {
	// evaluate returns the value. If it must compute one it does so in the
	// register into, which it writes only after reading all else.
	evaluate func(r *runner.Runner, into runner.Register) runner.Value
	// inPlace is set if it computes nothing.
	inPlace bool
	// literal is set if it is one.
	literal *syntax.Literal
	// hostFormat is set for a value that the host makes.
	hostFormat format.Format
}

func literalExpression(l *syntax.Literal) expression {
	return expression{inPlace: true, literal: l, evaluate: func(*runner.Runner, runner.Register) runner.Value { return runner.Value{Literal: l} }}
}

// hostExpression is a value that the host makes.
func hostExpression(f format.Format, word func(r *runner.Runner) format.Word) expression {
	return expression{hostFormat: f, evaluate: func(r *runner.Runner, _ runner.Register) runner.Value { return runner.Constant(f, word(r)) }}
}

// operands compiles expressions whose values are needed together. Registers
// from free upward are theirs to use.
func (c *compiler) operands(nodes []*syntax.Node, free int) []operand {
	list := make([]operand, len(nodes))
	for i, n := range nodes {
		list[i] = operand{c.expression(n, free), free}
		if !list[i].inPlace {
			free++
			c.reserve(free, n.At)
		}
	}
	return list
}

// operand is an expression with a scratch register of its own.
type operand struct {
	expression
	scratch int
}

func (o *operand) value(r *runner.Runner) runner.Value {
	return o.evaluate(r, r.Base+runner.Register(o.scratch))
}

// operand compiles the one expression of a statement.
func (c *compiler) operand(n *syntax.Node) operand {
	return c.operands([]*syntax.Node{n}, c.scratch())[0]
}

var operators = map[string]format.Op{"+": format.Add, "-": format.Sub, "*": format.Mul, "/": format.Div}

// expression compiles a node, which may use the registers from free upward.
func (c *compiler) expression(n *syntax.Node, free int) expression {
	if c.Err != nil {
		return expression{}
	}
	switch n.Kind {
	case syntax.NumberNode:
		return literalExpression(&syntax.Literal{Token: n.Token})
	case syntax.TextNode:
		c.Fail(n.At, "text is no number; only print, write, expect and fail take it")
		return expression{}
	case syntax.NameNode:
		if slot, ok := c.Variables[n.Text]; ok {
			return c.variable(n, slot)
		}
		return c.call(n, free)
	case syntax.CallNode:
		return c.call(n, free)
	case syntax.ArithmeticNode:
		if len(n.Arguments) == 1 {
			return c.negative(n, free)
		}
		return c.operation(operators[n.Text], n, c.operands(n.Arguments, free))
	default:
		holds := c.condition(n, free)
		return hostExpression(format.Truth, func(r *runner.Runner) format.Word { return runner.Truth(holds(r)) })
	}
}

func (c *compiler) variable(n *syntax.Node, slot int) expression {
	const unset = "%s has no value yet"
	if !c.assigned[slot] {
		c.Fail(n.At, unset, n.Text)
	}
	return expression{inPlace: true, evaluate: func(r *runner.Runner, _ runner.Register) runner.Value {
		v := r.Held(r.Base + runner.Register(slot))
		if v.Format == nil {
			r.Fail(n.At, unset, n.Text)
		}
		return v
	}}
}

// negative makes a minus part of a literal, so that it is rounded with its sign, and else an operation.
func (c *compiler) negative(n *syntax.Node, free int) expression {
	inner := c.operands(n.Arguments, free)
	if l := inner[0].literal; l != nil && !l.IsRawBits() && !strings.HasPrefix(l.Text, "-") {
		signed := &syntax.Literal{Token: l.Token}
		signed.Text = "-" + l.Text
		return literalExpression(signed)
	}
	return c.operation(format.Neg, n, inner)
}

func (c *compiler) operation(op format.Op, n *syntax.Node, operands []operand) expression {
	c.need(op, n.At)
	formats := c.Unit.Signature(op).Operands
	if !c.takes(n, len(formats)) {
		return expression{}
	}
	for i, o := range operands {
		c.checkLiteral(o.expression, formats[i])
	}
	return expression{evaluate: func(r *runner.Runner, into runner.Register) runner.Value {
		base := len(r.Operands)
		for i := range operands {
			v := operands[i].value(r)
			r.Operands = append(r.Operands, v)
		}
		values := r.Operands[base:]
		r.Operands = r.Operands[:base]
		return r.Operate(op, n.At, into, values)
	}}
}

// checkLiteral refuses a bad literal before anything runs.
func (c *compiler) checkLiteral(e expression, f format.Format) {
	if e.literal != nil {
		_, err := e.literal.Parse(f, format.NearestEven)
		c.Check(e.literal.At, err)
	}
}

// word compiles a name that is nobody's, and so may be a number such as inf.
func (c *compiler) word(n *syntax.Node) expression {
	l := &syntax.Literal{Token: n.Token}
	_, err := l.Parse(c.own, format.NearestEven)
	if err != nil {
		_, err = l.Parse(c.accumulator(), format.NearestEven)
	}
	if err != nil {
		choices := "none is set here"
		if len(c.Variables) > 0 {
			choices = "those here are " + strings.Join(slices.Sorted(maps.Keys(c.Variables)), ", ")
		}
		c.Fail(n.At, "%v is no %s number and no variable; %s%s", n.Token, c.own.Name(), choices, libraryHint(n))
	}
	return literalExpression(l)
}

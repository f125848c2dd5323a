package compiler

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/scenario/internal/runner"
	"github.com/fpusim/fpusim/sim/scenario/internal/syntax"
)

// A variable takes a literal in the unit's own format, which for a dot product is that of the elements. These give it the others.
func init() {
	valueBuiltins["accumulator"] = valueBuiltin{arity: 1, compile: func(c *compiler, call *syntax.Node, free int) expression {
		if c.Unit.Dot.Terms == 0 {
			return c.literalIn(c.own, call, free)
		}
		return c.literalIn(c.Unit.Dot.Accumulator, call, free)
	}}
	valueBuiltins["scale"] = valueBuiltin{arity: 1, compile: func(c *compiler, call *syntax.Node, free int) expression {
		return c.literalIn(format.Scale{}, call, free)
	}}
}

func (c *compiler) literalIn(f format.Format, call *syntax.Node, free int) expression {
	argument := call.Arguments[0]
	inner := literalExpression(&syntax.Literal{Token: argument.Token})
	// A name such as inf may be a number of that format, though it is none of the unit's own.
	if _, isVariable := c.Variables[argument.Text]; argument.Kind != syntax.NameNode || isVariable {
		inner = c.expression(argument, free)
	}
	if inner.literal == nil {
		c.Fail(call.At, "%s takes a literal, and reads it as %s; it converts nothing", call.Text, f.Name())
		return expression{}
	}
	c.checkLiteral(inner, f)
	return expression{inPlace: true, hostFormat: f, evaluate: func(r *runner.Runner, _ runner.Register) runner.Value {
		return r.Typed(runner.Value{Literal: inner.literal}, f, r.Mode)
	}}
}

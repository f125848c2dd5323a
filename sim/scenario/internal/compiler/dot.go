package compiler

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/scenario/internal/runner"
	"github.com/fpusim/fpusim/sim/scenario/internal/syntax"
)

// A variable takes a literal in the unit's own format, which for a dot product is that of the elements. These give it the others.
func init() {
	valueBuiltins["accumulator"] = valueBuiltin{arity: 1, compile: func(c *compiler, call *syntax.Node, free int) expression {
		return c.literalIn(c.accumulator(), call, free)
	}}
	valueBuiltins["scale"] = valueBuiltin{arity: 1, compile: func(c *compiler, call *syntax.Node, free int) expression {
		return c.literalIn(format.Scale{}, call, free)
	}}
}

// accumulator returns the format of a dot product's sum, which on any other unit is its own.
func (c *compiler) accumulator() format.Format {
	if c.Unit.Dot.Terms == 0 {
		return c.own
	}
	return c.Unit.Dot.Accumulator
}

func (c *compiler) literalIn(f format.Format, call *syntax.Node, free int) expression {
	inner := c.expression(call.Arguments[0], free)
	if inner.literal == nil {
		c.Fail(call.At, "%s takes a literal, and reads it as %s; it converts nothing", call.Text, f.Name())
		return expression{}
	}
	c.checkLiteral(inner, f)
	return expression{inPlace: true, hostFormat: f, evaluate: func(r *runner.Runner, _ runner.Register) runner.Value {
		return r.Typed(runner.Value{Literal: inner.literal}, f, r.Mode)
	}}
}

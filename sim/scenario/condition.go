package scenario

import "github.com/fpusim/fpusim/datapath/format"

// condition is a compiled test. The host waits for its answer.
type condition func(r *runner) bool

// relation is how the unit makes a comparison.
type relation struct {
	op                format.Op
	swapped, inverted bool
}

var relations = map[string]relation{
	"==": {op: format.Eq}, "!=": {op: format.Eq, inverted: true},
	"<": {op: format.Lt}, ">": {op: format.Lt, swapped: true},
	"<=": {op: format.Le}, ">=": {op: format.Le, swapped: true},
}

func (c *compiler) condition(n *node, free int) condition {
	switch {
	case n.kind == comparisonNode:
		return c.comparison(n, free)
	case n.kind != logicNode:
		o := c.operands([]*node{n}, free)[0]
		return func(r *runner) bool {
			got := r.read(o.value(r))
			if got.format != format.Truth {
				r.fail(n.at, "this is a number, not true or false; compare it with another")
			}
			return got.word == truth(true)
		}
	case n.is("not"):
		inner := c.condition(n.arguments[0], free)
		return func(r *runner) bool { return !inner(r) }
	}
	left, right := c.condition(n.arguments[0], free), c.condition(n.arguments[1], free)
	if n.is("and") {
		return func(r *runner) bool { return left(r) && right(r) }
	}
	return func(r *runner) bool { return left(r) || right(r) }
}

// comparison has the unit compare numbers of its format. The host compares
// the others, such as integers, for which the unit has no operation.
func (c *compiler) comparison(n *node, free int) condition {
	rel, operands := relations[n.text], c.operands(n.arguments, free)
	c.reserve(free+1, n.at)
	c.registers.ReadPorts = max(c.registers.ReadPorts, rel.op.Arity())
	return func(r *runner) bool {
		a, b := operands[0].value(r), operands[1].value(r)
		if f := r.commonFormat(a, b); f != r.own {
			return rel.holds(r.read(r.typed(a, f, r.mode)).number, r.read(r.typed(b, f, r.mode)).number)
		}
		if rel.swapped {
			a, b = b, a
		}
		return r.test(rel.op, n.at, r.base+register(free), a, b) != rel.inverted
	}
}

// holds makes the comparison on the host.
func (rel relation) holds(a, b number) bool {
	if rel.swapped {
		a, b = b, a
	}
	return ordered(rel.op, a, b) != rel.inverted
}

// commonFormat returns the format that a literal takes beside another value.
func (r *runner) commonFormat(a, b value) format.Format {
	for _, v := range [...]value{a, b} {
		if v.format != nil && v.format != r.own {
			return v.format
		}
	}
	return r.own
}

func truth(holds bool) format.Word {
	if holds {
		return format.Word{1}
	}
	return format.Word{}
}

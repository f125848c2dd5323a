package scenario

import (
	"math/big"
	"strings"
)

// item is an expression that is to be shown, and how it was written.
type item struct {
	*node
	source string
}

// text is a compiled item.
type text func(r *runner) string

// textBuiltin is a name that gives text. One with no arguments needs no brackets.
type textBuiltin struct {
	arity   int
	compile func(c *compiler, call *node) text
}

var textBuiltins = map[string]textBuiltin{}

const (
	digits    = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	maxPlaces = 10_000
)

func init() {
	statements["print"] = func(p *parser) statement { return parseOutput(p, true) }
	statements["write"] = func(p *parser) statement { return parseOutput(p, false) }

	textBuiltins["flags"] = textBuiltin{compile: func(*compiler, *node) text {
		return func(r *runner) string { return r.status(false).Flags.String() }
	}}
	textBuiltins["output"] = textBuiltin{compile: func(*compiler, *node) text {
		return func(r *runner) string { return r.lastLine }
	}}
	textBuiltins["bits"] = textBuiltin{arity: 1, compile: func(c *compiler, call *node) text {
		o := c.operand(call.arguments[0])
		return func(r *runner) string { return r.read(o.value(r)).bits() }
	}}
	textBuiltins["digit"] = textBuiltin{arity: 1, compile: func(c *compiler, call *node) text {
		digit := c.count(call.arguments[0], int64(len(digits)-1), c.scratch())
		return func(r *runner) string { return string(digits[digit(r)]) }
	}}
	textBuiltins["exact"] = textBuiltin{arity: 1, compile: func(c *compiler, call *node) text {
		o := c.operand(call.arguments[0])
		return func(r *runner) string { return plainText(r.read(o.value(r)), decimalText) }
	}}
	textBuiltins["fixed"] = textBuiltin{arity: 2, compile: func(c *compiler, call *node) text {
		o, places := c.operand(call.arguments[0]), c.count(call.arguments[1], maxPlaces, c.scratch())
		return func(r *runner) string {
			got, places := r.read(o.value(r)), int(places(r))
			return plainText(got, func(x *big.Rat) string { return x.FloatString(places) })
		}
	}}
}

// plainText writes a number with no exponent, if it is finite and not too long for that.
func plainText(got reading, write func(*big.Rat) string) string {
	if x, ok := rational(got.format.Value(got.word)); ok {
		return write(x)
	}
	return got.String()
}

// parseOutput reads the items of print, which parts them with spaces and ends
// the line, or of write, which does neither.
func parseOutput(p *parser, isPrint bool) statement {
	at, separator := p.last.at, ""
	items := p.items()
	if isPrint {
		separator = " "
	}
	return func(c *compiler) action {
		joined := c.joined(items, separator, isPrint)
		return do(func(r *runner) {
			if line := joined(r); r.err == nil && r.check(at, r.write(line)) && isPrint {
				r.check(at, r.endLine())
			}
		})
	}
}

func (p *parser) items() []item {
	var items []item
	for more := p.peek().kind != endOfLine; more; more = !p.refuseCommaInNumber() && p.accept(",") {
		items = append(items, p.item())
	}
	return items
}

func (p *parser) item() item {
	first := p.peek()
	n := p.expression()
	return item{n, p.between(first, p.last)}
}

// joined compiles items into one text. If shown is set, their values count as printed.
func (c *compiler) joined(items []item, separator string, shown bool) text {
	parts := make([]text, len(items))
	for i, it := range items {
		parts[i] = c.text(it, shown)
	}
	return func(r *runner) string {
		texts := make([]string, len(parts))
		for i, part := range parts {
			texts[i] = part(r)
		}
		return strings.Join(texts, separator)
	}
}

func (c *compiler) text(it item, shown bool) text {
	if it.kind == textNode {
		return func(*runner) string { return it.text }
	}
	if b, ok := c.textBuiltin(it.node); ok && c.takes(it.node, b.arity) {
		built := b.compile(c, it.node)
		if c.exact {
			return func(*runner) string { return "" } // these show words, and the exact run has none
		}
		return built
	}
	o := c.operand(it.node)
	c.checkLiteral(o.expression, c.own)
	return func(r *runner) string {
		got := r.read(o.value(r))
		if shown && r.err == nil {
			r.show(it, got)
		}
		return r.printed(got)
	}
}

// textBuiltin returns the built-in that a node names, unless the user has taken the name.
func (c *compiler) textBuiltin(n *node) (textBuiltin, bool) {
	b, ok := textBuiltins[n.folded()]
	_, isVariable := c.variables[n.text]
	return b, ok && (n.kind == callNode || n.kind == nameNode && !isVariable) && c.callee(n) == nil
}

package scenario

import (
	"slices"
	"strings"
)

type nodeKind uint8

const (
	numberNode nodeKind = iota
	textNode
	nameNode
	callNode
	arithmeticNode // + - * /, or - before one argument
	comparisonNode
	logicNode // and, or, not
)

// node is an expression: a token, and what it applies to.
type node struct {
	kind nodeKind
	token
	arguments []*node
	// doubt explains a call that may have more arguments than were meant.
	doubt error
}

var (
	comparisons = []string{"==", "!=", "<", "<=", ">", ">="}
	// reserved lists the only words that cannot be names. It must never grow.
	reserved = []string{"and", "or", "not"}
)

// expression reads, from the loosest binding to the tightest:
// or, and, not, comparisons, + and -, * and /, signs.
func (p *parser) expression() *node {
	return p.chain(logicNode, func() *node { return p.chain(logicNode, p.negation, "and") }, "or")
}

func (p *parser) chain(kind nodeKind, operand func() *node, operators ...string) *node {
	left := operand()
	for slices.ContainsFunc(operators, p.peek().is) {
		operator := p.next()
		left = &node{kind: kind, token: operator, arguments: []*node{left, operand()}}
	}
	return left
}

// deeper reads something that may hold another expression.
func (p *parser) deeper(read func() *node) *node {
	defer func() { p.brackets-- }()
	if p.brackets++; p.brackets > maxNesting {
		p.fail(p.last.at, "the expression is nested more than %d deep", maxNesting)
	}
	return read()
}

func (p *parser) negation() *node {
	if p.accept("not") {
		operator := p.last
		return &node{kind: logicNode, token: operator, arguments: []*node{p.deeper(p.negation)}}
	}
	left := p.sum()
	if !slices.ContainsFunc(comparisons, p.peek().is) {
		return left
	}
	operator := p.next()
	comparison := &node{kind: comparisonNode, token: operator, arguments: []*node{left, p.sum()}}
	if slices.ContainsFunc(comparisons, p.peek().is) {
		p.fail(p.peek().at, "comparisons do not chain; join two with and")
	}
	return comparison
}

func (p *parser) sum() *node {
	return p.chain(arithmeticNode, func() *node { return p.chain(arithmeticNode, p.signed, "*", "/") }, "+", "-")
}

func (p *parser) signed() *node {
	switch {
	case p.accept("+"):
		return p.deeper(p.signed)
	case p.accept("-"):
		operator := p.last
		return &node{kind: arithmeticNode, token: operator, arguments: []*node{p.deeper(p.signed)}}
	}
	return p.primary()
}

func (p *parser) primary() *node {
	switch t := p.peek(); {
	case t.kind == numberToken:
		return &node{kind: numberNode, token: p.next()}
	case t.kind == textToken:
		return &node{kind: textNode, token: p.next()}
	case t.kind == wordToken && !slices.Contains(reserved, t.folded()):
		if p.next(); p.accept("(") {
			return p.deeper(func() *node { return p.call(t) })
		}
		return &node{kind: nameNode, token: t}
	case p.accept("("):
		inner := p.deeper(p.expression)
		p.require(")")
		return inner
	}
	p.unexpected("a number, a name or a bracket")
	return &node{}
}

func (p *parser) call(name token) *node {
	call := &node{kind: callNode, token: name}
	for more := !p.peek().is(")"); more; more = p.accept(",") {
		call.arguments = append(call.arguments, p.expression())
		if call.doubt == nil {
			call.doubt = p.commaInNumber()
		}
	}
	p.require(")")
	return call
}

// newName reads a name that is about to be given to something.
func (p *parser) newName(wanted string) token {
	name := p.word(wanted)
	if slices.Contains(reserved, name.folded()) {
		p.fail(name.at, "%v cannot be a name; nor can any of %s", name, strings.Join(reserved, ", "))
	}
	return name
}

package syntax

import (
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/scenario/internal/numerals"
	"github.com/fpusim/fpusim/sim/scenario/internal/wide"
)

// statements holds, by keyword, the function that reads the rest of a
// statement. One that leaves nothing to run returns nil.
var statements map[string]func(p *parser) Statement

// The table cannot be its own initializer, since blocks lead back to it.
func init() {
	statements = map[string]func(p *parser) Statement{
		"unit": parseUnit, "use": parseUse, "round": parseRound, "traps": parseTraps, "clear": parseClear,
		"if": parseIf, "repeat": parseRepeat, "break": parseBreak, "fail": parseFail,
		"function": parseFunction, "return": parseReturn, "expect": parseExpect, "readout": parseReadout,
		"print": func(p *parser) Statement { return Output{Items: p.items(), IsPrint: true} },
		"write": func(p *parser) Statement { return Output{Items: p.items()} },
	}
}

func parseAssignment(p *parser) Statement {
	name := p.newName("a variable")
	p.require("=")
	value := p.expression()
	return Assignment{Name: name, Slot: p.function.declare(name.Text), Value: value, InMain: p.function == p.file.Main}
}

// parseUnit reads `unit NAME`. The name is judged only if no other unit takes its place.
func parseUnit(p *parser) Statement {
	p.requireTopLevel("unit")
	if p.file.unit != "" {
		p.Fail(p.last.At, "a scenario runs on one unit, and line %d has named it", p.file.unitAt.Line)
	}
	p.file.unit, p.file.unitAt = p.rest("the name of a unit, such as binary32:small")
	p.file.unitAt.Column = 0 // errors count their columns within the name
	return nil
}

// parseUse reads `use NAME, ...`.
func parseUse(p *parser) Statement {
	p.requireTopLevel("use")
	for more := true; more; more = p.accept(",") {
		p.file.Uses = append(p.file.Uses, p.word("the name of a library"))
	}
	return nil
}

// parseRound reads `round MODE`.
func parseRound(p *parser) Statement {
	var modes []string
	for _, mode := range format.AllRoundings() {
		modes = append(modes, mode.String())
	}
	name, at := p.rest("one of " + strings.Join(modes, ", "))
	mode, err := format.ParseRounding(name)
	p.Check(at, err)
	return Round{mode}
}

// parseTraps reads `traps FLAGS`.
func parseTraps(p *parser) Statement {
	enabled, at := p.flags()
	return Traps{enabled, at}
}

func (p *parser) flags() (format.Flags, Position) {
	names, at := p.rest("none, all, or flags such as overflow+inexact")
	flags, err := format.ParseFlags(names)
	p.Check(at, err)
	return flags, at
}

// parseClear reads `clear flags`.
func parseClear(p *parser) Statement {
	p.require("flags")
	return Clear{}
}

// parseIf reads `if CONDITION`, any `else if CONDITION`, and an `else`, to the `end`.
func parseIf(p *parser) Statement {
	var arms []Arm
	for opener, tested := p.last, true; ; tested = p.accept("if") {
		a := Arm{Heading: Line{At: p.last.At, Caption: p.caption}}
		if tested {
			a.Test = p.expression()
		}
		var closer Token
		a.Body, closer = p.nested(opener, tested)
		if arms = append(arms, a); !closer.Is("else") {
			return If{arms}
		}
	}
}

// parseRepeat reads `repeat COUNT [while CONDITION]` and its body.
func parseRepeat(p *parser) Statement {
	opener := p.last
	count := p.sum()
	var test *Node
	if p.accept("while") {
		test = p.expression()
	}
	p.loops++
	lines, _ := p.nested(opener, false)
	p.loops--
	return Repeat{count, test, lines}
}

func parseBreak(p *parser) Statement {
	if p.loops == 0 {
		p.Fail(p.last.At, "break stands outside any repeat")
	}
	return Break{}
}

func parseFail(p *parser) Statement {
	items := p.items()
	if len(items) == 0 {
		p.unexpected("a message in quotes")
	}
	return Fail{items}
}

// parseFunction reads `function NAME(PARAMETER, ...)` and its body.
func parseFunction(p *parser) Statement {
	opener := p.last
	p.requireTopLevel("function")
	fn := &Function{Name: p.newName("the function's name"), Variables: map[string]int{}}
	if earlier := p.file.Functions[fn.Name.Folded()]; earlier != nil {
		p.Fail(fn.Name.At, "%s is already defined on line %d", fn.Name.Text, earlier.Name.At.Line)
	}
	p.require("(")
	for more := !p.peek().Is(")"); more; more = p.accept(",") {
		if name := p.newName("a parameter's name"); fn.declare(name.Text) != fn.Parameters {
			p.Fail(name.At, "two parameters are named %s", name.Text)
		}
		fn.Parameters++
	}
	p.require(")")
	p.file.Functions[fn.Name.Folded()], p.function = fn, fn
	fn.Body, _ = p.nested(opener, false)
	p.function = p.file.Main
	return nil
}

// parseReturn reads `return [EXPRESSION]`.
func parseReturn(p *parser) Statement {
	if p.function == p.file.Main {
		p.Fail(p.last.At, "return stands outside any function")
	}
	if p.peek().kind == endOfLine {
		return Return{}
	}
	return Return{p.expression()}
}

func (p *parser) items() []Item {
	var items []Item
	for more := p.peek().kind != endOfLine; more; more = !p.refuseCommaInNumber() && p.accept(",") {
		items = append(items, p.item())
	}
	return items
}

func (p *parser) item() Item {
	first := p.peek()
	n := p.expression()
	return Item{n, p.between(first, p.last)}
}

func parseExpect(p *parser) Statement {
	first := p.peek()
	e := p.expectation()
	e.Source = p.between(first, p.last)
	return e
}

func (p *parser) expectation() Expect {
	if _, isVariable := p.function.Variables[p.peek().Text]; !isVariable && p.accept("flags") {
		p.accept("==")
		want, _ := p.flags()
		return Expect{Kind: ExpectFlags, Flags: want}
	}
	n := p.expression()
	switch {
	case p.accept("starts"):
		if p.peek().kind != textToken {
			p.unexpected("text in quotes")
		}
		return Expect{Kind: ExpectStart, Subject: n, Start: p.next().Text}
	case n.Kind != ComparisonNode:
		return Expect{Kind: ExpectCondition, Subject: n}
	case n.Arguments[1].Kind == TextNode && (n.Is("==") || n.Is("!=")):
		return Expect{Kind: ExpectText, Subject: n}
	case n.Is("==") && p.accept("within"):
		return Expect{Kind: ExpectNear, Subject: n, Tolerance: p.sum(), InUlps: p.accept("ulps") || p.accept("ulp")}
	}
	return Expect{Kind: ExpectValue, Subject: n}
}

var readoutChoices = map[string]func(*numerals.Form){
	"full":       func(f *numerals.Form) { f.Method = numerals.Full },
	"calculator": func(f *numerals.Form) { f.Method = numerals.Calculator },
	"plain":      func(f *numerals.Form) { f.Notation = numerals.Plain },
	"scientific": func(f *numerals.Form) { f.Notation = numerals.Scientific },
	"point":      func(f *numerals.Form) { f.Comma = false },
	"comma":      func(f *numerals.Form) { f.Comma = true },
}

// parseReadout reads `readout exact`, or `readout CHOICE ...`.
func parseReadout(p *parser) Statement {
	const choices = "exact, or some of full, calculator, base N, plain, scientific, point and comma"
	form := &numerals.Form{}
	if p.accept("exact") {
		return Readout{}
	}
	for more := true; more; more = p.accept(",") || p.peek().kind != endOfLine {
		if choose := readoutChoices[p.peek().Folded()]; choose != nil {
			p.next()
			choose(form)
		} else if p.accept("base") {
			form.Method, form.Base = numerals.ByDivision, p.base()
		} else {
			p.unexpected(choices)
		}
	}
	return Readout{form}
}

func (p *parser) base() int {
	const highest = 36
	base, _ := wide.Whole((&Literal{Token: p.peek()}).Exact(), highest)
	if p.peek().kind != numberToken || base < 2 {
		p.unexpected("a base from 2 to 36")
	}
	p.next()
	return int(base)
}

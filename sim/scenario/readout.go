package scenario

import (
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/scenario/internal/numerals"
)

func init() {
	statements["readout"] = parseReadout
	valueBuiltins["read"] = valueBuiltin{arity: 1, compile: (*compiler).readIn}
}

// readout is how a running scenario turns numbers into text.
type readout struct {
	// form is nil while the host prints.
	form      *numerals.Form
	converter *numerals.Converter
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
func parseReadout(p *parser) statement {
	const choices = "exact, or some of full, calculator, base N, plain, scientific, point and comma"
	at, form := p.last.at, &numerals.Form{}
	if p.accept("exact") {
		return func(*compiler) action { return do(func(r *runner) { r.form = nil }) }
	}
	for more := true; more; more = p.accept(",") || p.peek().kind != endOfLine {
		if choose := readoutChoices[p.peek().folded()]; choose != nil {
			p.next()
			choose(form)
		} else if p.accept("base") {
			form.Method, form.Base = numerals.ByDivision, p.base()
		} else {
			p.unexpected(choices)
		}
	}
	return func(c *compiler) action {
		if c.exact {
			return do(func(*runner) {})
		}
		ops := numerals.OnTheSpot
		if form.Method == numerals.ByDivision {
			ops = numerals.LongDivision
		}
		c.needConverter(ops, at)
		return do(func(r *runner) { r.form = form })
	}
}

func (p *parser) base() int {
	base, _ := wholeNumber((&literal{token: p.peek()}).exact(), int64(len(digits)))
	if p.peek().kind != numberToken || base < 2 {
		p.unexpected("a base from 2 to 36")
	}
	p.next()
	return int(base)
}

func (c *compiler) needConverter(ops []format.Op, at position) {
	c.check(at, numerals.Check(c.own))
	for _, op := range ops {
		c.need(op, at)
	}
	c.converts = true
}

// readIn compiles read(TEXT).
func (c *compiler) readIn(call *node, _ int) expression {
	argument := call.arguments[0]
	_, isBuiltin := c.textBuiltin(argument)
	if argument.kind != textNode && (!isBuiltin || len(argument.arguments) > 0) {
		c.fail(argument.at, `read takes text, as in read("0.1") or read(output)`)
	}
	text := c.text(item{node: argument}, false)
	if c.exact {
		return expression{evaluate: func(r *runner, _ register) value {
			return value{format: r.own, literal: &literal{token: token{text: strings.Replace(text(r), ",", ".", 1)}}}
		}}
	}
	c.needConverter(numerals.OnTheSpot, call.at)
	return hostExpression(c.own, func(r *runner) format.Word {
		word, err := r.numerals().Read(text(r), r.form != nil && r.form.Comma)
		r.check(argument.at, err)
		return word
	})
}

// numerals returns the converter, whose operations go to the unit one at a time.
func (r *runner) numerals() *numerals.Converter {
	if r.converter == nil {
		r.converter = numerals.New(r.own.(format.Wehner), func(op format.Op, words ...format.Word) format.Word {
			operands := make([]value, len(words))
			for i, word := range words {
				operands[i] = constant(op.Operand(r.own), word)
			}
			defer func(mode format.Rounding) { r.mode = mode }(r.mode)
			r.mode = format.NearestEven
			// The compiler has kept the last register for this.
			return r.issue(op, r.line.at, register(len(r.formats)-1), operands, true).Result
		})
	}
	return r.converter
}

// printed returns a value as print shows it.
func (r *runner) printed(got reading) string {
	if r.form == nil || got.format != r.own {
		return got.String()
	}
	return r.numerals().Print(got.word, *r.form)
}

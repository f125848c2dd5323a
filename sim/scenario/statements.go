package scenario

import (
	"errors"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

func init() {
	statements["unit"] = parseUnit
	statements["round"] = parseRound
	statements["traps"] = parseTraps
	statements["clear"] = parseClear
}

// parseAssignment reads `NAME = EXPRESSION`.
func parseAssignment(p *parser) statement {
	name := p.newName("a variable")
	p.require("=")
	n, slot, inMain := p.expression(), p.function.declare(name.text), p.function == p.file.main
	return func(c *compiler) action {
		c.reserve(slot+1, name.at)
		store := c.stored(n, c.scratch())
		c.assigned[slot] = true
		return do(func(r *runner) {
			if store(r, r.base+register(slot)); inMain && errors.Is(r.err, errNoResult) {
				r.err = nil
			}
		})
	}
}

// stored compiles an expression whose value must end up in a given register.
func (c *compiler) stored(n *node, free int) func(r *runner, to register) {
	e := c.expression(n, free)
	c.checkLiteral(e, c.own)
	if e.hostFormat != nil {
		c.hold(e.hostFormat)
	}
	return func(r *runner, to register) { r.move(to, e.evaluate(r, to)) }
}

// parseUnit reads `unit NAME`. The name is judged only if no other unit takes its place.
func parseUnit(p *parser) statement {
	p.requireTopLevel("unit")
	if p.file.unit != "" {
		p.fail(p.last.at, "a scenario runs on one unit, and line %d has named it", p.file.unitAt.line)
	}
	p.file.unit, p.file.unitAt = p.rest("the name of a unit, such as binary32:small")
	p.file.unitAt.column = 0 // errors count their columns within the name
	return nil
}

// parseRound reads `round MODE`.
func parseRound(p *parser) statement {
	var modes []string
	for _, mode := range format.Roundings() {
		modes = append(modes, mode.String())
	}
	name, at := p.rest("one of " + strings.Join(modes, ", "))
	mode, err := format.ParseRounding(name)
	p.check(at, err)
	return func(*compiler) action { return do(func(r *runner) { r.mode = mode }) }
}

// parseTraps reads `traps FLAGS`.
func parseTraps(p *parser) statement {
	enabled, at := p.flags()
	return func(c *compiler) action {
		if enabled != 0 && !c.spec.Traps() {
			c.fail(at, "unit %v has no traps; add traps=on to its name", c.spec)
		}
		return do(func(r *runner) { r.traps = enabled })
	}
}

func (p *parser) flags() (format.Flags, position) {
	names, at := p.rest("none, all, or flags such as overflow+inexact")
	flags, err := format.ParseFlags(names)
	p.check(at, err)
	return flags, at
}

// parseClear reads `clear flags`.
func parseClear(p *parser) statement {
	p.require("flags")
	return func(*compiler) action { return do(func(r *runner) { r.status(true) }) }
}

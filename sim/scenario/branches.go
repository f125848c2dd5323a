package scenario

const maxRepeat = 1_000_000_000

func init() {
	statements["if"] = parseIf
	statements["repeat"] = parseRepeat
	statements["break"] = parseBreak
	statements["fail"] = parseFail
}

// arm is one branch of an if. The last may have no test.
type arm struct {
	heading line
	test    *node
	body    block
}

// parseIf reads `if CONDITION`, any `else if CONDITION`, and an `else`, to the `end`.
func parseIf(p *parser) statement {
	var arms []arm
	for opener, tested := p.last, true; ; tested = p.accept("if") {
		a := arm{heading: line{at: p.last.at, caption: p.caption}}
		if tested {
			a.test = p.expression()
		}
		var closer token
		a.body, closer = p.nested(opener, tested)
		if arms = append(arms, a); !closer.is("else") {
			return func(c *compiler) action { return c.branches(arms) }
		}
	}
}

func (c *compiler) branches(arms []arm) action {
	type branch struct {
		heading *line
		holds   condition
		body    action
	}
	var branches []branch
	for i, a := range arms {
		holds, known := c.knownCondition(a.test)
		if known && !holds {
			continue
		}
		b := branch{heading: &arms[i].heading}
		if !known {
			b.holds = c.condition(a.test, c.scratch())
		}
		b.body = c.block(a.body)
		if branches = append(branches, b); known {
			break
		}
	}
	return func(r *runner) flow {
		for _, b := range branches {
			if r.enter(b.heading); (b.holds == nil || b.holds(r)) && r.err == nil {
				return b.body(r)
			}
		}
		return proceed
	}
}

// knownCondition decides tests of has() before the run, so that a branch for
// another unit may use operations that this one lacks.
func (c *compiler) knownCondition(n *node) (holds, known bool) {
	switch {
	case n == nil:
		return true, true
	case n.kind == callNode && n.is("has") && c.callee(n) == nil:
		return c.takes(n, 1) && c.hasNamed(n), true
	case n.kind != logicNode:
		return false, false
	}
	holds, known = c.knownCondition(n.arguments[0])
	switch {
	case n.is("not"):
		return !holds, known
	case known && holds == n.is("and"):
		return c.knownCondition(n.arguments[1])
	}
	return holds, known
}

// parseRepeat reads `repeat COUNT [while CONDITION]` and its body.
func parseRepeat(p *parser) statement {
	opener := p.last
	count := p.sum()
	var test *node
	if p.accept("while") {
		test = p.expression()
	}
	p.loops++
	lines, _ := p.nested(opener, false)
	p.loops--
	return func(c *compiler) action {
		times := c.count(count, maxRepeat, c.scratch())
		holds := condition(func(*runner) bool { return true })
		if test != nil {
			holds = c.condition(test, c.scratch())
		}
		body := c.block(lines)
		return func(r *runner) flow {
			heading := r.line
			for range times(r) {
				if r.enter(heading); !holds(r) || !r.step() {
					break
				}
				if next := body(r); next == leaveLoop {
					break
				} else if next != proceed {
					return next
				}
			}
			return proceed
		}
	}
}

// count compiles a whole number for the host. A literal never enters the
// unit's format, which might not hold it.
func (c *compiler) count(n *node, limit int64, free int) func(r *runner) int64 {
	const notWhole = "%v is not a whole number from 0 to %d"
	o := c.operands([]*node{n}, free)[0]
	if l := o.literal; l != nil {
		times, ok := wholeNumber(l.exact(), limit)
		if !ok {
			c.fail(n.at, notWhole, l.token, limit)
		}
		return func(*runner) int64 { return times }
	}
	return func(r *runner) int64 {
		got := r.read(o.value(r))
		times, ok := wholeNumber(got.number, limit)
		if !ok {
			r.fail(n.at, notWhole, got, limit)
		}
		return times
	}
}

func parseBreak(p *parser) statement {
	if p.loops == 0 {
		p.fail(p.last.at, "break stands outside any repeat")
	}
	return func(*compiler) action { return func(*runner) flow { return leaveLoop } }
}

// parseFail reads `fail ITEM, ...`, which stops the run with a message.
func parseFail(p *parser) statement {
	at := p.last.at
	items := p.items()
	if len(items) == 0 {
		p.unexpected("a message in quotes")
	}
	return func(c *compiler) action {
		message := c.joined(items, " ", false)
		return do(func(r *runner) { r.fail(at, "%s", message(r)) })
	}
}

package rtl

import "slices"

// condition is what makes an assignment active.
type condition struct {
	holds Bit
	arms  []arm // the branches that enclose it
}

// arm is one of a branch's alternatives, of which at most one is active.
type arm struct {
	branch *choice
	index  int
	// It is taken while test is high and none of unless is.
	test   Bit
	unless []Bit
}

// choice gives a branch its identity and numbers its arms.
type choice struct{ arms int }

func (c *choice) next(test Bit, unless []Bit) arm {
	c.arms++
	return arm{c, c.arms, test, unless}
}

// excludes reports whether two conditions lie in different arms of one branch.
func (c condition) excludes(other condition) bool {
	return slices.ContainsFunc(c.arms, func(a arm) bool {
		return slices.ContainsFunc(other.arms, func(b arm) bool { return a.branch == b.branch && a.index != b.index })
	})
}

func (m *Module) within(a arm, holds Bit, body func()) {
	outer := m.active
	m.active = condition{holds: outer.holds.And(holds), arms: append(slices.Clone(outer.arms), a)}
	body()
	m.active = outer
}

// Branch is an If that may go on with ElseIf and Else.
type Branch struct {
	m       *Module
	choice  *choice
	untaken Bit
	tests   []Bit // of the arms so far
}

// If makes the assignments in body active only while the condition is high.
// The body itself runs once, now, and whatever else it builds is always there.
func (m *Module) If(condition Bit, body func()) Branch {
	return Branch{m: m, choice: new(choice), untaken: High}.ElseIf(condition, body)
}

// ElseIf is an If that is tried only when the earlier conditions are low.
func (b Branch) ElseIf(condition Bit, body func()) Branch {
	b.m.within(b.choice.next(condition, b.tests), b.untaken.And(condition), body)
	b.untaken, b.tests = b.untaken.AndNot(condition), append(slices.Clip(b.tests), condition)
	return b
}

// Else is active when all the earlier conditions are low.
func (b Branch) Else(body func()) { b.m.within(b.choice.next(High, b.tests), b.untaken, body) }

// Cases is a Switch that goes on with Case and Default.
type Cases struct {
	branch   Branch
	selector Bus
	values   []int
}

// Switch branches on the value of a bus.
func (m *Module) Switch(selector Bus) Cases {
	return Cases{branch: Branch{m: m, choice: new(choice), untaken: High}, selector: selector}
}

// Case is active while the selector holds the value.
func (c Cases) Case(value int, body func()) Cases {
	if slices.Contains(c.values, value) {
		c.branch.m.fail("case %d stands twice in one Switch", value)
	}
	matches := c.selector.Is(value)
	c.branch.m.within(c.branch.choice.next(matches, nil), matches, body)
	c.branch.untaken, c.branch.tests = c.branch.untaken.AndNot(matches), append(slices.Clip(c.branch.tests), matches)
	c.values = append(slices.Clone(c.values), value)
	return c
}

// Default is active while no Case is.
func (c Cases) Default(body func()) { c.branch.Else(body) }

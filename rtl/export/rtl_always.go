package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/rtl/internal/word"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// block is an always block: the assignments to some registers or wires, in the branches that the description gave them.
type block struct {
	module  *module
	targets []*word.Node
	resets  bool
	body    []statement
}

// statement is an assignment or, if it has no target, a branch.
type statement struct {
	target       *word.Node
	value        word.Bus
	alternatives []alternative
}

// alternative is taken if no earlier one is, all of high are high, and all of low are low.
type alternative struct {
	high, low word.Bus
	body      []statement
}

type assignment struct {
	word.Assignment
	target *word.Node
}

func (h *hierarchy) formBlocks() {
	for _, node := range h.Nodes {
		if node.Kind != word.Register && node.Kind != word.Wire {
			continue
		}
		m := h.home[node]
		i := slices.IndexFunc(m.blocks, func(b *block) bool { return h.belongs(node, b) })
		if i < 0 {
			i, m.blocks = len(m.blocks), append(m.blocks, &block{module: m, resets: h.resets(node)})
		}
		m.blocks[i].targets = append(m.blocks[i].targets, node)
	}
	for _, m := range h.modules {
		for _, b := range m.blocks {
			var all []assignment
			for _, target := range b.targets {
				for _, a := range target.Assignments {
					all = append(all, assignment{a, target})
				}
			}
			slices.SortStableFunc(all, func(a, b assignment) int { return cmp.Compare(a.Order, b.Order) })
			b.body = statements(all, 0)
		}
	}
}

// belongs keeps a state register to itself, and joins wires only if they are steered alike and none depends on another.
func (h *hierarchy) belongs(node *word.Node, b *block) bool {
	first := b.targets[0]
	if node.Kind != first.Kind || h.resets(node) != b.resets || node.States != nil || first.States != nil {
		return false
	}
	if node.Kind == word.Register {
		return true
	}
	samePath := func(a, b word.Assignment) bool { return slices.EqualFunc(a.Path, b.Path, word.Arm.Same) }
	return slices.EqualFunc(node.Assignments, first.Assignments, samePath) && !h.dependsOn(node, b.targets, map[*word.Node]bool{})
}

func (h *hierarchy) dependsOn(node *word.Node, wires []*word.Node, seen map[*word.Node]bool) bool {
	if node == nil || seen[node] || node.Kind == word.Register {
		return false
	}
	seen[node] = true
	return slices.Contains(wires, node) || slices.ContainsFunc(slices.Concat(node.Reads()...), func(net netlist.Net) bool {
		return h.dependsOn(h.Driver(net).Node, wires, seen)
	})
}

// statements nests assignments whose paths are alike up to a depth.
func statements(all []assignment, depth int) (body []statement) {
	for len(all) > 0 {
		first := all[0]
		if len(first.Path) == depth {
			body, all = append(body, statement{target: first.target, value: first.Value}), all[1:]
			continue
		}
		end := slices.IndexFunc(all, func(a assignment) bool {
			return len(a.Path) == depth || a.Path[depth].Branch != first.Path[depth].Branch
		})
		if end < 0 {
			end = len(all)
		}
		body, all = append(body, branch(slices.Clone(all[:end]), depth)), all[end:]
	}
	return body
}

// branch makes one chain of the arms of a branch. They exclude each other, so their order is free.
func branch(all []assignment, depth int) (chain statement) {
	slices.SortStableFunc(all, func(a, b assignment) int { return cmp.Compare(a.Path[depth].Index, b.Path[depth].Index) })
	knownLow := word.Bus{netlist.Zero}
	for len(all) > 0 {
		arm, end := all[0].Path[depth], 0
		for end < len(all) && all[end].Path[depth].Same(arm) {
			end++
		}
		a := alternative{body: statements(all[:end], depth+1)}
		a.low = slices.DeleteFunc(slices.Clone(arm.Unless), func(net netlist.Net) bool { return slices.Contains(knownLow, net) })
		if arm.Test != netlist.One {
			a.high = word.Bus{arm.Test}
		}
		if len(a.low) == 0 {
			knownLow = append(knownLow, arm.Test)
		}
		chain.alternatives, all = append(chain.alternatives, a), all[end:]
	}
	return chain
}

// flattened joins the last alternative of a chain to a branch that is its whole body: as else if, or as one condition.
func (m *module) flattened(chain []alternative) []alternative {
	last := chain[len(chain)-1]
	if len(last.body) != 1 || last.body[0].target != nil || m.choosesByState(last.body[0]) {
		return chain
	}
	inner := last.body[0].alternatives
	if len(last.high)+len(last.low) > 0 {
		if len(inner) > 1 {
			return chain
		}
		inner = []alternative{{slices.Concat(last.high, inner[0].high), slices.Concat(last.low, inner[0].low), inner[0].body}}
	}
	return m.flattened(slices.Concat(chain[:len(chain)-1], inner))
}

func eachRead(body []statement, read func(word.Bus)) {
	for _, s := range body {
		read(s.value)
		for _, a := range s.alternatives {
			for _, net := range slices.Concat(a.low, a.high) {
				read(word.Bus{net})
			}
			eachRead(a.body, read)
		}
	}
}

func (m *module) always(b *block) string {
	var start []statement
	for _, target := range b.targets {
		value := target.PowerUp
		if target.Kind == word.Wire {
			value = make(word.Bus, len(target.Out))
		}
		if b.resets || target.Kind == word.Wire && len(target.Assignments[0].Path) > 0 {
			start = append(start, statement{target: target, value: value})
		}
	}
	event, body := "@(posedge "+clockPort+")", slices.Concat(start, b.body)
	if b.targets[0].Kind == word.Wire {
		event = "@*"
	} else if b.resets {
		body = []statement{{alternatives: []alternative{{high: word.Bus{m.Reset}, body: start}, {body: b.body}}}}
	}
	return fmt.Sprintf("  always %s begin\n%s  end\n", event, m.statements(2, body))
}

func (m *module) statements(level int, body []statement) string {
	var text strings.Builder
	for _, s := range body {
		switch {
		case s.target != nil:
			text.WriteString(wrapped(level, m.assignment(s)))
		case m.choosesByState(s):
			text.WriteString(m.caseOfStates(level, s))
		default:
			text.WriteString(m.ifChain(level, s))
		}
	}
	return text.String()
}

func (m *module) assignment(s statement) string {
	operator := "<="
	if s.target.Kind == word.Wire {
		operator = "="
	}
	return fmt.Sprintf("%s %s %s;", m.viewOf[s.target].name, operator, m.valueFor(s.target, s.value))
}

// choosesByState reports whether a branch has several arms, each for another state of one machine.
func (m *module) choosesByState(s statement) bool {
	var seen []word.Driver
	for _, a := range s.alternatives {
		if len(a.low) > 0 || len(a.high) == 0 {
			return false
		}
		from := m.Driver(a.high[0])
		if from.Node == nil || from.States == nil || slices.Contains(seen, from) || len(seen) > 0 && seen[0].Node != from.Node {
			return false
		}
		seen = append(seen, from)
	}
	return len(seen) > 1
}

func (m *module) caseOfStates(level int, s statement) string {
	var text strings.Builder
	text.WriteString(wrapped(level, "(* parallel_case *) case (1'b1)"))
	for _, a := range s.alternatives {
		label := m.bus(a.high).text + ": "
		if len(a.body) == 1 && a.body[0].target != nil {
			text.WriteString(wrapped(level+1, label+m.assignment(a.body[0])))
		} else {
			text.WriteString(wrapped(level+1, label+"begin") + m.statements(level+2, a.body) + wrapped(level+1, "end"))
		}
	}
	return text.String() + wrapped(level+1, "default: ;") + wrapped(level, "endcase")
}

func (m *module) ifChain(level int, s statement) string {
	s.alternatives = m.flattened(s.alternatives)
	brief := !slices.ContainsFunc(s.alternatives, func(a alternative) bool { return len(a.body) != 1 || a.body[0].target == nil })
	var text strings.Builder
	opening := ""
	for _, a := range s.alternatives {
		var terms []expression
		for _, net := range a.low {
			terms = append(terms, m.inverse(word.Bus{net}))
		}
		for _, net := range a.high {
			terms = append(terms, m.bus(word.Bus{net}))
		}
		if len(terms) > 0 {
			opening += "if (" + infix("&", terms...).text + ") "
		}
		if brief {
			text.WriteString(wrapped(level, opening+m.assignment(a.body[0])))
			opening = "else "
		} else {
			text.WriteString(wrapped(level, opening+"begin") + m.statements(level+1, a.body))
			opening = "end else "
		}
	}
	if !brief {
		text.WriteString(wrapped(level, "end"))
	}
	return text.String()
}

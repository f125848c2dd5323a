package word

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/internal/logic"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// levels has, for each net, the constant that it always is, or else unknown.
type levels []net

const unknown = logic.Unknown

func not(a net) net    { return logic.EvaluateUnknown(netlist.Not, a, zero, zero) }
func and(a, b net) net { return logic.EvaluateUnknown(netlist.And, a, b, zero) }
func or(a, b net) net  { return logic.EvaluateUnknown(netlist.Or, a, b, zero) }
func xor(a, b net) net { return logic.EvaluateUnknown(netlist.Xor, a, b, zero) }

func mux(selector, high, low net) net { return logic.EvaluateUnknown(netlist.Mux, selector, low, high) }

// constants supposes that every register keeps its power-up value, and simulates until no more are found to change.
func (d *Design) constants() levels {
	l := levels(slices.Repeat([]net{unknown}, d.Nets))
	l[zero], l[one] = zero, one
	var registers, others []*Node
	for _, node := range d.Nodes {
		if node.Kind == Register {
			registers = append(registers, node)
			l.set(node.Out, node.PowerUp)
		} else if node.Kind != Input {
			others = append(others, node)
		}
	}
	for changed := true; changed; {
		for _, node := range others {
			for _, n := range node.Out {
				l[n] = unknown
			}
		}
		for _, node := range others {
			l.set(node.Out, l.evaluate(node))
		}
		changed = false
		for _, node := range registers {
			for _, a := range l.effective(node.Assignments) {
				for i, n := range node.Out {
					if l[n] != unknown && l[n] != l[a.Value[i]] {
						l[n], changed = unknown, true
					}
				}
			}
		}
	}
	return l
}

func (l levels) set(bus, values Bus) {
	for i, n := range bus {
		l[n] = values[i]
	}
}

func (l levels) of(bus Bus) Bus { return mapped(bus, func(n net) net { return l[n] }) }

func (l levels) taken(arm Arm) net {
	taken := l[arm.Test]
	for _, n := range arm.Unless {
		taken = and(taken, not(l[n]))
	}
	return taken
}

// effective leaves out the assignments that are never active, and those that a later one always overrides.
func (l levels) effective(all []Assignment) (kept []Assignment) {
	for _, a := range all {
		if slices.ContainsFunc(a.Path, func(arm Arm) bool { return l.taken(arm) == zero }) {
			continue
		}
		kept = append(slices.DeleteFunc(kept, func(earlier Assignment) bool {
			return !slices.ContainsFunc(a.Path, func(arm Arm) bool { return l.taken(arm) != one && !slices.ContainsFunc(earlier.Path, arm.Same) })
		}), a)
	}
	return kept
}

func (l levels) evaluate(node *Node) Bus {
	out := make(Bus, len(node.Out))
	var in [3]Bus
	for i, bus := range node.In {
		in[i] = l.of(bus)
	}
	a, b := in[0], in[1]
	each := func(bit func(i int) net) {
		for i := range out {
			out[i] = bit(i)
		}
	}
	switch node.Kind {
	case Wire:
		for _, assignment := range l.effective(node.Assignments) {
			active := one
			for _, arm := range assignment.Path {
				active = and(active, l.taken(arm))
			}
			each(func(i int) net { return mux(active, l[assignment.Value[i]], out[i]) })
		}
	case Not:
		each(func(i int) net { return not(a[i]) })
	case And:
		each(func(i int) net { return and(a[i], b[i]) })
	case Or:
		each(func(i int) net { return or(a[i], b[i]) })
	case Xor:
		each(func(i int) net { return xor(a[i], b[i]) })
	case Mux:
		each(func(i int) net { return mux(in[2][0], a[i], b[i]) })
	case Any, All, Equal, Less, LessSigned:
		out[0] = test(node.Kind, a, b)
	case Add:
		return sum(a, b, in[2][0])
	case Subtract:
		return sum(a, mapped(b, not), one)
	case Multiply:
		for i, bit := range b {
			row := slices.Concat(make(Bus, i), mapped(a, func(n net) net { return and(n, bit) }), make(Bus, len(out)))
			out = sum(out, row, zero)
		}
		clear(out[min(len(out), len(significant(a))+len(significant(b))):])
	case ShiftLeft, ShiftRight:
		for level, bit := range b {
			by := moved(node.Kind, a, 1<<min(level, 30))
			each(func(i int) net { return mux(bit, by[i], a[i]) })
			a = slices.Clone(out)
		}
		return a
	default:
		return a
	}
	return out
}

func test(kind Kind, a, b Bus) (result net) {
	if kind == All || kind == Equal {
		result = one
	}
	for i := range a {
		switch {
		case kind == Any:
			result = or(result, a[i])
		case kind == All:
			result = and(result, a[i])
		case kind == Equal:
			result = and(result, not(xor(a[i], b[i])))
		case kind == LessSigned && i == len(a)-1:
			result = majority(a[i], not(b[i]), result)
		default:
			result = majority(not(a[i]), b[i], result)
		}
	}
	return result
}

func majority(a, b, c net) net { return or(and(a, b), and(c, or(a, b))) }

func sum(a, b Bus, carry net) Bus {
	out := make(Bus, len(a))
	for i := range out {
		out[i], carry = xor(xor(a[i], b[i]), carry), majority(a[i], b[i], carry)
	}
	return out
}

// moved shifts a bus by a fixed distance.
func moved(direction Kind, bus Bus, places int) Bus {
	out, places := make(Bus, len(bus)), min(places, len(bus))
	if direction == ShiftLeft {
		copy(out[places:], bus)
	} else {
		copy(out, bus[places:])
	}
	return out
}

package export

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/rtl/internal/word"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// run is a part of a bus: bits of one node in their order, one such bit many times, or a constant, which has no node.
type run struct {
	node              *word.Node
	low, width, times int
	inverted          bool
	constant          word.Bus
}

// runs takes a bus apart, low bits first. It looks through inverters, which are written wherever they are read.
func (h *hierarchy) runs(bus word.Bus) (runs []run) {
	for _, net := range bus {
		from, inverted := h.Driver(net), false
		for ; from.Node != nil && from.Kind == word.Not; from = h.Driver(net) {
			net, inverted = from.In[0][from.Bit], !inverted
		}
		if from.Node == nil && inverted {
			net, inverted = net^netlist.One, false
		}
		last := &run{times: -1}
		if len(runs) > 0 {
			last = &runs[len(runs)-1]
		}
		switch alike := last.times > 0 && last.node == from.Node && last.inverted == inverted; {
		case alike && from.Node == nil:
			last.constant = append(last.constant, net)
		case alike && last.times == 1 && from.Bit == last.low+last.width && from.States == nil:
			last.width++
		case alike && last.width == 1 && from.Bit == last.low:
			last.times++
		default:
			runs = append(runs, run{node: from.Node, low: from.Bit, width: 1, times: 1, inverted: inverted, constant: word.Bus{net}})
		}
	}
	return runs
}

// expression is Verilog, and its outermost operator. One that has none needs no brackets anywhere.
type expression struct{ text, operator string }

const inversion, reduction = "~", "reduction"

func (e expression) bracketed() string {
	if e.operator == "" {
		return e.text
	}
	return "(" + e.text + ")"
}

// under returns the text as an operand. Nobody should need the table of precedence to read it.
func (e expression) under(operator string) string {
	if e.operator == inversion || e.operator == operator && strings.ContainsAny(operator, "&|^") {
		return e.text
	}
	return e.bracketed()
}

func infix(operator string, operands ...expression) expression {
	if len(operands) == 1 {
		return operands[0]
	}
	texts := make([]string, len(operands))
	for i, operand := range operands {
		texts[i] = operand.under(operator)
	}
	return expression{strings.Join(texts, " "+operator+" "), operator}
}

func invert(e expression) expression { return expression{"~" + e.bracketed(), inversion} }

func valueOf(constant word.Bus) *big.Int {
	value := new(big.Int)
	for i, net := range constant {
		value.SetBit(value, i, uint(net))
	}
	return value
}

// negated returns the size of a constant that is negative in two's complement.
func negated(constant word.Bus) (size *big.Int, ok bool) {
	if width := len(constant); word.IsConstant(constant) && width > 1 && constant[width-1] == netlist.One {
		return new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), uint(width)), valueOf(constant)), true
	}
	return nil, false
}

func number(width int, value *big.Int) expression {
	const mostDecimalBits = 15
	switch {
	case width == 1:
		return expression{text: fmt.Sprintf("1'b%d", value)}
	case value.BitLen() <= mostDecimalBits:
		return expression{text: fmt.Sprintf("%d'd%d", width, value)}
	}
	return expression{text: fmt.Sprintf("%d'h%x", width, value)}
}

func (v *view) scalar() bool { return len(v.node.Out) == 1 && v.node.States == nil }

// slice returns some bits of a signal, and notes that they are read.
func (v *view) slice(low, end int) string {
	for i := low; i < end; i++ {
		v.read[i] = true
	}
	switch {
	case low == v.low && end == v.end && (end-low > 1 || v.scalar()):
		return v.name
	case end-low == 1:
		return fmt.Sprintf("%s[%d]", v.name, v.node.Low+low)
	}
	return fmt.Sprintf("%s[%d:%d]", v.name, v.node.Low+end-1, v.node.Low+low)
}

func (m *module) bus(bus word.Bus) expression { return m.concatenation(m.runs(bus), false) }

func (m *module) inverse(bus word.Bus) expression { return m.concatenation(m.runs(bus), true) }

func (m *module) concatenation(runs []run, inverted bool) expression {
	parts := make([]string, len(runs))
	for i, r := range runs {
		r.inverted = r.inverted != inverted
		part := m.run(r)
		if len(runs) == 1 {
			return part
		}
		parts[len(runs)-1-i] = part.text
	}
	return expression{text: "{" + strings.Join(parts, ", ") + "}"}
}

func (m *module) run(r run) (e expression) {
	switch v := m.viewOf[r.node]; {
	case r.node == nil:
		e = number(len(r.constant), valueOf(r.constant))
	case m.inlined[r.node]:
		if r.inverted && r.node.Kind >= word.Any && r.node.Kind <= word.LessSigned {
			e, r.inverted = m.test(r.node, true), false
		} else {
			e = m.expression(r.node)
		}
	case r.node.States != nil:
		v.read[r.low], e.text = true, fmt.Sprintf("%s[%s]", v.name, m.state(v, r.low))
	default:
		e.text = v.slice(r.low, r.low+r.width)
	}
	if r.inverted {
		e = invert(e)
	}
	if r.times > 1 {
		e = expression{text: fmt.Sprintf("{%d{%s}}", r.times, e.text)}
	}
	return e
}

// expression returns what a node computes. Every operand is as wide as Verilog would make it, so nothing grows unseen.
func (m *module) expression(node *word.Node) expression {
	in := node.In
	binary := func(operator string) expression { return infix(operator, m.bus(in[0]), m.bus(in[1])) }
	switch node.Kind {
	case word.Name:
		return m.bus(in[0])
	case word.And:
		return binary("&")
	case word.Or:
		return binary("|")
	case word.Xor:
		return binary("^")
	case word.Mux:
		return expression{fmt.Sprintf("%s ? %s : %s", m.bus(in[2]).under("?"), m.bus(in[0]).under("?"), m.bus(in[1]).under("?")), "?"}
	case word.Add:
		return m.sum(in[0], in[1], in[2])
	case word.Subtract:
		return binary("-")
	case word.Multiply:
		return infix("*", m.factor(in[0]), m.factor(in[1]))
	case word.ShiftLeft:
		return binary("<<")
	case word.ShiftRight:
		return binary(">>")
	}
	return m.test(node, false)
}

// factor keeps an operand from being computed at the width of its product.
func (m *module) factor(bus word.Bus) expression {
	e := m.bus(bus)
	if e.operator != "" {
		return expression{text: "{" + e.text + "}"}
	}
	return e
}

func (m *module) sum(a, b, carry word.Bus) expression {
	if size, ok := negated(b); ok && word.IsZero(carry) {
		return infix("-", m.bus(a), number(len(b), size))
	}
	var terms []expression
	for _, term := range []word.Bus{a, b, slices.Concat(carry, make(word.Bus, len(a)-1))} {
		if !word.IsZero(term) {
			terms = append(terms, m.bus(term))
		}
	}
	return infix("+", terms...)
}

// test returns a reduction or a comparison, or its opposite.
func (m *module) test(node *word.Node, opposite bool) expression {
	either := func(plain, inverse string) string {
		if opposite {
			return inverse
		}
		return plain
	}
	a := node.In[0]
	switch node.Kind {
	case word.Equal:
		return infix(either("==", "!="), m.bus(a), m.bus(node.In[1]))
	case word.Less:
		return infix(either("<", ">="), m.bus(a), m.bus(node.In[1]))
	case word.LessSigned:
		return infix(either("<", ">="), m.signed(a), m.signed(node.In[1]))
	}
	operator, runs := "&", m.runs(a)
	if node.Kind == word.Any {
		operator = "|"
		if opposite && len(runs) == 1 {
			return infix("==", m.bus(a), number(len(a), new(big.Int)))
		}
	}
	var terms []expression
	for _, r := range runs {
		r.times = 1
		term := m.run(r)
		if r.width > 1 || len(r.constant) > 1 {
			term = expression{operator + term.bracketed(), reduction}
		}
		terms = append(terms, term)
	}
	if opposite {
		return invert(infix(operator, terms...))
	}
	return infix(operator, terms...)
}

func (m *module) signed(bus word.Bus) expression {
	if size, ok := negated(bus); ok {
		return expression{text: fmt.Sprintf("-%d'sd%d", len(bus), size)}
	}
	if word.IsConstant(bus) {
		return expression{text: fmt.Sprintf("%d'sd%d", len(bus), valueOf(bus))}
	}
	return expression{text: "$signed(" + m.bus(bus).text + ")"}
}

// valueFor returns what is assigned to a register or a wire. A state goes by its name.
func (m *module) valueFor(target *word.Node, value word.Bus) string {
	if i := slices.Index(value, netlist.One); target.States != nil && i >= 0 {
		return fmt.Sprintf("%d'd1 << %s", len(value), m.state(m.viewOf[target], i))
	}
	return m.bus(value).text
}

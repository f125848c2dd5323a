package export

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/internal/word"
	"github.com/fpusim/fpusim/rtl/netlist"
)

const rtlPreamble = `
// One file holds all the modules. They have no delays, so they suit any timescale, or none.
/* verilator lint_save */
/* verilator lint_off DECLFILENAME */
/* verilator lint_off TIMESCALEMOD */
` + "`default_nettype none\n"

// RTL writes Verilog-2001 for people to read: a module for each scope, operators on
// named buses, and states by name. Its ports are those that [Options.Gates] writes.
//
// A pipeline is cut between whole operations, and so not where its gates are. The two give
// the same values once an operation has passed through, but not before.
func (o Options) RTL(w io.Writer, recording *rtl.Recording) error {
	d := word.Open(recording)
	flat, err := newDesign(d.Gates, o.Top)
	if err != nil {
		return err
	}
	h, err := newHierarchy(d, o, flat)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	o.writeHeader(out)
	fmt.Fprint(out, rtlPreamble)
	for _, m := range h.modules {
		if m.exists() {
			m.write(out)
		}
	}
	fmt.Fprint(out, "\n`default_nettype wire\n/* verilator lint_restore */\n")
	return out.Flush()
}

func (m *module) write(out io.Writer) {
	// The body comes first, since it finds the states that are named and the bits that are read.
	body := []string{m.wires()}
	for _, b := range m.blocks {
		body = append(body, m.always(b))
	}
	for _, child := range m.children {
		if child.exists() {
			body = append(body, m.instance(child))
		}
	}
	body = append(body, m.outputs())
	body = slices.Concat([]string{m.stateConstants(), m.declarations()}, body, []string{m.unused()})
	body = slices.DeleteFunc(body, func(paragraph string) bool { return paragraph == "" })

	var ports []string
	if m.clocked {
		ports = append(ports, "input  wire "+clockPort)
	}
	for _, v := range m.ports() {
		direction, kind := "input ", "wire"
		if v.role == output {
			direction = "output"
		}
		if m.holds(v) {
			kind = "reg "
		}
		ports = append(ports, direction+" "+kind+" "+m.declare(v))
	}
	fmt.Fprintf(out, "\nmodule %s (\n  %s\n);\n%sendmodule\n", m.name, strings.Join(ports, ",\n  "), strings.Join(body, "\n"))
}

func (m *module) ports() []*view {
	ports := slices.DeleteFunc(slices.Clone(m.views), func(v *view) bool { return v.role == local })
	place := func(v *view) netlist.Net {
		if v.node.Out[0] == m.Reset {
			return 0
		}
		return v.node.Out[0]
	}
	slices.SortFunc(ports, func(a, b *view) int { return cmp.Or(cmp.Compare(a.role, b.role), cmp.Compare(place(a), place(b))) })
	return ports
}

// holds reports whether an always block of the module drives a signal.
func (m *module) holds(v *view) bool {
	return m.home[v.node] == m && (v.node.Kind == word.Register || v.node.Kind == word.Wire)
}

func (m *module) declare(v *view) string {
	text := v.name
	if !v.scalar() {
		text = fmt.Sprintf("[%d:%d] %s", v.node.Low+v.end-1, v.node.Low+v.low, v.name)
	}
	if m.holds(v) && v.node.Kind == word.Register && !m.options.NoPowerUp {
		text += " = " + m.bus(v.node.PowerUp).text
	}
	return text
}

// declarations has all that is not declared where it is computed.
func (m *module) declarations() string {
	var text strings.Builder
	for _, v := range m.views {
		switch {
		case v.role != local:
		case m.holds(v):
			fmt.Fprintf(&text, "  reg  %s;\n", m.declare(v))
		case m.home[v.node] != m || v.readEarly:
			fmt.Fprintf(&text, "  wire %s;\n", m.declare(v))
		}
	}
	return text.String()
}

func (m *module) wires() string {
	var text strings.Builder
	for _, v := range m.views {
		if m.home[v.node] != m || v.node.Kind != word.Name && !v.node.Kind.IsLogic() {
			continue
		}
		value := m.expression(v.node).text
		if v.readEarly = slices.Contains(v.read, true); v.role == output || v.readEarly {
			text.WriteString(wrapped(1, "assign "+v.name+" = "+value+";"))
		} else {
			text.WriteString(wrapped(1, "wire "+m.declare(v)+" = "+value+";"))
		}
	}
	return text.String()
}

func (m *module) outputs() string {
	var text strings.Builder
	for _, v := range m.views {
		if v.node.Kind == word.Output {
			text.WriteString(wrapped(1, "assign "+v.name+" = "+m.bus(v.node.In[0]).text+";"))
		}
	}
	return text.String()
}

func (m *module) instance(child *module) string {
	var connections []string
	if child.clocked {
		connections = append(connections, fmt.Sprintf(".%s(%[1]s)", clockPort))
	}
	for _, port := range child.ports() {
		signal := m.viewOf[port.node].name
		if port.role == input {
			signal = m.viewOf[port.node].slice(port.low, port.end)
		}
		connections = append(connections, fmt.Sprintf(".%s(%s)", port.name, signal))
	}
	return fmt.Sprintf("  %s %s (\n    %s\n  );\n", child.name, child.instanceName, strings.Join(connections, ",\n    "))
}

// stateConstants declares every state of the module's own machines, and those of others' that it reads.
func (m *module) stateConstants() string {
	var text strings.Builder
	for _, v := range m.views {
		var constants []string
		for i, state := range v.states {
			if state != "" {
				constants = append(constants, fmt.Sprintf("  localparam %s = %d;\n", state, i))
			}
		}
		if len(constants) > 0 {
			fmt.Fprintf(&text, "  // The bits of %s, which is one-hot.\n%s", v.name, strings.Join(constants, ""))
		}
	}
	return text.String()
}

// unused names the bits that nothing reads. Linters take a wire of this name as a sign that this is meant.
func (m *module) unused() string {
	var unread []string
	for _, v := range m.views {
		for low := 0; v.role != output && low < v.end; low++ {
			end := low
			for end >= v.low && end < v.end && !v.read[end] {
				end++
			}
			if end > low && v.node.States != nil {
				low, end = 0, v.end
			}
			if end > low {
				unread, low = append(unread, v.slice(low, end)), end
			}
		}
	}
	if len(unread) == 0 {
		return ""
	}
	return wrapped(1, fmt.Sprintf("wire %s = &{%s};", m.claim("unused"), strings.Join(unread, ", ")))
}

// wrapped indents a statement, and breaks it where it is long: after a comma or an operator, as far outside all brackets as it can.
func wrapped(level int, statement string) string {
	const columns = 110
	var lines strings.Builder
	indent, depth := strings.Repeat("  ", level), 0
	for len(indent)+len(statement) > columns {
		at, least := 0, 0
		for i, d := 1, depth; i < len(statement) && (at == 0 || len(indent)+i < columns); i++ {
			d += strings.Count("({", statement[i-1:i]) - strings.Count(")}", statement[i-1:i])
			if statement[i] == ' ' && strings.ContainsAny(statement[i-1:i], ",|&^+-:?") && i > columns/3 && (at == 0 || d <= least) {
				at, least = i, d
			}
		}
		if at == 0 {
			break
		}
		lines.WriteString(indent + statement[:at] + "\n")
		statement, depth, indent = statement[at+1:], least, strings.Repeat("  ", level+2)
	}
	return lines.String() + indent + statement + "\n"
}

// resets reports whether reset gives a register its power-up value.
func (h *hierarchy) resets(node *word.Node) bool {
	return node.Resets || h.options.NoPowerUp && node.Kind == word.Register && node.Stages == 0
}

func (h *hierarchy) checkReset() error {
	if h.Reset == netlist.Zero && slices.ContainsFunc(h.Nodes, h.resets) {
		return errNoReset
	}
	return nil
}

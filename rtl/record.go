package rtl

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/rtl/internal/word"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Recording is a design as operations on whole buses, from which package export writes Verilog for people to read.
type Recording = word.Sealed

// Record runs a description twice: as [Build] does, and then noting each operation on a bus, each
// operator that a component declares through [WordLevel], and the conditions of each assignment.
func Record(name string, describe func(m *Module)) (recording *Recording, err error) {
	gates, err := Build(name, describe)
	if err != nil {
		return nil, err
	}
	m := newModule(name)
	m.recorder = &recorder{inverses: map[netlist.Net]netlist.Net{}, branches: map[*choice]int{}, hints: newHints()}
	defer m.collectFaults(&err)
	describe(m)
	if len(m.faults) > 0 {
		return nil, nil // collectFaults supplies the error
	}
	design := m.recorded()
	design.Gates = gates
	design.Simplify()
	return word.Seal(design), nil
}

// recorder holds the operations on buses. To the graph of gates their results look like inputs, and it keeps the logic of single bits.
type recorder struct {
	nodes       []*word.Node
	inverses    map[netlist.Net]netlist.Net // of the results of Not
	branches    map[*choice]int
	assignments int
	hints       *hints
}

func (r *recorder) last() *word.Node { return r.nodes[len(r.nodes)-1] }

func (m *Module) node(kind word.Kind, width int, operands ...Bus) Bus {
	if width == 0 {
		return Bus{}
	}
	r, result := m.recorder, m.sources(netlist.Input, width)
	node := &word.Node{Kind: kind, Module: m.graph.Module, Hint: r.hints.of(kind), Out: m.nets(result)}
	for _, operand := range operands {
		node.In = append(node.In, m.nets(operand))
	}
	if kind == word.Not {
		for i, net := range node.Out {
			r.inverses[net] = node.In[0][i]
		}
	}
	r.nodes = append(r.nodes, node)
	return result
}

func fieldName(name string, f field) string {
	if name == "" {
		return cmp.Or(strings.TrimPrefix(f.path, "_"), "value")
	}
	return name + f.path
}

// assignment notes the conditions that enclose an assignment or a jump, and its place among the others.
func (m *Module) assignment() word.Assignment {
	r := m.recorder
	r.assignments++
	a := word.Assignment{Order: r.assignments, Seen: netlist.Net(len(m.graph.Gates))}
	for _, arm := range m.active.arms {
		if r.branches[arm.branch] == 0 {
			r.branches[arm.branch] = len(r.branches) + 1
		}
		a.Path = append(a.Path, word.Arm{Branch: r.branches[arm.branch], Index: arm.index, Test: arm.test.net, Unless: m.nets(Bus{arm.unless})})
	}
	return a
}

// recorded makes nodes of all that is not yet one.
func (m *Module) recorded() *word.Design {
	d := &word.Design{Modules: m.design.Modules}
	if reset := m.design.Port(netlist.ResetPort); reset != nil {
		d.Reset = reset[0]
	}
	for _, port := range m.design.Inputs {
		d.Nodes = append(d.Nodes, &word.Node{Kind: word.Input, Name: port.Name, Out: port.Nets})
	}
	for _, port := range m.design.Outputs {
		out := m.nets(m.sources(netlist.Input, len(port.Nets)))
		d.Nodes = append(d.Nodes, &word.Node{Kind: word.Output, Name: port.Name, In: []word.Bus{port.Nets}, Out: out})
	}
	d.Nodes = append(d.Nodes, m.recorder.nodes...)
	for _, t := range m.targets {
		d.Nodes = append(d.Nodes, t.recorded(d.Reset)...)
	}
	for _, fsm := range m.fsms {
		if len(fsm.states) > 0 {
			d.Nodes = append(d.Nodes, fsm.recorded())
		}
	}
	d.Nodes = append(d.Nodes, m.recordedGates(d.Nodes)...)
	slices.SortFunc(d.Nodes, func(a, b *word.Node) int { return cmp.Compare(a.Out[0], b.Out[0]) })
	for _, node := range d.Nodes {
		m.recorder.hints.apply(node)
	}
	d.Nets = len(m.graph.Gates)
	return d
}

// recorded returns a node for each field, and one for each field of each next value that was read early.
func (t *target) recorded(reset netlist.Net) (nodes []*word.Node) {
	m, end := t.m, 0
	for _, f := range t.fields {
		low := end
		if end += f.bus.Width(); low == end {
			continue
		}
		name := t.name[strings.LastIndex(t.name, ".")+1:] + f.path
		node := &word.Node{Kind: word.Wire, Module: t.module, Name: name, Out: m.nets(f.bus)}
		for i, a := range t.assignments {
			a.Value = m.nets(t.values[i].Slice(low, end))
			node.Assignments = append(node.Assignments, a)
		}
		if t.register {
			node.Kind, node.PowerUp = word.Register, make(word.Bus, end-low)
		}
		next := slices.Concat([]word.Assignment{{Value: node.Out}}, node.Assignments)
		if node.Resets = t.resetValue.Width() > 0; node.Resets {
			node.PowerUp = m.nets(t.resetValue.Slice(low, end))
			next = append(next, word.Assignment{Path: []word.Arm{{Test: reset}}, Value: node.PowerUp, Order: m.recorder.assignments + 1})
		}
		for _, early := range t.nexts {
			nodes = append(nodes, &word.Node{Kind: word.Wire, Module: t.module, Name: name + "_next", Out: m.nets(early.Slice(low, end)), Assignments: slices.Clone(next)})
		}
		nodes = append(nodes, node)
	}
	return nodes
}

func (f *FSM) recorded() *word.Node {
	oneHot := func(state *State) word.Bus {
		bus := make(word.Bus, len(f.states))
		bus[slices.Index(f.states, state)] = netlist.One
		return bus
	}
	node := &word.Node{Kind: word.Register, Module: f.module, Name: f.name, PowerUp: oneHot(f.states[0]), Resets: true}
	for _, state := range f.states {
		node.Out, node.States = append(node.Out, state.active.net), append(node.States, state.name)
		for i, jump := range state.assignments {
			jump.Value = oneHot(state.jumps[i])
			node.Assignments = append(node.Assignments, jump)
		}
	}
	slices.SortFunc(node.Assignments, func(a, b word.Assignment) int { return a.Order - b.Order })
	return node
}

// recordedGates returns nodes for the logic of single bits, and for the flip-flops that [Module.Instance] copied.
func (m *Module) recordedGates(others []*word.Node) (nodes []*word.Node) {
	gates := m.graph.Gates
	made := make([]bool, len(gates))
	for _, node := range others {
		for _, net := range node.Out {
			made[net] = true
		}
	}
	register := func(name string, module netlist.ModuleID, nets ...netlist.Net) {
		node := &word.Node{Kind: word.Register, Module: module, Name: name, Assignments: make([]word.Assignment, 1)}
		for _, net := range nets {
			if net > netlist.One && gates[net].Kind == netlist.Flop && !made[net] {
				made[net], node.Out, node.PowerUp = true, append(node.Out, net), append(node.PowerUp, gates[net].In[1])
				node.Assignments[0].Value = append(node.Assignments[0].Value, gates[net].In[0])
			}
		}
		if len(node.Out) > 0 {
			nodes = append(nodes, node)
		}
	}
	for _, signal := range m.design.Signals {
		if signal.Register {
			register(signal.Name, signal.Module, signal.Nets...)
		}
	}
	for _, fsm := range m.design.FSMs {
		for _, state := range fsm.States {
			register(fsm.Name+"_"+state.Name, fsm.Module, state.Active)
		}
	}
	kinds := map[netlist.Kind]word.Kind{netlist.Not: word.Not, netlist.And: word.And, netlist.Or: word.Or, netlist.Xor: word.Xor, netlist.Mux: word.Mux}
	for i, gate := range gates {
		net := netlist.Net(i)
		if !gate.Kind.IsLogic() {
			register("flop", gate.Module, net)
			continue
		}
		node := &word.Node{Kind: kinds[gate.Kind], Module: gate.Module, Hint: cmp.Or(m.recorder.hints.byGate[net], "net"), Out: word.Bus{net}}
		for _, in := range gate.Fanin() {
			node.In = append(node.In, word.Bus{in})
		}
		if gate.Kind == netlist.Mux {
			slices.Reverse(node.In)
		}
		nodes = append(nodes, node)
	}
	return nodes
}

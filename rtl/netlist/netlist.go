// Package netlist holds an elaborated design as plain data: 1-bit gates and
// flip-flops, and the names that the source gave them.
//
// A netlist is read-only once built, so simulations may share one.
package netlist

import (
	"slices"
	"strings"
)

// Net is a 1-bit wire: the index in [Netlist.Gates] of the gate that drives it.
type Net int32

// The first two nets of every netlist.
const (
	Zero Net = iota
	One
)

// Kind is what a gate computes.
type Kind uint8

// The kinds of gate.
const (
	Constant Kind = iota // Zero or One
	Input                // a bit of an input port
	Flop                 // takes In[0] at each rising edge; powers up as In[1], Zero or One
	Not
	And
	Or
	Xor
	Mux // In[2] if In[0] is high, else In[1]
)

// String returns the kind's name in lower case.
func (k Kind) String() string {
	return [...]string{"constant", "input", "flop", "not", "and", "or", "xor", "mux"}[k]
}

// IsLogic reports whether a gate's output follows its inputs within a cycle.
func (k Kind) IsLogic() bool { return k >= Not }

// Gate drives one net.
type Gate struct {
	Kind   Kind
	In     [3]Net
	Module ModuleID
}

// Fanin returns the nets that the gate reads; for a flip-flop, its D input.
func (g *Gate) Fanin() []Net {
	return g.In[:[...]int{Flop: 1, Not: 1, And: 2, Or: 2, Xor: 2, Mux: 3}[g.Kind]]
}

// ModuleID is an index in [Netlist.Modules].
type ModuleID int32

// Top is the outermost module.
const Top ModuleID = 0

// Module is a named scope. It stands after its parent; Top is its own parent.
type Module struct {
	Name   string
	Parent ModuleID
}

// Port is an input or an output of the design, low bit first.
type Port struct {
	Name string
	Nets []Net
}

// Signal is a register or a named value, low bit first. Bits that nothing
// reads are gone, so Nets[0] is bit Low of the signal as it was declared.
type Signal struct {
	Name     string
	Module   ModuleID
	Low      int
	Nets     []Net
	Register bool
}

// FSM is a one-hot state machine. Reset puts it in States[0].
type FSM struct {
	Name        string
	Module      ModuleID
	States      []State
	Transitions []Transition
}

// State is a state of an FSM, and the flip-flop that is high in it.
type State struct {
	Name   string
	Active Net
}

// Transition is a jump between two different states, given as indices in
// [FSM.States]. Taken is high in a cycle that ends with the jump.
type Transition struct {
	From, To int
	Taken    Net
}

// ResetPort names the synchronous, active-high reset input. A design has one
// only if some register resets. The one clock is implied and has no net.
const ResetPort = "rst"

// Netlist is a design. Each logic gate stands after the gates that it reads,
// so one pass over Gates settles every net. Names are identifiers
// ([A-Za-z_][A-Za-z0-9_]*) and are unique in their module.
type Netlist struct {
	Gates   []Gate
	Inputs  []Port
	Outputs []Port
	Modules []Module
	Signals []Signal
	FSMs    []FSM
	Story   Story
}

// Name returns the name of the top module.
func (n *Netlist) Name() string { return n.Modules[Top].Name }

// Port returns the nets of the named input or output, or nil if there is none.
func (n *Netlist) Port(name string) []Net {
	for _, port := range slices.Concat(n.Inputs, n.Outputs) {
		if port.Name == name {
			return port.Nets
		}
	}
	return nil
}

// Path returns a module's dotted name below the top; Top's own is empty.
func (n *Netlist) Path(id ModuleID) string {
	var names []string
	for ; id != Top; id = n.Modules[id].Parent {
		names = append(names, n.Modules[id].Name)
	}
	slices.Reverse(names)
	return strings.Join(names, ".")
}

// Scoped returns the dotted name, below the top, of something in a module.
func (n *Netlist) Scoped(id ModuleID, name string) string {
	return strings.TrimPrefix(n.Path(id)+"."+name, ".")
}

// Size returns the number of logic gates and of flip-flops.
func (n *Netlist) Size() (gates, flops int) {
	for _, gate := range n.Gates {
		switch {
		case gate.Kind.IsLogic():
			gates++
		case gate.Kind == Flop:
			flops++
		}
	}
	return gates, flops
}

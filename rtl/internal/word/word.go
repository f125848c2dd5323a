// Package word holds a design as operations on whole buses, and simplifies it.
//
// Operands are lists of nets, as in a netlist, so slices and concatenations are no operations.
package word

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
)

type net = netlist.Net

const (
	zero = netlist.Zero
	one  = netlist.One
)

// Bus is nets, low bit first.
type Bus = []netlist.Net

// Kind is what a node does. Operands are as wide as the result, unless a kind says otherwise.
type Kind uint8

// The kinds of node. Those from Not on are logic.
const (
	Input    Kind = iota
	Output        // of In[0]
	Register      // takes its last active assignment at an edge
	Wire          // is its last active assignment, or zero
	Name          // of In[0]
	Delay         // In[0], after Stages registers that move while the bit In[1] is high
	Not
	And
	Or
	Xor
	Mux // In[0] if the bit In[2] is high, else In[1]
	Any // one bit, as are the next four
	All
	Equal
	Less
	LessSigned
	Add // with the bit In[2] as a carry
	Subtract
	Multiply  // of operands that are no wider than the result
	ShiftLeft // by In[1], of any width
	ShiftRight
)

// IsLogic reports whether a node is an expression of its operands.
func (k Kind) IsLogic() bool { return k >= Not }

// IsBitwise reports whether each bit of the result comes from the same bit of the operands.
func (k Kind) IsBitwise() bool { return k >= Name && k <= Mux }

// Node is an operation, or a place that holds or names a value.
type Node struct {
	Kind   Kind
	Module netlist.ModuleID
	// Name is the description's. Logic has none, and the Hint says what to call it if it needs one.
	Name, Hint string
	In         []Bus
	Out        Bus
	// Low is the number that Out[0] had before dead bits were cut off.
	Low int

	Assignments []Assignment
	PowerUp     Bus
	// Resets is set for a register that takes its power-up value on reset.
	Resets bool
	// States has the name of each bit of a one-hot state register.
	States []string
	// Stages is the length of a Delay, or the number of the stage that a pipeline's register ends.
	Stages int
}

// Assignment gives a register or a wire a value, while all the arms on its path are taken.
type Assignment struct {
	Path  []Arm
	Value Bus
	// Order is its place among all assignments. Nets below Seen were made before it.
	Order int
	Seen  netlist.Net
}

// Arm is one of a branch's alternatives, which exclude each other. It is taken if Test is high and all of Unless are low.
type Arm struct {
	Branch, Index int
	Test          netlist.Net
	Unless        Bus
}

// Same reports whether two arms are the same alternative.
func (a Arm) Same(b Arm) bool { return a.Branch == b.Branch && a.Index == b.Index }

// Design is nodes in their scopes. Once it is simplified, logic stands after what it reads.
type Design struct {
	Nodes   []*Node
	Modules []netlist.Module
	// Reset is the reset input, or Zero if there is none.
	Reset netlist.Net
	// Nets is one more than the highest net.
	Nets int
	// Gates is the same description, elaborated in full.
	Gates *netlist.Netlist

	drivers []Driver
}

// Driver is a bit of a node's result. A constant has no node.
type Driver struct {
	*Node
	Bit int
}

// Driver returns where a net comes from.
func (d *Design) Driver(n netlist.Net) Driver { return d.drivers[n] }

func (d *Design) findDrivers() {
	d.drivers = make([]Driver, d.Nets)
	for _, node := range d.Nodes {
		for i, n := range node.Out {
			d.drivers[n] = Driver{node, i}
		}
	}
}

func (d *Design) newBus(width int) Bus {
	bus := make(Bus, width)
	for i := range bus {
		bus[i] = net(d.Nets + i)
	}
	d.Nets += width
	return bus
}

// Reads returns all that a node reads: operands, assigned values and their conditions.
func (n *Node) Reads() []Bus {
	reads := slices.Clip(n.In)
	for _, a := range n.Assignments {
		reads = append(reads, a.Value, a.conditions())
	}
	return reads
}

func (a Assignment) conditions() (nets Bus) {
	for _, arm := range a.Path {
		nets = append(append(nets, arm.Unless...), arm.Test)
	}
	return nets
}

// replace puts other nets in the place of those that a node reads.
func (n *Node) replace(with func(net) net) {
	for i, in := range n.In {
		n.In[i] = mapped(in, with)
	}
	for i := range n.Assignments {
		n.Assignments[i].replace(with)
	}
}

func (a *Assignment) replace(with func(net) net) {
	a.Value, a.Path = mapped(a.Value, with), slices.Clone(a.Path)
	for i := range a.Path {
		a.Path[i].Test, a.Path[i].Unless = with(a.Path[i].Test), mapped(a.Path[i].Unless, with)
	}
}

func mapped(bus Bus, f func(net) net) Bus {
	out := make(Bus, len(bus))
	for i, n := range bus {
		out[i] = f(n)
	}
	return out
}

// IsConstant reports whether no bit of a bus can change.
func IsConstant(bus Bus) bool { return !slices.ContainsFunc(bus, func(n net) bool { return n > one }) }

// IsZero reports whether a bus is the constant zero.
func IsZero(bus Bus) bool { return len(significant(bus)) == 0 }

// significant drops the zeros on top of a bus.
func significant(bus Bus) Bus {
	for len(bus) > 0 && bus[len(bus)-1] == zero {
		bus = bus[:len(bus)-1]
	}
	return bus
}

// sort puts each node but a register after those that it reads, and otherwise keeps their order.
// Buses may form a loop where their bits do not. It then passes through a wire, which stands last.
func (d *Design) sort() {
	d.findDrivers()
	seen, sorted := make(map[*Node]bool, len(d.Nodes)), make([]*Node, 0, len(d.Nodes))
	var visit func(node *Node)
	visit = func(node *Node) {
		if node == nil || seen[node] {
			return
		}
		if seen[node] = true; node.Kind != Register {
			for _, bus := range node.Reads() {
				for _, n := range bus {
					visit(d.drivers[n].Node)
				}
			}
		}
		sorted = append(sorted, node)
	}
	for _, node := range d.Nodes {
		visit(node)
	}
	d.Nodes = sorted
}

// Sealed hides a design from the users of package rtl, to whom its fields would be a promise.
type Sealed struct{ design *Design }

// Seal hides a design.
func Seal(d *Design) *Sealed { return &Sealed{d} }

// Open returns what [Seal] hid.
func Open(s *Sealed) *Design { return s.design }

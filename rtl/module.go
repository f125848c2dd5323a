// Package rtl describes synchronous hardware in Go and elaborates it to gates.
//
// A call builds hardware. [Bit] and [Bus] are values on wires; a [Reg] holds
// one from clock edge to clock edge; [Module.If], [Module.Switch] and [FSM]
// decide which assignments are active, and the last active one wins. Widths
// never change silently. Expressions return no errors: [Build] returns them
// all, each with its file and line. [Module.Say] gives the hardware words.
package rtl

import (
	"regexp"
	"slices"

	"github.com/fpusim/fpusim/rtl/internal/logic"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Module is a design while it is being described. What is built through it
// belongs to the scope that was entered last.
type Module struct {
	graph    *logic.Graph
	design   netlist.Netlist
	names    []logic.Names // by module
	targets  []*target
	fsms     []*FSM
	active   condition
	heard    []Bit // what else must be high for a sentence to be told
	faults   []error
	recorder *recorder // nil unless Record runs the description
}

// Build runs a description and returns its netlist, or all that is wrong with it.
func Build(name string, describe func(m *Module)) (n *netlist.Netlist, err error) {
	m := newModule(name)
	defer m.collectFaults(&err)
	describe(m)

	for _, fsm := range m.fsms {
		fsm.finish()
	}
	drivers := map[netlist.Net]netlist.Net{}
	for _, t := range m.targets {
		t.finish(drivers)
	}
	m.findLoops(drivers)
	if len(m.faults) > 0 {
		return nil, nil // collectFaults supplies the error
	}
	m.design.Gates = m.graph.Gates
	return logic.Simplify(&m.design, drivers), nil
}

func newModule(name string) *Module {
	m := &Module{graph: logic.NewGraph(), names: []logic.Names{{"clk": true}}, active: condition{holds: High}}
	m.design.Modules = []netlist.Module{{Name: m.identifier(name)}}
	return m
}

// Enter opens a named scope and returns the function that leaves it:
//
//	defer m.Enter("adder")()
//
// A name that is already in use gets a number.
func (m *Module) Enter(name string) (leave func()) {
	outer := m.graph.Module
	m.design.Modules = append(m.design.Modules, netlist.Module{Name: m.claim(name), Parent: outer})
	m.names = append(m.names, logic.Names{})
	m.graph.Module = netlist.ModuleID(len(m.names) - 1)
	return func() { m.graph.Module = outer }
}

// Scope builds body in a module of its own, as [Module.Enter] does.
func (m *Module) Scope(name string, body func()) {
	defer m.Enter(name)()
	body()
}

// Input adds an input port.
func (m *Module) Input(name string, width int) Bus {
	bus := m.sources(netlist.Input, width)
	m.design.Inputs = append(m.design.Inputs, m.port(name, bus))
	return bus
}

// InputBit adds an input port of one bit.
func (m *Module) InputBit(name string) Bit { return m.Input(name, 1).Bit(0) }

// Output adds an output port.
func (m *Module) Output(name string, value Value) {
	m.design.Outputs = append(m.design.Outputs, m.port(name, value.Bus()))
}

// Named returns a Bit, a Bus or a struct of them as it is, having given it a
// name for waveforms and critical paths. A name keeps no gate alive.
func Named[T any](m *Module, name string, value T) T {
	m.nameFields(name, flatten(m, value), false)
	if m.recorder != nil {
		return labelled(m, name, value)
	}
	return value
}

func (m *Module) nameFields(name string, fields []field, register bool) {
	for _, f := range fields {
		m.design.Signals = append(m.design.Signals, netlist.Signal{
			Name: m.claim(name + f.path), Module: m.graph.Module, Nets: m.nets(f.bus), Register: register,
		})
	}
}

func (m *Module) port(name string, bus Bus) netlist.Port {
	if m.names[netlist.Top][m.identifier(name)] {
		m.fail("port %s: the name is taken; choose another", name)
	}
	if bus.Width() == 0 {
		m.fail("port %s has no bits", name)
	}
	m.names[netlist.Top][name] = true
	return netlist.Port{Name: name, Nets: m.nets(bus)}
}

// reset returns the reset input, which it adds as the first port when first asked.
func (m *Module) reset() Bit {
	if m.design.Port(netlist.ResetPort) == nil {
		port := m.port(netlist.ResetPort, m.sources(netlist.Input, 1))
		m.design.Inputs = slices.Insert(m.design.Inputs, 0, port)
	}
	return m.bit(m.design.Port(netlist.ResetPort)[0])
}

// sources adds gates that are not logic: inputs or flip-flops.
func (m *Module) sources(kind netlist.Kind, width int) Bus {
	return BusOf(width, func(int) Bit { return m.bit(m.graph.Add(kind, [3]netlist.Net{})) })
}

func (m *Module) claim(name string) string { return m.names[m.graph.Module].Claim(m.identifier(name)) }

var identifierPattern = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)

func (m *Module) identifier(name string) string {
	if !identifierPattern.MatchString(name) {
		m.fail("%q cannot be a name; use letters, digits and underscores, and start with no digit", name)
	}
	return name
}

func (m *Module) nets(bus Bus) []netlist.Net {
	nets := make([]netlist.Net, bus.Width())
	for i, bit := range bus.bits {
		nets[i] = m.net(bit)
	}
	return nets
}

func (m *Module) net(bit Bit) netlist.Net {
	if bit.owner != nil && bit.owner != m {
		m.fail("this value belongs to another design; pass values between designs through ports")
		return netlist.Zero
	}
	return bit.net
}

func (m *Module) bit(net netlist.Net) Bit {
	if net <= netlist.One {
		return Bit{net: net}
	}
	return Bit{owner: m, net: net}
}

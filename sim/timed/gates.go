package timed

import (
	"github.com/sarchlab/akita/v5/sim/timing"

	"github.com/fpusim/fpusim/rtl/cell"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
)

const (
	handlerName = "Gates"
	never       = Picoseconds(-1)
)

// gates is the event handler. Delays are inertial: a gate swallows a pulse that
// is shorter than its own delay, so a net has at most one change on its way.
type gates struct {
	engine  *timing.SerialEngine
	all     []netlist.Gate
	readers [][]netlist.Net // by net: the logic gates that it feeds
	delays  []Picoseconds
	values  []bool
	due     []Picoseconds // by net: when it will toggle, or never
	// Nets that toggle at the same time share one event.
	events map[Picoseconds]*toggleEvent

	notify func(now Picoseconds, changed []netlist.Net) error
	err    error
}

type toggleEvent struct {
	timing.EventBase
	nets []netlist.Net
}

// newGates starts settled, with the inputs low and the flip-flops as they are in the reference.
func newGates(n *netlist.Netlist, reference sim.Probe, notify func(Picoseconds, []netlist.Net) error) *gates {
	size := len(n.Gates)
	g := &gates{
		engine: timing.NewSerialEngine(), all: n.Gates, notify: notify, events: map[Picoseconds]*toggleEvent{},
		readers: make([][]netlist.Net, size), delays: make([]Picoseconds, size), values: make([]bool, size), due: make([]Picoseconds, size),
	}
	g.engine.RegisterHandler(handlerName, g)
	for i, delay := range cell.Delays(n) {
		net, gate := netlist.Net(i), &n.Gates[i]
		// Rounding down keeps each path within its static delay.
		g.delays[net], g.due[net] = Picoseconds(delay), never
		if gate.Kind.IsLogic() {
			g.values[net] = g.evaluate(gate)
			for _, in := range gate.Fanin() {
				g.readers[in] = append(g.readers[in], net)
			}
		} else if gate.Kind != netlist.Input {
			g.values[net] = reference.Bit(net)
		}
	}
	return g
}

// run simulates from an edge to the next. Changes that are still on their way then stay queued.
func (g *gates) run(edge, period Picoseconds, inputs sim.Probe) error {
	for i, gate := range g.all {
		switch net := netlist.Net(i); {
		case gate.Kind == netlist.Input:
			g.drive(net, inputs.Bit(net), edge)
		case gate.Kind == netlist.Flop && edge > 0:
			g.drive(net, g.values[gate.In[0]], edge)
		}
	}
	if err := g.engine.RunUntil(timing.VTimeInPicoSec(edge + period)); err != nil {
		return err
	}
	return g.err
}

// drive tells a net at a time what its gate now computes.
func (g *gates) drive(net netlist.Net, value bool, now Picoseconds) {
	if value == g.values[net] {
		g.due[net] = never
		return
	}
	if g.due[net] != never {
		return
	}
	due := now + g.delays[net]
	event := g.events[due]
	if event == nil {
		event = &toggleEvent{EventBase: timing.EventBase{At: timing.VTimeInPicoSec(due), Handler: handlerName}}
		g.events[due] = event
		g.engine.Schedule(event)
	}
	g.due[net], event.nets = due, append(event.nets, net)
}

// Handle implements Akita's timing.Handler.
func (g *gates) Handle(e timing.Event) {
	now := Picoseconds(e.Time())
	nets := g.events[now].nets
	delete(g.events, now)
	changed := nets[:0]
	for _, net := range nets {
		if g.due[net] == now {
			g.values[net], g.due[net] = !g.values[net], never
			changed = append(changed, net)
		}
	}
	if len(changed) == 0 || g.err != nil {
		return
	}
	for _, net := range changed {
		for _, reader := range g.readers[net] {
			g.drive(reader, g.evaluate(&g.all[reader]), now)
		}
	}
	g.err = g.notify(now, changed)
}

func (g *gates) evaluate(gate *netlist.Gate) bool {
	a, b, c := g.values[gate.In[0]], g.values[gate.In[1]], g.values[gate.In[2]]
	switch gate.Kind {
	case netlist.Not:
		return !a
	case netlist.And:
		return a && b
	case netlist.Or:
		return a || b
	case netlist.Xor:
		return a != b
	default:
		return a && c || !a && b
	}
}

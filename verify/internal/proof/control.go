package proof

import (
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// findControl returns the bits of a state that say where an operation is. Any choice is sound, and a good one is quick.
// The catalogue's units reset just those. In another design they rest while it is idle, and its handshake depends on them.
func (d *Design) findControl() (control []int) {
	g, s := aig.New(), d.system
	reset, steering := s.step(g, g.Inputs(s.width()), stimulus{reset: aig.True}), s.steering()
	for i := range s.width() {
		switch {
		case i >= len(s.flops),
			s.Origin == nil && reset.nextBit(i).IsConstant(),
			s.Origin != nil && steering[s.flops[i]] && d.traffic().rests(i) && d.traffic().toggles(i):
			control = append(control, i)
		}
	}
	return control
}

// steering marks the nets that in_ready and out_valid depend on, over any number of cycles.
func (s *system) steering() []bool {
	marked := make([]bool, len(s.Netlist.Gates))
	for waiting := slices.Concat(s.Ports.InReady.Nets, s.Ports.OutValid.Nets); len(waiting) > 0; {
		var net netlist.Net
		if net, waiting = waiting[len(waiting)-1], waiting[:len(waiting)-1]; !marked[net] {
			marked[net], waiting = true, append(waiting, s.Netlist.Gates[net].Fanin()...)
		}
	}
	return marked
}

// IsClocked reports whether there is a protocol to prove.
func (d *Design) IsClocked() bool {
	return len(d.system.flops) > 0 || d.Device.Protocol.Kind != device.Combinational || len(d.Device.Ports.InReady.Nets) > 0
}

// queues reports whether only their order tells which result is whose.
func (s *system) queues() bool { return s.Protocol.Kind == device.Handshake && s.Protocol.Overlaps }

func (s *system) canStall() bool {
	return s.Protocol.Kind == device.Handshake && len(s.Ports.OutReady.Nets) > 0
}

// anyHost is what any host may do in a cycle: offer any operation that the device has, or
// none with anything at all on the inputs, and take a result or not.
type anyHost struct {
	stimulus
	opIndex, modeIndex aig.Word
	wish               aig.Lit // the free variable behind offered
}

func (s *system) anyHost(g *aig.Graph) anyHost {
	p := &s.Ports
	h := anyHost{opIndex: g.Inputs(indexBits(len(s.Operations))), modeIndex: g.Inputs(indexBits(len(s.Modes)))}
	h.stimulus = stimulus{traps: g.Inputs(len(p.Traps.Nets)), random: g.Inputs(len(p.Random.Nets)), offered: g.Input(), take: s.anyTake(g)}
	h.wish = h.offered
	h.op = g.Choose(h.offered, s.opCode(g, h.opIndex), g.Inputs(len(p.Op.Nets)))
	h.mode = g.Choose(h.offered, s.modeCode(g, h.modeIndex), g.Inputs(len(p.Mode.Nets)))
	for _, port := range p.Operands {
		h.operands = append(h.operands, g.Inputs(len(port.Nets)))
	}
	return h
}

func (s *system) anyTake(g *aig.Graph) aig.Lit {
	if s.canStall() {
		return g.Input()
	}
	return aig.True
}

func (s *system) opCode(g *aig.Graph, index aig.Word) aig.Word {
	return lookUp(g, index, s.Operations, len(s.Ports.Op.Nets), func(o device.Operation) uint64 { return o.Code })
}

// lawfulHost is anyHost in a state: while the device may still read an operation, one is on the inputs.
func (s *system) lawfulHost(g *aig.Graph, state aig.Word) anyHost {
	h, own := s.anyHost(g), s.hostOf(state)
	holding := g.Or(own.busy, g.Any(own.acknowledged...))
	h.offered = g.Or(h.offered, holding)
	h.op, h.mode = g.Choose(holding, s.opCode(g, h.opIndex), h.op), g.Choose(holding, s.modeCode(g, h.modeIndex), h.mode)
	return h
}

package proof

import (
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// system is a device together with what its host remembers: package driver's handshake, as gates.
// A state is a word of the device's flip-flops, and then of the host's.
type system struct {
	*device.Device
	circuit        *aig.Circuit
	flops          []netlist.Net
	strobes, delay int
}

// host is the end of a state.
type host struct {
	acknowledged aig.Word // operands already taken, of an operation that is still on offer
	delayed      aig.Word // what was accepted in each of the last Latency or DoneDelay cycles
	// busy: an operation is inside a device that takes one at a time. early: it was accepted too lately
	// for out_valid to count. finished: the last edge delivered a result.
	busy, early, finished aig.Lit
}

func newSystem(d *device.Device) *system {
	s := &system{Device: d, circuit: aig.NewCircuit(d.Netlist), strobes: max(1, len(d.Ports.InValid.Nets)), delay: d.Protocol.DoneDelay}
	if d.Protocol.Kind == device.FixedLatency {
		s.delay = d.Protocol.Latency
	}
	for net, gate := range d.Netlist.Gates {
		if gate.Kind == netlist.Flop {
			s.flops = append(s.flops, netlist.Net(net))
		}
	}
	return s
}

func (s *system) width() int { return len(s.flops) + s.strobes + s.delay + 3 }

func (s *system) hostOf(state aig.Word) host {
	own := state[len(s.flops):]
	last := own[s.strobes+s.delay:]
	return host{own[:s.strobes], own[s.strobes:][:s.delay], last[0], last[1], last[2]}
}

func (h host) word() aig.Word {
	return slices.Concat(h.acknowledged, h.delayed, aig.Word{h.busy, h.early, h.finished})
}

// stimulus is what the host does in a cycle. Op and mode are the device's own codes.
type stimulus struct {
	op, mode, traps, random aig.Word
	operands                []aig.Word
	offered, take, reset    aig.Lit
}

// Response is what a device's outputs show. Flags are laid out as format.Flags, and are False where it has none.
type Response struct {
	Result, Flags aig.Word
	NoResult      aig.Lit
}

func (r Response) word() aig.Word { return slices.Concat(r.Result, r.Flags, aig.Word{r.NoResult}) }

// cycle is a system between two edges.
type cycle struct {
	*system
	frame *aig.Frame
	graph *aig.Graph
	// touched says that the coming edge takes some operand, and accepted that it takes the last.
	touched, accepted, answered, delivered aig.Lit
	host                                   host // after the edge
}

func (s *system) step(g *aig.Graph, state aig.Word, in stimulus) *cycle {
	c := &cycle{system: s, frame: g.Frame(s.circuit), graph: g}
	p, h := &s.Ports, s.hostOf(state)
	valid := aig.WordOf(s.strobes, func(i int) aig.Lit { return g.All(in.offered, h.acknowledged[i].Not(), h.busy.Not()) })
	start := &valid[s.strobes-1]
	if s.Protocol.ResetsFirst {
		*start = g.And(*start, h.acknowledged[0])
	}
	if s.Protocol.HoldsStart {
		*start = g.Or(g.And(*start, h.finished.Not()), h.busy)
	}

	c.frame.SetWord(s.flops, state)
	c.drive(p.Tied, slices.Repeat(aig.Word{aig.True}, len(p.Tied.Nets)))
	c.drive(p.Op, in.op)
	c.drive(p.Mode, in.mode)
	c.drive(p.Traps, in.traps)
	c.drive(p.Random, in.random)
	c.drive(p.Reset, aig.Word{in.reset})
	c.drive(p.InValid, valid)
	c.drive(p.OutReady, aig.Word{in.take})
	for i, port := range p.Operands {
		if c.drive(port, nil); i < len(in.operands) {
			c.drive(port, in.operands[i])
		}
	}
	c.follow(h, valid, in.take)
	return c
}

func (c *cycle) drive(port device.Port, value aig.Word) {
	for i, net := range port.Nets {
		c.frame.Set(net, value.Bit(i).NotIf(port.Inverted.Bit(i)))
	}
}

func (c *cycle) read(port device.Port) aig.Word {
	return aig.WordOf(len(port.Nets), func(i int) aig.Lit { return c.frame.Of(port.Nets[i]).NotIf(port.Inverted.Bit(i)) })
}

// follow works out what the coming edge does.
func (c *cycle) follow(h host, valid aig.Word, take aig.Lit) {
	g, p, protocol := c.graph, &c.Ports, c.Protocol
	ready, outValid := c.read(p.InReady), g.All(c.read(p.OutValid)...)
	taken := aig.WordOf(c.strobes, func(i int) aig.Lit {
		if len(ready) == 0 {
			return g.And(valid[i], h.busy.Not())
		}
		return g.All(valid[i], h.busy.Not(), ready.Bit(i))
	})
	acknowledged := aig.WordOf(c.strobes, func(i int) aig.Lit { return g.Or(h.acknowledged[i], taken[i]) })
	c.touched, c.accepted = g.Any(taken...), g.All(acknowledged...)

	line := slices.Concat(aig.Word{c.accepted}, h.delayed)
	c.host = host{acknowledged: g.Choose(c.accepted, nil, acknowledged), delayed: line[:c.delay]}
	stalls := len(p.OutReady.Nets) > 0
	switch prompt := stalls && c.strobes == 1 && len(ready) == 1 && protocol.DoneDelay == 0 && !protocol.HoldsStart; {
	case protocol.Kind != device.Handshake:
		c.answered = line[c.delay]
	case protocol.Overlaps:
		c.answered = outValid
	case prompt:
		c.answered = g.And(outValid, g.Or(h.busy, c.accepted))
	default:
		c.answered = g.All(outValid, h.busy, h.early.Not())
		c.host.early = g.And(g.Or(h.early, c.accepted), line[c.delay].Not())
	}
	c.delivered = g.And(c.answered, g.Or(take, aig.Bool(!stalls)))
	if !protocol.Overlaps {
		c.host.busy, c.host.finished = g.And(g.Or(h.busy, c.accepted), c.delivered.Not()), c.delivered
	}
}

func (c *cycle) response() Response {
	flags := c.read(c.Ports.Flags)
	return Response{c.read(c.Ports.Result), aig.WordOf(flagBits, flags.Bit), c.graph.Any(c.read(c.Ports.NoResult)...)}
}

// nextBit returns one bit of the state after the edge.
func (c *cycle) nextBit(i int) aig.Lit {
	if i < len(c.flops) {
		return c.frame.Of(c.Netlist.Gates[c.flops[i]].In[0])
	}
	return c.host.word()[i-len(c.flops)]
}

func (c *cycle) next() aig.Word { return aig.WordOf(c.width(), c.nextBit) }

// powerUp returns the state after the reset, given what the flip-flops with no initial value start as.
func (s *system) powerUp(g *aig.Graph, open func() aig.Lit) aig.Word {
	state := make(aig.Word, s.width())
	for i, flop := range s.flops {
		state[i] = aig.Bool(s.Netlist.Gates[flop].In[1] == netlist.One)
	}
	for _, flop := range s.Uninitialized {
		if i, ok := slices.BinarySearch(s.flops, flop); ok {
			state[i] = open()
		}
	}
	for range s.Protocol.ResetCycles {
		copy(state, s.step(g, state, stimulus{reset: aig.True}).next()[:len(s.flops)])
	}
	return state
}

package driver

import (
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/engine"
)

// Events are what the coming edge does in one lane.
type Events struct {
	// Accepted says that it takes the operation on offer, and Answered that a result shows.
	Accepted, Answered bool
	// Delivered says that it takes that result away.
	Delivered bool
}

func eventsOf(accepted, answered, delivered uint64) Events {
	return Events{accepted&1 != 0, answered&1 != 0, delivered&1 != 0}
}

// One drives a single copy of a device. In a cycle, load a case if there is a new
// one, call [One.Offer], settle the circuit, call [One.Follow], and clock the circuit.
type One struct {
	circuit   *engine.Circuit
	codes     *codes
	handshake handshake
	strobes   uint64 // the bits of in_valid in this cycle
	// immediate says that there is no protocol to follow, which on a small device takes as long as a tenth of its gates.
	immediate bool

	reset, op, mode, traps, random, inValid, outReady level
	operands                                          []bus
	inReady, outValid, result, status                 bus
	flagBits                                          int
	later                                             format.Word // room for an operand after the third
}

// bus is a port of a circuit, cut into words.
type bus struct {
	limbs    []*engine.Port
	inverted format.Word
}

// level is a narrow input that seldom changes, and is set only when it does.
type level struct {
	bus
	bits uint64
}

func (l *level) set(bits uint64) {
	if bits != l.bits {
		l.change(bits)
	}
}

// change stands apart so that set is inlined.
//
//go:noinline
func (l *level) change(bits uint64) {
	if l.bits = bits; len(l.limbs) > 0 {
		l.limbs[0].Set(bits ^ l.inverted[0])
	}
}

func (b *bus) low() uint64 { return b.limbs[0].Get() ^ b.inverted[0] }

// NewOne takes a circuit of the device's netlist that has just powered up. Call [One.Reset] next.
func NewOne(d *device.Device, circuit *engine.Circuit) *One {
	p := &d.Ports
	busOf := func(port device.Port) bus { return bus{circuit.PortsOf(port.Nets), port.Inverted} }
	levelOf := func(port device.Port) level {
		// A port that the device drives itself, as the out_ready of a core, is left alone.
		if slices.ContainsFunc(port.Nets, func(net netlist.Net) bool { return d.Netlist.Gates[net].Kind != netlist.Input }) {
			return level{}
		}
		circuit.Set(port.Nets, port.Inverted)
		return level{bus: busOf(port)}
	}
	o := &One{
		circuit: circuit, codes: newCodes(d), handshake: newHandshake(d), reset: levelOf(p.Reset), flagBits: len(p.Flags.Nets),
		immediate: d.Protocol.Kind == device.Combinational && len(p.InValid.Nets)+len(p.InReady.Nets)+len(p.OutReady.Nets) == 0,
		op:        levelOf(p.Op), mode: levelOf(p.Mode), traps: levelOf(p.Traps), inValid: levelOf(p.InValid), outReady: levelOf(p.OutReady),
		inReady: busOf(p.InReady), outValid: busOf(p.OutValid), result: busOf(p.Result), random: levelOf(p.Random),
		status: busOf(device.Port{
			Nets: slices.Concat(p.Flags.Nets, p.NoResult.Nets), Inverted: format.Word{p.Flags.Inverted[0] | p.NoResult.Inverted[0]<<len(p.Flags.Nets)},
		}),
	}
	for _, operand := range p.Operands {
		if o.operands = append(o.operands, busOf(operand)); operand.Inverted != (format.Word{}) {
			circuit.Set(operand.Nets, operand.Inverted)
		}
	}
	for i, net := range p.Tied.Nets {
		circuit.Set([]netlist.Net{net}, format.Word{^spread(&p.Tied.Inverted, i)})
	}
	return o
}

// Reset runs the cycles that the protocol asks for before the first offer, which may be none. Settle must settle the circuit.
func (o *One) Reset(settle func() error) error {
	defer o.reset.set(0)
	for range o.handshake.ResetCycles {
		o.reset.set(1)
		if err := settle(); err != nil {
			return err
		}
		o.circuit.Clock()
	}
	return nil
}

// Choose puts an operation, a mode and trap enables on the inputs, and leaves the operands.
func (o *One) Choose(op format.Op, mode format.Rounding, traps format.Flags) error {
	opCode, modeCode := o.codes.ops[op], o.codes.modes[mode]
	if !opCode.known || !modeCode.known {
		return o.codes.require(op, mode)
	}
	o.op.set(opCode.bits)
	o.mode.set(modeCode.bits)
	o.traps.set(uint64(traps))
	return nil
}

// SetRandom puts bits on the random port, if there is one. They stay until the next SetRandom or Load.
func (o *One) SetRandom(bits uint32) { o.random.set(uint64(bits)) }

// Load puts a case on the inputs. Leave it there until it is accepted or, where operations do not overlap, delivered.
func (o *One) Load(c *format.Case) error {
	for i := range o.operands {
		operand, word := &o.operands[i], &o.later
		if i < len(c.Operands) {
			word = &c.Operands[i]
		} else {
			*word = c.Operand(i)
		}
		for limb, port := range operand.limbs {
			port.Set(word[limb] ^ operand.inverted[limb])
		}
	}
	o.SetRandom(c.Random)
	return o.Choose(c.Op, c.Mode, c.Traps)
}

// Offer says whether the loaded case is on offer in this cycle, and whether a result would be taken.
func (o *One) Offer(offered, take bool) {
	if o.immediate {
		o.strobes = bitOf(offered)
		return
	}
	h := &o.handshake
	h.offer(bitOf(offered), bitOf(take))
	o.strobes = 0
	for i, valid := range h.inValid {
		o.strobes |= valid & 1 << i
	}
	o.inValid.set(o.strobes)
	o.outReady.set(h.outReady)
}

// Follow reads the settled circuit. Call it once in each cycle.
func (o *One) Follow() Events {
	if o.immediate {
		return eventsOf(o.strobes, o.strobes, o.strobes)
	}
	h := &o.handshake
	if len(o.inReady.limbs) > 0 && o.strobes != 0 {
		ready := o.inReady.low()
		for i := range h.inReady {
			h.inReady[i] = ready >> i & 1
		}
	}
	if len(o.outValid.limbs) > 0 {
		h.outValid = o.outValid.low()
	}
	return eventsOf(h.follow())
}

// Read gives what the settled outputs show.
func (o *One) Read(outcome *format.Outcome) {
	*outcome = format.Outcome{}
	for limb, port := range o.result.limbs {
		outcome.Result[limb] = port.Get() ^ o.result.inverted[limb]
	}
	if len(o.status.limbs) > 0 {
		status := o.status.low()
		outcome.Flags, outcome.NoResult = format.Flags(status&(1<<o.flagBits-1)), status>>o.flagBits != 0
	}
}

func bitOf(high bool) uint64 {
	if high {
		return 1
	}
	return 0
}

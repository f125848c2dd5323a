package device

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Port is the nets that play one role, low bit first. It is empty where a device lacks the role.
type Port struct {
	Nets []netlist.Net
	// Inverted has a one for each bit that is active low.
	Inverted format.Word
}

// Read returns what the port says, given the level of each net.
func (p Port) Read(high func(netlist.Net) bool) (word format.Word) {
	for i, net := range p.Nets {
		if high(net) != p.Inverted.Bit(i) {
			word[i/64] |= 1 << (i % 64)
		}
	}
	return word
}

// Ports gives the nets of each role. An input with no role stays low.
type Ports struct {
	Reset Port
	// Tied has the inputs that never change. Each is held active.
	Tied Port

	// Op and Mode take the codes of an [Operation] and a [Mode], of at most 64 bits.
	Op, Mode Port
	// Random takes the random bits of stochastic rounding.
	Random Port
	// Traps, like Flags, is laid out as [format.Flags] are.
	Traps Port
	// Operands are in the signatures' order. A narrow operand takes the low bits of its port.
	Operands []Port

	Result, Flags, NoResult Port

	// InValid and InReady have one bit, or one for each operand if each has a handshake of its own.
	InValid, InReady   Port
	OutValid, OutReady Port
}

// Protocol says when a device takes an operation, and when its result is there.
type Protocol struct {
	Kind Kind
	// Latency is the rising edges from operands to result, for [FixedLatency].
	Latency int
	// Overlaps says that the device keeps what it needs of an operation that it
	// has taken, and may be offered the next at once. If not, its inputs hold until it answers.
	Overlaps bool
	// ResetCycles is how many edges pass after power-up, with any reset active, before the first offer.
	ResetCycles int
	// Limit is more cycles than any operation takes.
	Limit int

	// The rest is for a device whose operations do not overlap.

	// DoneDelay is for how many cycles after an operation is taken OutValid may still speak of the one before.
	DoneDelay int
	// HoldsStart keeps InValid active until the result is delivered, and then idle for a cycle.
	HoldsStart bool
	// ResetsFirst says that InValid has two bits. The first is the design's reset,
	// which is active for one cycle before the second offers each operation.
	ResetsFirst bool
}

// Kind is a kind of protocol.
type Kind uint8

// The kinds of protocol.
const (
	// Combinational has no clock: the result follows the operands.
	Combinational Kind = iota
	// FixedLatency answers after a set number of cycles, and cannot be made to wait.
	FixedLatency
	// Handshake takes an operation at an edge where InValid and InReady are
	// active, and gives up a result at one where OutValid and OutReady are.
	// Without InReady it takes any offer, as with a start pulse, and without
	// OutReady a result may last for one cycle only.
	Handshake
)

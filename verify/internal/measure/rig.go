// Package measure says how good a set of cases is: what it exercises in a
// unit, and which faults it would catch.
package measure

import (
	"math/bits"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/engine"
)

const allLanes = ^uint64(0)

// lanes has a bit for each copy of the unit in a machine.
type lanes []uint64

func (l lanes) fill(word uint64) {
	for i := range l {
		l[i] = word
	}
}

func (l lanes) count() (n int) {
	for _, word := range l {
		n += bits.OnesCount64(word)
	}
	return n
}

// rig is a machine with its ports at hand. A combinational unit looks like one that is always ready and done.
type rig struct {
	*engine.Machine
	pins                                 control.Pins
	inValid, inReady, outValid, outReady lanes
}

func newRig(unit *control.Unit, machine *engine.Machine) *rig {
	r := &rig{Machine: machine, pins: unit.Pins()}
	port := func(nets []netlist.Net) lanes {
		if len(nets) == 0 {
			return r.newLanes(allLanes)
		}
		return r.Net(nets[0])
	}
	r.inValid, r.inReady, r.outValid, r.outReady = port(r.pins.InValid), port(r.pins.InReady), port(r.pins.OutValid), port(r.pins.OutReady)
	return r
}

func (r *rig) newLanes(word uint64) lanes {
	l := make(lanes, r.Lanes()/64)
	l.fill(word)
	return l
}

// inputs pairs each input port, but those of the handshake, with what a case puts on it.
func (r *rig) inputs(c *format.Case) ([6][]netlist.Net, [6]format.Word) {
	p := &r.pins
	return [...][]netlist.Net{p.Op, p.Mode, p.Traps, p.Operands[0], p.Operands[1], p.Operands[2]},
		[...]format.Word{{uint64(c.Op)}, {uint64(c.Mode)}, {uint64(c.Traps)}, c.Operands[0], c.Operands[1], c.Operands[2]}
}

// spread returns a bit of a word for all lanes.
func spread(word *format.Word, bit int) uint64 { return -(word[bit/64] >> (bit % 64) & 1) }

// Sites lists the nets that logic gates and flip-flops drive.
func Sites(n *netlist.Netlist) (nets []netlist.Net) {
	for i, gate := range n.Gates {
		if gate.Kind.IsLogic() || gate.Kind == netlist.Flop {
			nets = append(nets, netlist.Net(i))
		}
	}
	return nets
}

// Stuck is a net that holds one value.
type Stuck struct {
	Net  netlist.Net
	High bool
}

// bothWays lists each net stuck low and stuck high.
func bothWays(nets []netlist.Net) (all []Stuck) {
	for _, net := range nets {
		all = append(all, Stuck{net, false}, Stuck{net, true})
	}
	return all
}

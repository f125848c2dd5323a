package waveforms

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
)

// latch is a probe that follows some nets while its enables are high, and else holds them.
type latch struct {
	sim.Probe
	enables, nets []netlist.Net
	held          []bool // by net
	open          bool
}

func newLatch(n *netlist.Netlist, enables []netlist.Net, nets ...[]netlist.Net) latch {
	return latch{enables: enables, nets: slices.Concat(nets...), held: make([]bool, len(n.Gates))}
}

// on returns the latch as it stands under a probe.
func (l *latch) on(p sim.Probe) *latch {
	l.Probe, l.open = p, !slices.ContainsFunc(l.enables, func(net netlist.Net) bool { return !p.Bit(net) })
	return l
}

func (l *latch) Bit(net netlist.Net) bool {
	if l.open {
		return l.Probe.Bit(net)
	}
	return l.held[net]
}

// clock keeps the nets if the latch is open, and reports whether it is.
func (l *latch) clock(p sim.Probe) bool {
	if l.on(p).open {
		for _, net := range l.nets {
			l.held[net] = p.Bit(net)
		}
	}
	return l.open
}

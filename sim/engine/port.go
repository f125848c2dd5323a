package engine

import (
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/internal/kernel"
)

// Port is at most 64 nets of a [Circuit] that are set or read together, over and
// over. On a small unit [Circuit.Set] and [Circuit.Get] take as long as the gates do.
type Port struct {
	circuit *Circuit
	nets    []netlist.Net
	// cells are the nets' slots under this model, if they lie in a row.
	model *model
	cells []cell
	// bits wait for the next Settle while the port is pending.
	bits    uint64
	pending bool
}

// PortsOf cuts nets, low bit first, into a port for each word of a [format.Word].
func (c *Circuit) PortsOf(nets []netlist.Net) []*Port {
	var ports []*Port
	for ; len(nets) > 0; nets = nets[min(64, len(nets)):] {
		ports = append(ports, &Port{circuit: c, nets: nets[:min(64, len(nets))]})
	}
	return ports
}

func (p *Port) locate() {
	p.model, p.cells = p.circuit.model, nil
	if p.model == nil {
		return
	}
	first := p.model.slots[p.nets[0]]
	for i, net := range p.nets {
		if first == noSlot || p.model.slots[net] != first+kernel.Slot(i) {
			return
		}
	}
	p.cells = p.circuit.cells[first:][:len(p.nets)]
}

// Set is [Circuit.Set]. Of two ports that share a net, set only one in a cycle.
func (p *Port) Set(bits uint64) {
	c := p.circuit
	if p.model != c.model {
		p.locate()
	}
	if p.cells == nil {
		c.Set(p.nets, format.Word{bits})
		return
	}
	if p.bits = bits; !p.pending {
		p.pending, c.pending = true, append(c.pending, p)
	}
}

func (p *Port) scatter() {
	cells, bits := p.cells, p.bits
	for ; len(cells) >= 8; cells, bits = cells[8:], bits>>8 {
		cells[0][0], cells[1][0], cells[2][0], cells[3][0] = bits, bits>>1, bits>>2, bits>>3
		cells[4][0], cells[5][0], cells[6][0], cells[7][0] = bits>>4, bits>>5, bits>>6, bits>>7
	}
	for i := range cells {
		cells[i][0], bits = bits, bits>>1
	}
	p.pending = false
}

// Get is [Circuit.Get].
func (p *Port) Get() (bits uint64) {
	c := p.circuit
	if p.model != c.model {
		p.locate()
	}
	cells := p.cells
	if cells == nil || len(c.pending) > 0 {
		return c.limb(p.nets)
	}
	for ; len(cells) >= 4; cells = cells[:len(cells)-4] {
		top := (*[4]cell)(cells[len(cells)-4:])
		bits = bits<<4 + (top[0][0]&1 + top[1][0]&1*2 + (top[2][0]&1+top[3][0]&1*2)*4)
	}
	for i := len(cells) - 1; i >= 0; i-- {
		bits += bits + cells[i][0]&1
	}
	return bits
}

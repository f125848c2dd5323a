package drawing

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/reports/internal/drawing/layout"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Datapath draws a device's registers, adders, shifters and multiplexers, and the buses between them.
func Datapath(dev *device.Device) *Picture {
	d := newDiagram(dev)
	blocks := slices.Concat(d.blocks, d.bars)
	g, widths := d.graph(blocks)
	g.Arrange()

	c := &canvas{name: "datapath"}
	c.wires(g)
	marked := map[int]bool{}
	for _, link := range g.Links {
		if !marked[link.Trunk] {
			marked[link.Trunk] = true
			c.slash(link.Path[0], widths[link.Trunk])
		}
	}
	for i, b := range blocks {
		title := b.title
		if b.kind == Register || b.kind == Port {
			title += fmt.Sprintf(", %d bits", len(b.value))
		}
		c.add(Part{Label: b.title, Kind: b.kind, Nets: d.shownBy(b)}, title, func() { c.shape(b.kind, g.Nodes[i], d.caption(b)) })
	}
	c.key(g, blocks)
	smallPrint := []string{dev.Name, "A slash gives a bus's width in bits. Dashes stand for control wires.", "Flags and the narrowest buses are left out."}
	if d.omitted > 0 {
		smallPrint = append(smallPrint, fmt.Sprintf("So are the %d smallest blocks, for lack of room.", d.omitted))
	}
	return c.finish("The datapath of "+dev.Name, g, smallPrint...)
}

func (d *diagram) caption(b *block) caption {
	switch {
	case slices.Contains(d.bars, b):
		return caption{name: []string{fmt.Sprintf("%s: %d bits", b.name, len(b.value))}}
	case b.kind == Multiplexer && (b.isDerived() || len(b.name) == 1 || chooserName.MatchString(b.name)):
		return caption{notes: []string{"mux"}}
	case b.copies > 1:
		return newCaption(fmt.Sprintf("%s ×%d", b.name, b.copies), b.notes...)
	}
	return newCaption(b.name, b.notes...)
}

// shownBy returns the nets whose change lights a block: its named value, or else what it sends along buses,
// and with either what it leaves in pipeline registers.
func (d *diagram) shownBy(b *block) []netlist.Net {
	nets := slices.Clone(b.value)
	for _, bus := range d.buses {
		if bus.from == b && len(b.value) == 0 {
			nets = append(nets, bus.nets...)
		}
	}
	var staged []netlist.Net
	for _, bar := range d.bars {
		for _, net := range bar.value {
			if net = d.origin(net); d.owner[net] == b {
				staged = append(staged, net)
			}
		}
	}
	if len(b.value) == 0 || len(staged) > 0 {
		return sorted(append(nets, staged...))
	}
	return nets
}

// graph returns what is to be laid out, with a node for each block, and the width of each trunk.
func (d *diagram) graph(blocks []*block) (*layout.Graph, []int) {
	const portPitch = 72
	g := &layout.Graph{Stub: 22}
	for _, b := range blocks {
		node := nodeFor(b.kind, d.caption(b))
		node.Stage, node.Bar = b.stage, slices.Contains(d.bars, b)
		switch {
		case b.isInput, b.kind == Control:
			node.Pull = layout.Top
		case b.isOutput:
			node.Pull = layout.Bottom
		case b.kind == Register && !node.Bar:
			node.Peers = d.bank(b)
		}
		if in := into(d.buses, b); b.kind != Multiplexer && len(in) > 1 && !slices.ContainsFunc(in, func(b bus) bool { return !b.from.isInput }) {
			node.W = max(node.W, portPitch*len(in))
		}
		g.Nodes = append(g.Nodes, node)
	}
	// A loop is cut at its last link, so those into registers come last, and of them those into the first declared.
	buses := slices.Clone(d.buses)
	lateness := func(b bus) int {
		if register := d.registerOf(b); register != nil && !b.from.isDerived() {
			return len(blocks) - slices.Index(blocks, register)
		}
		return 0
	}
	slices.SortStableFunc(buses, func(a, b bus) int { return cmp.Compare(lateness(a), lateness(b)) })
	trunkOf, widths := trunks(buses)
	for i, b := range buses {
		link := layout.Link{
			From: slices.Index(blocks, b.from), To: slices.Index(blocks, b.to), Trunk: trunkOf[i],
			Back: d.feedsBack(b), Bypass: d.bypasses(b),
		}
		g.Links = append(g.Links, link)
	}
	return g, widths
}

// trunks joins the buses that carry much the same bits of a block. A trunk is as wide as its widest branch, or as the named value that it is.
func trunks(buses []bus) (trunkOf, widths []int) {
	byWidth := make([]int, len(buses))
	for i := range byWidth {
		byWidth[i] = i
	}
	slices.SortStableFunc(byWidth, func(i, j int) int { return cmp.Compare(buses[j].width, buses[i].width) })
	trunkOf = make([]int, len(buses))
	var widest []bus
	for _, i := range byWidth {
		b := buses[i]
		isValue := len(b.from.value) > 0 && (len(b.from.nets) == 0 || 2*shared(b.nets, sorted(b.from.value)) >= b.width)
		if isValue {
			b.nets, b.width = sorted(b.from.value), len(b.from.value)
		}
		trunkOf[i] = slices.IndexFunc(widest, func(t bus) bool {
			return t.from == b.from && 2*shared(t.nets, b.nets) >= len(b.nets) && 3*b.width >= t.width
		})
		if trunkOf[i] < 0 {
			trunkOf[i], widest, widths = len(widest), append(widest, b), append(widths, b.width)
		}
	}
	return trunkOf, widths
}

// shared counts the nets of a that are in b, which is sorted.
func shared(a, b []netlist.Net) (count int) {
	for _, net := range a {
		if _, found := slices.BinarySearch(b, net); found {
			count++
		}
	}
	return count
}

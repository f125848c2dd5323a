package drawing

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// cone is the glue between a block and all that it reads. Its nets are numbered from zero, the block's own inputs first.
type cone struct {
	nets    []netlist.Net
	entries int
	// fanin is empty for a net that another block drives.
	fanin [][]int
	// delayed says that a pipeline register lies between the net and the block.
	delayed []bool
}

// behind returns one of the block's inputs, and all the nets of the cone that lead to it.
func (c *cone) behind(input netlist.Net) (nets []netlist.Net) {
	seen := map[int]bool{}
	for queue := []int{slices.Index(c.nets[:c.entries], input)}; len(queue) > 0; queue = queue[1:] {
		if i := queue[0]; i >= 0 && !seen[i] {
			seen[i], nets, queue = true, append(nets, c.nets[i]), append(queue, c.fanin[i]...)
		}
	}
	return nets
}

// What feeds a net of a path, if not another net.
const unused, entry = -1, -2

// paths looks for routes through a cone that share no net. Their greatest number is the narrowest
// cut between two blocks, and so the width of the bus: a condition on many bits that steers many counts as one.
type paths struct {
	*cone
	isEnd         func(netlist.Net) bool
	reader        []int
	entered, left []bool
}

// width returns how many bits can pass side by side from the nets that are ends to the block.
func (c *cone) width(isEnd func(netlist.Net) bool) (width int) {
	p := paths{cone: c, isEnd: isEnd, reader: make([]int, len(c.nets))}
	for i := range p.reader {
		p.reader[i] = unused
	}
	for before := -1; width > before; {
		before, p.entered, p.left = width, make([]bool, len(c.nets)), make([]bool, len(c.nets))
		for i := range c.entries {
			if p.reader[i] != entry && p.enter(i, entry) {
				width++
			}
		}
	}
	return width
}

// enter extends a path from a reader to a net. If another path has the net, that one must find a new way.
func (p *paths) enter(net, reader int) bool {
	if p.entered[net] {
		return false
	}
	p.entered[net] = true
	from := p.reader[net]
	if from == unused {
		from = net
	}
	if from == entry || !p.leave(from) {
		return false
	}
	p.reader[net] = reader
	return true
}

// leave finds a way on from a net, or else frees it by turning its path aside earlier.
func (p *paths) leave(net int) bool {
	if p.left[net] {
		return false
	}
	p.left[net] = true
	if p.isEnd(p.nets[net]) {
		return true
	}
	for _, in := range p.fanin[net] {
		if p.reader[in] != net && p.enter(in, net) {
			return true
		}
	}
	return p.reader[net] != unused && p.enter(net, unused)
}

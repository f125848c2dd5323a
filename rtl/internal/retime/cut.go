package retime

import (
	"math"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// side is where a gate lies in relation to a row of registers.
type side uint8

const (
	before side = iota
	after
	either
)

// cut settles each gate that may lie on either side, so that the fewest nets
// need a register. That is a minimum cut: each net carries its width in flow to
// its readers, and no reader may lie before a gate that it reads.
func (c *cone) cut(sides []side) {
	const source, sink, unlimited = 0, 1, math.MaxInt32
	gate := func(net netlist.Net) int {
		return [...]int{before: source, after: sink, either: 2 * int(net)}[sides[net]]
	}
	flow := network{edges: make([][]edge, 2*len(c.parts))}
	read := func(net netlist.Net, reader int) {
		if net <= netlist.One || reader == source || sides[net] == after {
			return
		}
		readers := 2*int(net) + 1
		if len(flow.edges[readers]) == 0 {
			flow.connect(gate(net), readers, c.parts[net].Width)
		}
		flow.connect(readers, reader, unlimited)
		if reader != sink && sides[net] == either {
			flow.connect(reader, gate(net), unlimited)
		}
	}
	for _, net := range c.logic {
		for _, in := range c.parts[net].Reads {
			read(in, gate(net))
		}
	}
	for _, net := range c.outputs {
		read(net, sink)
	}
	reached := flow.saturate(source, sink)
	for _, net := range c.logic {
		if reached[gate(net)] {
			sides[net] = before
		} else {
			sides[net] = after
		}
	}
}

type network struct{ edges [][]edge }

type edge struct{ to, reverse, spare int }

func (n *network) connect(from, to, capacity int) {
	n.edges[from] = append(n.edges[from], edge{to: to, reverse: len(n.edges[to]), spare: capacity})
	n.edges[to] = append(n.edges[to], edge{to: from, reverse: len(n.edges[from]) - 1})
}

// saturate sends all the flow that fits, and returns the nodes that the source still reaches.
func (n *network) saturate(source, sink int) []bool {
	seen := make([]bool, len(n.edges))
	var push func(node int) bool
	push = func(node int) bool {
		if node == sink {
			return true
		}
		seen[node] = true
		for i := range n.edges[node] {
			if e := &n.edges[node][i]; e.spare > 0 && !seen[e.to] && push(e.to) {
				e.spare--
				n.edges[e.to][e.reverse].spare++
				return true
			}
		}
		return false
	}
	// Marks are kept through a round, so that one round finds many paths.
	for push(source) {
		for more := true; more; {
			more = push(source)
		}
		clear(seen)
	}
	return seen
}

package drawing

import (
	"cmp"
	"slices"

	"github.com/fpusim/fpusim/reports/internal/drawing/layout"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// States draws a design's state machines side by side. It returns nil if there is none.
func States(n *netlist.Netlist) *Picture {
	g := &layout.Graph{Stub: 10}
	var states []netlist.State
	var captions []caption
	var taken []netlist.Net
	for _, fsm := range n.FSMs {
		first := len(states)
		for i, state := range fsm.States {
			text, pull := newCaption(state.Name), layout.Free
			if i == 0 {
				pull = layout.Top
				if len(n.FSMs) > 1 {
					text.notes = []string{n.Scoped(fsm.Module, fsm.Name)}
				}
			}
			w, h := text.size()
			g.Nodes = append(g.Nodes, layout.Node{W: w + 22, H: h + 16, Inset: 8, Pull: pull})
			states, captions = append(states, state), append(captions, text)
		}
		for _, jump := range downwardsFirst(fsm) {
			g.Links = append(g.Links, layout.Link{From: first + jump.From, To: first + jump.To, Back: jump.To == 0})
			taken = append(taken, jump.Taken)
		}
	}
	if len(states) == 0 {
		return nil
	}
	g.Arrange()

	c := &canvas{name: "states"}
	c.wires(g)
	for i, link := range g.Links {
		label := states[link.From].Name + " to " + states[link.To].Name
		c.add(Part{Label: label, Kind: Transition, Nets: taken[i : i+1]}, label, func() {
			c.printf(`<path d="%s%s"/>`, line(link.Path), arrowhead(link.Path))
		})
	}
	for i, node := range g.Nodes {
		c.add(Part{Label: states[i].Name, Kind: State, Nets: []netlist.Net{states[i].Active}}, states[i].Name, func() {
			c.box("d-shape", node.X, node.Y, node.W, node.H, 13)
			if node.Pull == layout.Top {
				c.box("d-mark", node.X+3, node.Y+3, node.W-6, node.H-6, 10)
			}
			c.caption(captions[i], node.X+node.W/2, node.Y+node.H/2)
		})
	}
	return c.finish("The states of "+n.Name(), g, "Reset leads to the double border.", "A state lasts until an arrow is taken.")
}

// downwardsFirst sorts the jumps by how much each should point down the page. First come those by which a state is
// soonest reached. States are declared about in the order of their use, so the jumps to earlier ones come last.
func downwardsFirst(fsm netlist.FSM) []netlist.Transition {
	reachedFrom := map[int]int{0: -1}
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		for _, jump := range fsm.Transitions {
			if _, reached := reachedFrom[jump.To]; jump.From == queue[0] && !reached {
				reachedFrom[jump.To], queue = jump.From, append(queue, jump.To)
			}
		}
	}
	rank := func(jump netlist.Transition) int {
		if reachedFrom[jump.To] == jump.From {
			return -1
		}
		return max(jump.From-jump.To, 0)
	}
	return slices.SortedStableFunc(slices.Values(fsm.Transitions), func(a, b netlist.Transition) int { return cmp.Compare(rank(a), rank(b)) })
}

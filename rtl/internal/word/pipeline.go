package word

import (
	"cmp"
	"math"
	"slices"

	"github.com/fpusim/fpusim/rtl/internal/retime"
)

// pipeline moves the registers of a Delay back into the logic before it, between whole operations.
type pipeline struct {
	*Design
	delay  *Node
	stage  map[*Node]int // of the logic that it cuts; any other node belongs to the first
	copies map[staged]*Node
}

type staged struct {
	node  *Node
	stage int
}

func (d *Design) cutPipeline(delay *Node) {
	p := pipeline{Design: d, delay: delay, copies: map[staged]*Node{}}
	p.chooseStages()
	ends := map[net]net{}
	for i, n := range delay.In[0] {
		ends[delay.Out[i]] = p.at(n, delay.Stages)
	}
	d.Nodes = slices.DeleteFunc(d.Nodes, func(n *Node) bool { return n == delay })
	for _, node := range d.Nodes {
		node.replace(func(n net) net {
			if end, ok := ends[n]; ok {
				return end
			}
			return n
		})
	}
}

func (p *pipeline) chooseStages() {
	const constants = 2
	place := map[*Node]net{nil: zero}
	for i, node := range p.Nodes {
		place[node] = net(constants + i)
	}
	placesOf := func(buses ...Bus) Bus {
		places := mapped(slices.Concat(buses...), func(n net) net { return place[p.drivers[n].Node] })
		slices.Sort(places)
		return slices.Compact(places)
	}
	parts := make([]retime.Part, constants+len(p.Nodes))
	for _, node := range p.Nodes {
		part := &parts[place[node]]
		// Of two cuts that are as wide, the one at a name reads better.
		if part.Width = 2 * len(node.Out); node.Name == "" {
			part.Width++
		}
		reads := placesOf(node.In...)
		if (node.Kind.IsLogic() || node.Kind == Name) && slices.Max(reads) < place[node] {
			part.Reads, part.Delay = reads, node.delay()
		}
	}
	stages := retime.StagesOf(parts, placesOf(p.delay.In[0]), p.delay.Stages)
	p.stage = map[*Node]int{}
	for _, node := range p.Nodes {
		p.stage[node] = stages[place[node]]
	}
}

// delay is a rough time for a node in picoseconds, from the levels of gates in its fastest form.
func (n *Node) delay() float64 {
	const level = 100
	depth := math.Log2(float64(len(n.In[0]) + 1))
	switch n.Kind {
	case Name, Not:
		return 0
	case And, Or:
		return level / 2
	case Xor, Mux:
		return 2 * level
	case Any, All, Equal:
		return level * depth / 2
	case Multiply:
		return level * 6 * depth
	case ShiftLeft, ShiftRight:
		return level * 2 * min(depth, float64(len(n.In[1])))
	}
	return level * (depth + 2)
}

// at returns the value that a net has for the operation that is in a stage.
func (p *pipeline) at(n net, stage int) net {
	if n <= one || stage == 0 {
		return n
	}
	from := p.drivers[n]
	made, ok := p.copies[staged{from.Node, stage}]
	if !ok {
		made = p.copyOf(from.Node, stage)
		made.Out = p.newBus(len(from.Out))
		p.copies[staged{from.Node, stage}], p.Nodes = made, append(p.Nodes, made)
	}
	return made.Out[from.Bit]
}

func (p *pipeline) copyOf(node *Node, stage int) *Node {
	if p.stage[node] == stage {
		made := *node
		made.In = slices.Clone(node.In)
		made.replace(func(n net) net { return p.at(n, stage) })
		return &made
	}
	module := node.Module
	if len(node.In) == 0 {
		module = p.delay.Module
	}
	advance := Arm{Branch: -int(p.delay.Out[0]), Test: p.delay.In[1][0]}
	return &Node{
		Kind: Register, Module: module, Name: cmp.Or(node.Name, node.Hint), Low: node.Low, Stages: stage, PowerUp: make(Bus, len(node.Out)),
		Assignments: []Assignment{{
			Path: []Arm{advance}, Value: mapped(node.Out, func(n net) net { return p.at(n, stage-1) }), Order: math.MaxInt/2 + stage,
		}},
	}
}

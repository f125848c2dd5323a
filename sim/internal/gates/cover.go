package gates

import "slices"

// Cell computes a node as a function of up to three others.
type Cell struct {
	Node  Node
	In    [3]Node // ascending
	Arity uint8
	Table Table
}

func (c *Cell) inputs() []Node { return c.In[:c.Arity] }

// candidate is a cell that could compute a node. Its flow is its cost, with
// the cost of each input shared out among that input's readers.
type candidate struct {
	Cell
	flow float32
}

const (
	candidatesPerNode = 6
	// trialDepth bounds the cone in which a choice is costed exactly, so a long chain takes linear time.
	trialDepth = 6
)

// coverer is a technology mapper by priority cuts: area flow makes a first
// choice for each node, and exact local area improves on it.
type coverer struct {
	gates      []gate
	arity      uint8
	candidates [][]candidate // the chosen one first
	readers    []int32
}

// Cover returns few cells of at most arity inputs that compute the roots, in
// an order that keeps few values alive at once.
func (g *Graph) Cover(roots []Lit, arity int) []Cell {
	c := coverer{gates: g.gates, arity: uint8(arity), candidates: make([][]candidate, len(g.gates))}
	c.countReaders(roots, func(n Node) []Node { return []Node{g.gates[n].a.Node(), g.gates[n].b.Node()} })
	var pool []candidate
	for n := range g.gates {
		if c.isGate(Node(n)) && c.readers[n] > 0 {
			if len(pool) <= candidatesPerNode {
				pool = make([]candidate, 1024)
			}
			found := c.enumerate(Node(n), pool[:0])
			c.candidates[n], pool = found, pool[len(found):]
		}
	}
	for range 2 {
		c.countReaders(roots, c.chosenInputs)
		for n := range g.gates {
			if c.isGate(Node(n)) && c.readers[n] > 0 {
				c.improve(Node(n))
			}
		}
	}
	c.countReaders(roots, c.chosenInputs)
	return c.schedule(roots)
}

func (c *coverer) isGate(n Node) bool { return c.gates[n].kind != source }

func (c *coverer) chosenInputs(n Node) []Node { return c.candidates[n][0].inputs() }

func (c *coverer) countReaders(roots []Lit, inputs func(Node) []Node) {
	c.readers = make([]int32, len(c.gates))
	for _, root := range roots {
		c.readers[root.Node()]++
	}
	for n := Node(len(c.gates) - 1); n > 0; n-- {
		if c.isGate(n) && c.readers[n] > 0 {
			for _, in := range inputs(n) {
				c.readers[in]++
			}
		}
	}
}

// enumerate appends a node's cheapest candidates, made of one from each of its inputs.
func (c *coverer) enumerate(n Node, found []candidate) []candidate {
	gate := c.gates[n]
	var left, right [candidatesPerNode + 1]Cell
	rights := c.ways(gate.b, right[:0])
	for _, a := range c.ways(gate.a, left[:0]) {
		for _, b := range rights {
			cell, ok := c.join(gate.kind, &a, &b)
			if !ok || slices.ContainsFunc(found, func(other candidate) bool { return other.In == cell.In }) {
				continue
			}
			cell.Node = n
			flow := float32(1)
			for _, in := range cell.inputs() {
				if c.isGate(in) {
					flow += c.candidates[in][0].flow / float32(c.readers[in])
				}
			}
			place := len(found)
			for place > 0 && found[place-1].flow > flow {
				place--
			}
			found = slices.Insert(found, place, candidate{cell, flow})
			found = found[:min(len(found), candidatesPerNode)]
		}
	}
	return found
}

// ways appends the ways to have a literal inside a cell: as an input, or computed there.
func (c *coverer) ways(lit Lit, ways []Cell) []Cell {
	ways = append(ways, Cell{In: [3]Node{lit.Node()}, Arity: 1, Table: A})
	for _, way := range c.candidates[lit.Node()] {
		ways = append(ways, way.Cell)
	}
	if lit.Inverted() {
		for i := range ways {
			ways[i].Table = ^ways[i].Table
		}
	}
	return ways
}

// join returns the cell for a gate on two cells, if they have few enough inputs between them.
func (c *coverer) join(kind kind, a, b *Cell) (cell Cell, ok bool) {
	var inA, inB [3]Table
	for i, j := uint8(0), uint8(0); i < a.Arity || j < b.Arity; cell.Arity++ {
		if cell.Arity == c.arity {
			return cell, false
		}
		fromA := j == b.Arity || i < a.Arity && a.In[i] <= b.In[j]
		fromB := i == a.Arity || j < b.Arity && b.In[j] <= a.In[i]
		if fromA {
			cell.In[cell.Arity], inA[i] = a.In[i], Inputs[cell.Arity]
			i++
		}
		if fromB {
			cell.In[cell.Arity], inB[j] = b.In[j], Inputs[cell.Arity]
			j++
		}
	}
	x, y := a.Table.Of(inA[0], inA[1], inA[2]), b.Table.Of(inB[0], inB[1], inB[2])
	if cell.Table = x & y; kind == xor {
		cell.Table = x ^ y
	}
	return cell, true
}

// improve chooses the candidate that adds the fewest cells to the rest of the cover.
func (c *coverer) improve(n Node) {
	candidates := c.candidates[n]
	if len(candidates) == 1 {
		return
	}
	c.refer(&candidates[0].Cell, -1, trialDepth)
	best, least := 0, len(c.gates)
	for i := range candidates {
		if added := c.refer(&candidates[i].Cell, 1, trialDepth); added < least {
			best, least = i, added
		}
		c.refer(&candidates[i].Cell, -1, trialDepth)
	}
	candidates[0], candidates[best] = candidates[best], candidates[0]
	c.refer(&candidates[0].Cell, 1, trialDepth)
}

// refer adds (+1) or removes (-1) a cell, and returns how many cells come or go with it.
func (c *coverer) refer(cell *Cell, change int32, depth int) int {
	cells := 1
	for _, in := range cell.inputs() {
		before := c.readers[in]
		c.readers[in] += change
		if c.isGate(in) && min(before, c.readers[in]) == 0 && depth > 0 {
			cells += c.refer(&c.candidates[in][0].Cell, change, depth-1)
		}
	}
	return cells
}

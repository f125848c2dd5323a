// Package aig builds and-inverter graphs: circuits of two-input ANDs, whose wires may invert. Constants
// are folded and equal gates are built once, so logic that two circuits share cancels out of their miter.
package aig

// Lit is a node's output, times two, plus one if it is inverted.
type Lit uint32

// The constants are node 0.
const (
	False Lit = iota
	True
)

// Bool returns a constant.
func Bool(high bool) Lit {
	if high {
		return True
	}
	return False
}

// Not inverts a literal.
func (l Lit) Not() Lit { return l ^ 1 }

// NotIf inverts a literal if asked to.
func (l Lit) NotIf(invert bool) Lit { return l ^ Bool(invert) }

// Node returns the number of the node. A node's inputs have lower numbers.
func (l Lit) Node() int { return int(l >> 1) }

// Inverted reports whether the literal is the inverse of its node.
func (l Lit) Inverted() bool { return l&1 != 0 }

// IsConstant reports whether the literal is False or True.
func (l Lit) IsConstant() bool { return l <= True }

// Of returns a node's plain literal.
func Of(node int) Lit { return Lit(node) << 1 }

// Graph grows by one goroutine. Any number may read it once it has stopped growing.
type Graph struct {
	fanins [][2]Lit // by node; zero for an input
	built  map[[2]Lit]Lit
	guide  *guide
}

// New returns a graph that has only the constants.
func New() *Graph { return &Graph{fanins: make([][2]Lit, 1), built: map[[2]Lit]Lit{}} }

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.fanins) }

// Input adds a free variable.
func (g *Graph) Input() Lit { return g.add([2]Lit{}) }

func (g *Graph) add(fanin [2]Lit) Lit {
	g.fanins = append(g.fanins, fanin)
	return Of(len(g.fanins) - 1)
}

// Fanin returns what a node is the AND of, unless it is an input or the constant.
func (g *Graph) Fanin(node int) (a, b Lit, isAnd bool) {
	f := g.fanins[node]
	return f[0], f[1], f[0] != False
}

// And is high where both are.
func (g *Graph) And(a, b Lit) Lit {
	a, b = min(a, b), max(a, b)
	switch {
	case a == False || a == b.Not():
		return False
	case a == True || a == b:
		return b
	}
	if x, y, isAnd := g.Fanin(b.Node()); isAnd {
		switch {
		case x == a.Not() || y == a.Not():
			return [2]Lit{False, a}[b&1]
		case (x == a || y == a) && !b.Inverted():
			return b
		}
	}
	key := [2]Lit{a, b}
	l, ok := g.built[key]
	if !ok {
		l = g.add(key)
		g.built[key] = l
	}
	return g.Guessed(l)
}

// Or is high where either is.
func (g *Graph) Or(a, b Lit) Lit { return g.And(a.Not(), b.Not()).Not() }

// Xor is high where they differ.
func (g *Graph) Xor(a, b Lit) Lit {
	inverted := (a ^ b) & 1
	a, b = a&^1, b&^1
	return g.Or(g.And(a, b.Not()), g.And(a.Not(), b)) ^ inverted
}

// Mux chooses one of two.
func (g *Graph) Mux(condition, whenHigh, whenLow Lit) Lit {
	switch {
	case whenHigh == whenLow:
		return whenHigh
	case whenHigh == whenLow.Not():
		return g.Xor(condition, whenLow)
	case whenHigh == True:
		return g.Or(condition, whenLow)
	case whenLow == True:
		return g.Or(condition.Not(), whenHigh)
	}
	return g.Or(g.And(condition, whenHigh), g.And(condition.Not(), whenLow))
}

// All is high where every one is.
func (g *Graph) All(lits ...Lit) Lit {
	all := True
	for _, l := range lits {
		all = g.And(all, l)
	}
	return all
}

// Any is high where some one is.
func (g *Graph) Any(lits ...Lit) Lit {
	some := False
	for _, l := range lits {
		some = g.Or(some, l)
	}
	return some
}

// Cone lists the nodes that some literals depend on, inputs among them, in rising order.
func (g *Graph) Cone(roots ...Lit) (nodes []int) {
	needed := make([]bool, g.Len())
	for _, root := range roots {
		needed[root.Node()] = true
	}
	for node := g.Len() - 1; node > 0; node-- {
		if a, b, isAnd := g.Fanin(node); isAnd && needed[node] {
			needed[a.Node()], needed[b.Node()] = true, true
		}
	}
	for node := 1; node < g.Len(); node++ {
		if needed[node] {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// Replace builds some literals again, with others in the place of those that are keys of the map.
func (g *Graph) Replace(roots Word, with map[Lit]Lit) Word {
	copies := make([]Lit, g.Len())
	copyOf := func(l Lit) Lit { return copies[l.Node()] ^ l&1 }
	for _, node := range g.Cone(roots...) {
		if l, ok := with[Of(node)]; ok {
			copies[node] = l
		} else if l, ok := with[Of(node).Not()]; ok {
			copies[node] = l.Not()
		} else if a, b, isAnd := g.Fanin(node); isAnd {
			copies[node] = g.And(copyOf(a), copyOf(b))
		} else {
			copies[node] = Of(node)
		}
	}
	return WordOf(len(roots), func(i int) Lit { return copyOf(roots[i]) })
}

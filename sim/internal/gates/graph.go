// Package gates rewrites a netlist for speed: it folds constants and inverters
// away, and covers what is left with cells of two or three inputs.
package gates

// Node is a source or a gate of a [Graph]. Node 0 is the constant.
type Node int32

// Lit is a node, or its complement. Inverters so cost nothing.
type Lit int32

// The constants.
const (
	False Lit = iota
	True
)

// Const returns True or False.
func Const(high bool) Lit {
	if high {
		return True
	}
	return False
}

// Node returns the node that the literal stands for or complements.
func (l Lit) Node() Node { return Node(l >> 1) }

// Inverted reports whether the literal is its node's complement.
func (l Lit) Inverted() bool { return l&1 != 0 }

// IsConst reports whether the literal is True or False.
func (l Lit) IsConst() bool { return l <= True }

// Not returns the complement.
func (l Lit) Not() Lit { return l ^ 1 }

type kind int32

const (
	source kind = iota
	and
	xor
)

type gate struct {
	kind kind
	a, b Lit
}

// Graph holds And and Xor gates, each after its inputs and none twice.
type Graph struct {
	gates []gate
	made  map[gate]Lit
}

// NewGraph returns a graph that holds only the constant.
func NewGraph() *Graph { return &Graph{gates: make([]gate, 1), made: map[gate]Lit{}} }

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.gates) }

// Source adds a value that comes from outside.
func (g *Graph) Source() Lit { return g.add(gate{}) }

func (g *Graph) add(made gate) Lit {
	g.gates = append(g.gates, made)
	return Lit(len(g.gates)-1) << 1
}

func (g *Graph) shared(wanted gate) Lit {
	lit, ok := g.made[wanted]
	if !ok {
		lit = g.add(wanted)
		g.made[wanted] = lit
	}
	return lit
}

// And returns a & b.
func (g *Graph) And(a, b Lit) Lit {
	a, b = min(a, b), max(a, b)
	switch {
	case a == False || a == b.Not():
		return False
	case a == True || a == b:
		return b
	}
	return g.shared(gate{and, a, b})
}

// Or returns a | b.
func (g *Graph) Or(a, b Lit) Lit { return g.And(a.Not(), b.Not()).Not() }

// Xor returns a ^ b.
func (g *Graph) Xor(a, b Lit) Lit {
	inverted := (a ^ b) & 1
	a, b = min(a, b)&^1, max(a, b)&^1
	switch a {
	case b:
		return inverted
	case False:
		return b ^ inverted
	}
	return g.shared(gate{xor, a, b}) ^ inverted
}

// Mux returns high where selector is set, and low elsewhere.
func (g *Graph) Mux(selector, low, high Lit) Lit {
	switch {
	case low == high:
		return low
	case low == high.Not():
		return g.Xor(selector, low)
	case high == True:
		return g.Or(selector, low)
	case low == True:
		return g.Or(selector.Not(), high)
	}
	return g.Or(g.And(selector, high), g.And(selector.Not(), low))
}

// Reach calls found once for each source that the roots depend on. What it returns becomes a root too.
func (g *Graph) Reach(roots []Lit, found func(source Node) Lit) {
	seen := map[Node]bool{0: true}
	for i := 0; i < len(roots); i++ {
		n := roots[i].Node()
		if seen[n] {
			continue
		}
		seen[n] = true
		if gate := g.gates[n]; gate.kind == source {
			roots = append(roots, found(n))
		} else {
			roots = append(roots, gate.a, gate.b)
		}
	}
}

package solver

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// formula is a graph's cone as clauses. A multiplexer, an XOR, and a tree of ANDs each take one variable.
type formula struct {
	graph     *aig.Graph
	readers   []int32
	variables []int // by node, from 1
	nodes     []int // by variable, from 0
	text      []byte
	clauses   int
}

// dimacs returns the clauses that say that the goal is high, and the node of each variable.
func dimacs(g *aig.Graph, goal aig.Lit) (text []byte, nodes []int) {
	f := formula{graph: g, readers: make([]int32, g.Len()), variables: make([]int, g.Len())}
	cone := g.Cone(goal)
	for _, node := range cone {
		if a, b, isAnd := g.Fanin(node); isAnd {
			f.readers[a.Node()]++
			f.readers[b.Node()]++
		}
	}
	f.clause(goal)
	for _, node := range slices.Backward(cone) {
		if _, _, isAnd := g.Fanin(node); isAnd && f.variables[node] != 0 {
			f.define(aig.Of(node))
		}
	}
	return append(fmt.Appendf(nil, "p cnf %d %d\n", len(f.nodes), f.clauses), f.text...), f.nodes
}

func (f *formula) clause(lits ...aig.Lit) {
	for _, l := range lits {
		if f.variables[l.Node()] == 0 {
			f.nodes = append(f.nodes, l.Node())
			f.variables[l.Node()] = len(f.nodes)
		}
		if l.Inverted() {
			f.text = append(f.text, '-')
		}
		f.text = append(strconv.AppendInt(f.text, int64(f.variables[l.Node()]), 10), ' ')
	}
	f.text = append(f.text, "0\n"...)
	f.clauses++
}

func (f *formula) define(out aig.Lit) {
	if condition, high, low, ok := f.asMux(out); ok {
		for _, flip := range []bool{false, true} {
			o, h, l := out.NotIf(flip), high.NotIf(!flip), low.NotIf(!flip)
			f.clause(condition.Not(), h, o)
			f.clause(condition, l, o)
			if high != low.Not() {
				f.clause(h, l, o) // follows from those two, but propagates sooner
			}
		}
		return
	}
	a, b, _ := f.graph.Fanin(out.Node())
	long := []aig.Lit{out}
	for waiting := []aig.Lit{a, b}; len(waiting) > 0; {
		in := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		x, y, isAnd := f.graph.Fanin(in.Node())
		if _, _, _, isMux := f.asMux(in); isAnd && !isMux && !in.Inverted() && f.readers[in.Node()] == 1 {
			waiting = append(waiting, x, y)
			continue
		}
		f.clause(out.Not(), in)
		long = append(long, in.Not())
	}
	f.clause(long...)
}

// asMux recognizes a node that is !(c & !high) & !(!c & !low).
func (f *formula) asMux(l aig.Lit) (condition, high, low aig.Lit, ok bool) {
	a, b, isAnd := f.graph.Fanin(l.Node())
	if !isAnd || !a.Inverted() || !b.Inverted() {
		return 0, 0, 0, false
	}
	p, q, isAndA := f.graph.Fanin(a.Node())
	r, s, isAndB := f.graph.Fanin(b.Node())
	for _, in := range [4][4]aig.Lit{{p, q, r, s}, {p, q, s, r}, {q, p, r, s}, {q, p, s, r}} {
		if isAndA && isAndB && in[0] == in[2].Not() {
			return in[0], in[1].Not(), in[3].Not(), true
		}
	}
	return 0, 0, 0, false
}

// aiger returns the goal's cone as a binary AIGER file, and the node of each input.
func aiger(g *aig.Graph, goal aig.Lit) (file []byte, inputs []int) {
	cone, numbers := g.Cone(goal), make([]int, g.Len())
	var gates []int
	for _, node := range cone {
		if _, _, isAnd := g.Fanin(node); isAnd {
			gates = append(gates, node)
		} else {
			inputs = append(inputs, node)
		}
	}
	for i, node := range slices.Concat(inputs, gates) {
		numbers[node] = i + 1
	}
	code := func(l aig.Lit) uint64 { return uint64(aig.Of(numbers[l.Node()]).NotIf(l.Inverted())) }
	file = fmt.Appendf(nil, "aig %d %d 0 1 %d\n%d\n", len(cone), len(inputs), len(gates), code(goal))
	for _, node := range gates {
		a, b, _ := g.Fanin(node)
		low, high := min(code(a), code(b)), max(code(a), code(b))
		file = binary.AppendUvarint(binary.AppendUvarint(file, code(aig.Of(node))-high), high-low)
	}
	return file, inputs
}

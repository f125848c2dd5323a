package algebra

import (
	"cmp"
	"slices"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// leaves are up to three nodes in rising order, and then zeros.
type leaves [3]int

func (l leaves) nodes() []int {
	if end := slices.Index(l[:], 0); end >= 0 {
		return l[:end]
	}
	return l[:]
}

func (l leaves) last() int { return slices.Max(l[:]) }

// table is a function of three leaves: bit i is its value where they spell i.
type table uint8

var leafTables = [3]table{0xaa, 0xcc, 0xf0}

func (t table) invertedIf(inverted bool) table {
	if inverted {
		return ^t
	}
	return t
}

func majority(x, y, z table) table { return x&y | z&(x|y) }

// cut is a node as a function of a few nodes that lie before it.
type cut struct {
	leaves
	table
}

// over returns the cut's table for a superset of its leaves.
func (c cut) over(all leaves) (t table) {
	for row := range 8 {
		from := 0
		for i, node := range c.nodes() {
			from |= row >> slices.Index(all[:], node) & 1 << i
		}
		t |= c.table >> from & 1 << row
	}
	return t
}

func (l leaves) with(other leaves) (all leaves, fits bool) {
	nodes := append(append(make([]int, 0, 6), l.nodes()...), other.nodes()...)
	slices.Sort(nodes)
	nodes = slices.Compact(nodes)
	fits = copy(all[:], nodes) == len(nodes)
	return all, fits
}

const cutsPerNode = 24

// functions lists what the gates compute of each two or three nodes.
type functions map[leaves][]function

type function struct {
	node int
	table
}

func functionsOf(g *aig.Graph, cone []int) functions {
	all, cuts := functions{}, make([][]cut, g.Len())
	for _, node := range cone {
		cuts[node] = []cut{{leaves{node}, leafTables[0]}}
		a, b, _ := g.Fanin(node) // an input reads the constant, which has no cuts
		for _, x := range cuts[a.Node()] {
			for _, y := range cuts[b.Node()] {
				joined, fits := x.with(y.leaves)
				if fits && len(cuts[node]) < cutsPerNode && !slices.ContainsFunc(cuts[node], func(c cut) bool { return c.leaves == joined }) {
					t := x.over(joined).invertedIf(a.Inverted()) & y.over(joined).invertedIf(b.Inverted())
					cuts[node], all[joined] = append(cuts[node], cut{joined, t}), append(all[joined], function{node, t})
				}
			}
		}
	}
	return all
}

// find returns a wire that has this function of the leaves. Of several it takes the last, since an earlier
// one may be only a part of an XOR.
func (f functions) find(l leaves, t table) (wire aig.Lit, found bool) {
	for _, candidate := range slices.Backward(f[l]) {
		if candidate.table == t || candidate.table == ^t {
			return aig.Of(candidate.node).NotIf(candidate.table != t), true
		}
	}
	return aig.False, false
}

// adder is a half or a full adder. One at the top of a tree may drop its carry, which is then False.
type adder struct {
	inputs     []aig.Lit
	sum, carry aig.Lit
}

// adderOf returns the adder of some wires, which are in order those of leaves that have a sum.
func (f functions) adderOf(l leaves, inputs []aig.Lit) (a adder) {
	var in [3]table
	for i, wire := range inputs {
		in[i] = leafTables[i].invertedIf(wire.Inverted())
	}
	a.inputs = inputs
	a.carry, _ = f.find(l, majority(in[0], in[1], in[2]))
	a.sum, _ = f.find(l, in[0]^in[1]^in[2])
	return a
}

// sums returns the leaves whose XOR some gate computes. An adder follows all those that feed it.
func (f functions) sums() (sums []leaves) {
	for l := range f {
		var parity table
		for i := range l.nodes() {
			parity ^= leafTables[i]
		}
		if _, found := f.find(l, parity); found && l[1] != 0 {
			sums = append(sums, l)
		}
	}
	slices.SortFunc(sums, func(x, y leaves) int { return cmp.Or(x.last()-y.last(), slices.Compare(x[:], y[:])) })
	return sums
}

// hasMajority reports whether three leaves, each as it is or inverted, have a carry.
func (f functions) hasMajority(l leaves) bool {
	for inverted := range 4 {
		t := majority(leafTables[0].invertedIf(inverted == 0), leafTables[1].invertedIf(inverted == 1), leafTables[2].invertedIf(inverted == 2))
		if _, found := f.find(l, t); found {
			return l[2] != 0
		}
	}
	return false
}

// wholeSums leaves out the half adders that are only the first halves of full ones.
func (f functions) wholeSums() []leaves {
	sums, halves := f.sums(), map[leaves]bool{}
	for _, l := range sums {
		if f.hasMajority(l) {
			halves[leaves{l[0], l[1]}], halves[leaves{l[0], l[2]}], halves[leaves{l[1], l[2]}] = true, true, true
		}
	}
	return slices.DeleteFunc(sums, func(l leaves) bool { return halves[l] })
}

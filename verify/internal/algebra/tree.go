package algebra

import (
	"maps"
	"math/big"
	"slices"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// Multiplier is proved: its two rows sum to A × B, whatever the circuit's inputs are. All are low bit first.
type Multiplier struct {
	A, B aig.Word
	Rows [2]aig.Word // as wide as each other, and at least as the product; False where a place has no bit
	// Wraps says that the tree drops a carry, so the sum is right only once it is cut to the width of the rows.
	Wraps  bool
	Adders int
}

// Stuck is a matrix of partial products whose tree could not be proved. It may be faulty, or only strange.
type Stuck struct {
	Factors [2][]aig.Lit // in no order
	// Reached are the wires at which the adders that could be followed end.
	Reached []aig.Lit
}

// Find returns the multipliers that some wires depend on.
// It knows unsigned factors, a partial product of one AND for each pair of bits, and any tree of half and full adders.
func Find(g *aig.Graph, roots ...aig.Lit) (proved []Multiplier, stuck []Stuck) {
	cone := g.Cone(roots...)
	f := finder{Graph: g, functions: functionsOf(g, cone), conjunctions: conjunctionsOf(g, cone)}
	f.whole = f.wholeSums()
	tried := map[int]bool{}
	for _, l := range f.whole {
		for _, node := range l.nodes() {
			x, y, isAnd := g.Fanin(node)
			if !isAnd || tried[node] || !f.hasMajority(l) {
				continue
			}
			tried[node] = true
			m, found := f.matrixAround(x, y)
			if !found {
				continue
			}
			for node := range f.partialProducts(m) {
				tried[node] = true
			}
			if multiplier, ok := f.multiplier(m); ok {
				proved = append(proved, multiplier)
			} else if adders, h := f.follow(m); len(adders) > len(m[0])+len(m[1]) {
				stuck = append(stuck, Stuck{m, slices.Sorted(maps.Values(h))})
			}
		}
	}
	return proved, stuck
}

type finder struct {
	*aig.Graph
	functions
	conjunctions
	whole []leaves
}

// heap is the bits that are yet to be summed, by their nodes.
type heap map[int]aig.Lit

func (h heap) put(wire aig.Lit) { h[wire.Node()] = wire }

func (h heap) wires(l leaves) (wires []aig.Lit, all bool) {
	for _, node := range l.nodes() {
		wire, found := h[node]
		if !found {
			return nil, false
		}
		wires = append(wires, wire)
	}
	return wires, true
}

func (f finder) partialProducts(m matrix) heap {
	h := heap{}
	for _, x := range m[0] {
		for _, y := range m[1] {
			h.put(f.of(x, y))
		}
	}
	return h
}

// follow goes forward from the partial products through every adder that it can, and so into the last adder too.
func (f finder) follow(m matrix) (adders []adder, h heap) {
	h = f.partialProducts(m)
	for _, l := range f.whole {
		inputs, all := h.wires(l)
		if !all {
			continue
		}
		if a := f.adderOf(l, inputs); a.carry != aig.False {
			for _, input := range inputs {
				delete(h, input.Node())
			}
			h.put(a.sum)
			h.put(a.carry)
			adders = append(adders, a)
		}
	}
	return adders, h
}

func (f finder) multiplier(around matrix) (Multiplier, bool) {
	for _, m := range around.withHiddenOnes() {
		adders, _ := f.follow(m)
		m, ok := f.ordered(m, adders)
		if !ok {
			continue
		}
		t := f.newTree(m, adders)
		if multiplier, ok := t.toTwoRows(); ok && multiplier.claim(t.steps).Prove(f.Graph) == nil {
			return multiplier, true
		}
	}
	return Multiplier{}, false
}

func (m Multiplier) claim(steps []Step) Claim {
	c := Claim{Steps: steps}
	power := func(sign int64, exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(sign), uint(exponent)) }
	for _, row := range m.Rows {
		for place, wire := range row {
			c.Terms = append(c.Terms, Term{power(1, place), []aig.Lit{wire}})
		}
	}
	for i, x := range m.A {
		for j, y := range m.B {
			c.Terms = append(c.Terms, Term{power(-1, i+j), []aig.Lit{x, y}})
		}
	}
	if m.Wraps {
		c.Modulus = power(1, len(m.Rows[0]))
	}
	return c
}

// tree takes only as many of the adders as leave two rows. Any more would be part of the last adder.
type tree struct {
	finder
	Multiplier
	columns [][]aig.Lit
	place   map[aig.Lit]int
	adders  []adder
	makes   map[aig.Lit]int // the index of each adder not yet taken, by its outputs
	steps   []Step
}

func (f finder) newTree(m matrix, adders []adder) *tree {
	t := &tree{finder: f, Multiplier: Multiplier{A: m[0], B: m[1]}, adders: adders, place: map[aig.Lit]int{}, makes: map[aig.Lit]int{}}
	t.columns = make([][]aig.Lit, len(t.A)+len(t.B))
	for i, x := range t.A {
		for j, y := range t.B {
			and := f.of(x, y)
			t.put(and, i+j)
			t.steps = append(t.steps, Step{Outputs: []aig.Lit{and}, Inputs: []aig.Lit{x, y}})
		}
	}
	for i, a := range adders {
		place := t.place[a.inputs[0]]
		t.place[a.sum], t.place[a.carry] = place, place+1
		t.makes[a.sum], t.makes[a.carry] = i, i
	}
	return t
}

func (t *tree) put(wire aig.Lit, place int) {
	for place >= len(t.columns) {
		t.columns = append(t.columns, nil)
	}
	t.columns[place], t.place[wire] = append(t.columns[place], wire), place
}

// take puts an adder's outputs in the place of its inputs, after doing so for those that feed it.
func (t *tree) take(a adder) {
	delete(t.makes, a.sum)
	delete(t.makes, a.carry)
	for _, input := range a.inputs {
		if feeder, waits := t.makes[input]; waits {
			t.take(t.adders[feeder])
		}
	}
	place := t.place[a.inputs[0]]
	t.columns[place] = slices.DeleteFunc(t.columns[place], func(wire aig.Lit) bool { return slices.Contains(a.inputs, wire) })
	t.put(a.sum, place)
	if a.carry != aig.False {
		t.put(a.carry, place+1)
	}
	t.steps = append(t.steps, Step{Outputs: []aig.Lit{a.sum, a.carry}, Inputs: a.inputs})
	t.Adders++
}

func (t *tree) toTwoRows() (m Multiplier, ok bool) {
	for place := 0; place < len(t.columns); place++ { //nolint:intrange // carries add columns
		for _, a := range t.adders {
			if _, waits := t.makes[a.sum]; waits && t.place[a.sum] == place && len(t.columns[place]) > 2 {
				t.take(a)
			}
		}
		if len(t.columns[place]) > 2 && place >= len(t.A)+len(t.B)-1 {
			t.wrapAt(place)
		}
	}
	for _, column := range t.columns {
		if len(column) > 2 {
			return m, false
		}
		for i := range t.Rows {
			t.Rows[i] = append(t.Rows[i], aig.Word(column).Bit(i))
		}
	}
	return t.Multiplier, true
}

// wrapAt ends the tree at a column whose adders have no carries.
func (t *tree) wrapAt(place int) {
	t.Wraps, t.columns = true, t.columns[:place+1]
	for _, l := range t.whole {
		h := heap{}
		for _, wire := range t.columns[place] {
			h.put(wire)
		}
		if inputs, all := h.wires(l); all && len(h) > 2 {
			a := t.adderOf(l, inputs)
			a.carry = aig.False
			t.take(a)
		}
	}
}

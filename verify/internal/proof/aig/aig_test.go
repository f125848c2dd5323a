package aig_test

import (
	"testing"

	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

func modelOf(inputs aig.Word, value uint64) aig.Model {
	model := aig.Model{}
	for i, input := range inputs {
		model[input] = value>>i&1 != 0
	}
	return model
}

func numberOf(w aig.Word, high func(aig.Lit) bool) (n uint64) {
	for i, l := range w {
		n |= uint64(aig.Bool(high(l))) << i
	}
	return n
}

func TestWordsComputeWhatNumbersDo(t *testing.T) {
	g := aig.New()
	in := g.Inputs(8)
	a, b, c := in[:4], in[4:7], in[7]
	sum, difference, chosen, order := g.Add(5, a, b, c), g.Sub(5, a, b), g.Choose(c, a, b), aig.Word{g.Less(a, b), g.Equal(a, b), g.Is(a, 9)}
	swapped := g.Replace(sum, map[aig.Lit]aig.Lit{c.Not(): aig.False})
	for value := range uint64(256) {
		high, x, y, z := g.Under(modelOf(in, value)), value&15, value>>4&7, value>>7
		got := [...]uint64{numberOf(sum, high), numberOf(difference, high), numberOf(chosen, high), numberOf(order, high), numberOf(swapped, high)}
		want := [...]uint64{x + y + z, (x - y) & 31, z*x + (1-z)*y, uint64(aig.Bool(x < y) | aig.Bool(x == y)<<1 | aig.Bool(x == 9)<<2), x + y + 1}
		if got != want {
			t.Fatalf("%d, %d and %d give %v, want %v", x, y, z, got, want)
		}
	}
}

// Each literal has its truth table beside it, over three inputs.
func TestFoldingKeepsEveryFunction(t *testing.T) {
	g := aig.New()
	in := g.Inputs(3)
	tables := map[aig.Lit]uint8{aig.False: 0, in[0]: 0xaa, in[1]: 0xcc, in[2]: 0xf0, g.And(in[0], in[1]): 0x88, g.And(in[0].Not(), in[2]): 0x50}
	for l, table := range tables {
		tables[l.Not()] = ^table
	}
	sim := g.Simulate(1, func(input aig.Lit, patterns []uint64) { patterns[0] = uint64(tables[input]) })
	for a, x := range tables {
		for b, y := range tables {
			for c, z := range tables {
				got := [...]uint8{uint8(sim.Word(g.And(a, b), 0)), uint8(sim.Word(g.Xor(a, b), 0)), uint8(sim.Word(g.Mux(a, b, c), 0))}
				if want := [...]uint8{x & y, x ^ y, x&y | ^x&z}; got != want {
					t.Fatalf("%x, %x and %x give %x, want %x", x, y, z, got, want)
				}
			}
		}
	}
}

func TestAGuessHoldsOnlyWhereItsLiteralsDo(t *testing.T) {
	g := aig.New()
	in := g.Inputs(3)
	g.Guess(1, map[aig.Lit][]uint64{in[0]: {0x0f}, in[1]: {0xf0}}) // never both
	both, open := g.All(in[0], in[1], in[2]), g.And(in[0], in[2])
	guesses := g.All(g.Guesses()...)
	if both != aig.False || open.IsConstant() {
		t.Fatalf("got %v and %v; only the first is a constant in the patterns", both, open)
	}
	for value := range uint64(8) {
		if holds := g.Under(modelOf(in, value))(guesses); holds != (value&3 != 3) {
			t.Errorf("at %03b the guesses hold: %v", value, holds)
		}
	}
	if g.And(in[0], in[1]).IsConstant() {
		t.Error("the graph goes on guessing")
	}
}

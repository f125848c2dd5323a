package algebra

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

func dadda(t *testing.T, widthA, widthB int, add datapath.Adder) *netlist.Netlist {
	t.Helper()
	n, err := rtl.Build("dadda", func(m *rtl.Module) {
		m.Output("product", datapath.Dadda(m.Input("a", widthA), m.Input("b", widthB)).Resolve(add))
	})
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func copyIn(g *aig.Graph, n *netlist.Netlist, a, b aig.Word) aig.Word {
	f := g.Frame(aig.NewCircuit(n))
	f.SetWord(n.Port("a"), a)
	f.SetWord(n.Port("b"), b)
	return f.Word(n.Port("product"))
}

// longMultiplication adds a row at a time, and drops what passes the width.
func longMultiplication(g *aig.Graph, a, b aig.Word, width int) (total aig.Word) {
	for i, bit := range b {
		total = g.Add(width, total, slices.Concat(make(aig.Word, i), g.Choose(bit, a, nil)), aig.False)
	}
	return total
}

func hasFactors(m Multiplier, a, b aig.Word) bool {
	return slices.Equal(m.A, a) && slices.Equal(m.B, b) || slices.Equal(m.A, b) && slices.Equal(m.B, a)
}

func TestTreesAreFoundAndProved(t *testing.T) {
	for _, widths := range [][2]int{{5, 5}, {7, 12}, {24, 24}, {53, 53}} {
		for name, build := range map[string]func(g *aig.Graph, a, b aig.Word) aig.Word{
			"Dadda and Sklansky": func(g *aig.Graph, a, b aig.Word) aig.Word {
				return copyIn(g, dadda(t, len(a), len(b), datapath.Sklansky), a, b)
			},
			"array": func(g *aig.Graph, a, b aig.Word) aig.Word { return longMultiplication(g, a, b, len(a)+len(b)) },
		} {
			t.Run(fmt.Sprint(name, widths), func(t *testing.T) {
				for hiddenOnes := range 3 {
					if widths[0] >= 24 && hiddenOnes > 0 {
						break
					}
					g := aig.New()
					a, b := g.Inputs(widths[0]), g.Inputs(widths[1])
					rand.New(rand.NewPCG(1, 1)).Shuffle(len(a), func(i, j int) { a[i], a[j] = a[j], a[i] })
					for _, factor := range []aig.Word{a, b}[:hiddenOnes] {
						factor[len(factor)-1] = aig.True
					}
					if proved, _ := Find(g, build(g, a, b)...); len(proved) != 1 || !hasFactors(proved[0], a, b) {
						t.Errorf("with %d hidden ones, found %d multipliers: %v", hiddenOnes, len(proved), proved)
					}
				}
			})
		}
	}
}

// holdsEverywhere tries a multiplier on every value of the inputs.
func holdsEverywhere(g *aig.Graph, m Multiplier, inputs aig.Word) bool {
	s := g.Simulate(1<<len(inputs)/64, func(input aig.Lit, patterns []uint64) {
		bit := slices.Index(inputs, input)
		for pattern := range 64 * len(patterns) {
			patterns[pattern/64] |= uint64(pattern>>bit&1) << (pattern % 64)
		}
	})
	for pattern := range 1 << len(inputs) {
		value := func(w aig.Word) (v int) {
			for i, l := range w {
				v |= int(aig.Bool(s.High(l, pattern))) << i
			}
			return v
		}
		sum := value(m.Rows[0]) + value(m.Rows[1])
		if m.Wraps {
			sum %= 1 << len(m.Rows[0])
		}
		if sum != value(m.A)*value(m.B) {
			return false
		}
	}
	return true
}

// Whatever is proved of a broken multiplier must still be true.
func TestNoFaultOfAnyGateIsProved(t *testing.T) {
	sound, proved, refused := dadda(t, 5, 5, datapath.Sklansky), 0, 0
	for net, gate := range sound.Gates {
		if len(gate.Fanin()) != 2 {
			continue
		}
		for _, kind := range []netlist.Kind{netlist.And, netlist.Or, netlist.Xor} {
			n := *sound
			n.Gates = slices.Clone(n.Gates)
			n.Gates[net].Kind = kind
			g := aig.New()
			inputs := g.Inputs(10)
			found, _ := Find(g, copyIn(g, &n, inputs[:5], inputs[5:])...)
			for _, m := range found {
				if proved++; !holdsEverywhere(g, m, inputs) {
					t.Errorf("with gate %d as %v, a false claim is proved", net, kind)
				}
			}
			if len(found) == 0 {
				refused++
			}
		}
	}
	if proved < 100 || refused < 100 {
		t.Errorf("%d proved and %d refused, where both should be common", proved, refused)
	}
}

func TestOnlyTrueClaimsAreProved(t *testing.T) {
	g := aig.New()
	in := g.Inputs(3)
	out := g.Add(2, in[:1], in[1:2], in[2])
	claim := func(carryWeighs int64, modulus *big.Int, steps ...Step) Claim {
		c := Claim{Terms: []Term{{big.NewInt(1), out[:1]}, {big.NewInt(carryWeighs), out[1:]}}, Modulus: modulus, Steps: steps}
		for _, l := range in {
			c.Terms = append(c.Terms, Term{big.NewInt(-1), aig.Word{l}})
		}
		return c
	}
	step, wide := Step{out, in}, g.Add(12, g.Inputs(12), g.Inputs(12), aig.False)
	for name, c := range map[string]struct {
		Claim
		want error
	}{
		"a full adder":          {claim(2, nil, step), nil},
		"a wrong weight":        {claim(4, nil, step), ErrResidue},
		"no step":               {claim(2, nil), ErrResidue},
		"a step to itself":      {claim(2, nil, Step{out, out}), ErrResidue},
		"no carry, modulo 2":    {claim(0, big.NewInt(2), step), nil},
		"no carry, modulo 4":    {claim(0, big.NewInt(4), step), ErrResidue},
		"a step that is a leap": {claim(2, nil, step, Step{Outputs: wide[11:]}), ErrTooLarge},
	} {
		if err := c.Prove(g); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

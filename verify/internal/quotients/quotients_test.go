package quotients

import (
	"fmt"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
	"github.com/fpusim/fpusim/verify/internal/spec"
)

// bothSpecifications has the one that is given its quotient make a claim, and the one that multiplies judge it.
func bothSpecifications(t *testing.T, f format.IEEE, rules spec.Rules, randomBits, steps int) *aig.Circuit {
	t.Helper()
	n, err := rtl.Build("both", func(m *rtl.Module) {
		s := format.Signature{Op: format.Div, Operands: []format.Format{f, f}, Result: f}
		c := spec.Case{Mode: m.Input("mode", 3), Operands: []rtl.Bus{m.Input("a", f.Width()), m.Input("b", f.Width())}}
		if randomBits > 0 {
			c.Random = m.Input("random", randomBits)
		}
		long := c
		long.Divide = func(dividend, divisor rtl.Bus) (rtl.Bus, rtl.Bit) {
			m.Output("dividend", dividend)
			m.Output("divisor", divisor)
			return m.Input("digits", steps), m.Input("remainder", f.Precision()+1).Any()
		}
		claim := spec.Check(m, s, rules, long, rtl.Zeros(f.Width()))
		verdict := spec.Check(m, s, rules, c, claim.Result)
		m.Output("agree", verdict.Right.And(verdict.Flags.Equal(claim.Flags)))
	})
	if err != nil {
		t.Fatal(err)
	}
	return aig.NewCircuit(n)
}

func TestTheStepsSumToTheSpecifiedQuotient(t *testing.T) {
	formats := []format.IEEE{
		{ExponentBits: 3, FractionBits: 3}, {ExponentBits: 2, FractionBits: 4}, {ExponentBits: 3, FractionBits: 2, Specials: format.OneNaN},
		{ExponentBits: 3, FractionBits: 2, Specials: format.UnsignedZero}, {ExponentBits: 2, FractionBits: 3, Specials: format.AllFinite},
	}
	rules := []spec.Rules{{Tininess: format.AfterRounding}, {Tininess: format.BeforeRounding}, {Edges: format.Edges{Flushes: true, Saturates: true}}}
	for _, f := range formats {
		for randomBits, r := range rules {
			t.Run(fmt.Sprint(f.Name(), r), func(t *testing.T) {
				steps, g := stepsNeeded(f, randomBits), aig.New()
				circuit := bothSpecifications(t, f, r, randomBits, steps)
				frame := g.Frame(circuit)
				for _, port := range []string{"mode", "a", "b", "random"} {
					frame.SetWord(circuit.Port(port), g.Inputs(len(circuit.Port(port))))
				}
				inputs := g.Len() - 1
				d := division{frame.Word(circuit.Port("divisor")), nil, append(frame.Word(circuit.Port("dividend")), aig.False)}
				for range steps {
					d = d.step(g)
				}
				frame.SetWord(circuit.Port("digits"), d.digits)
				frame.SetWord(circuit.Port("remainder"), d.remainder)
				if lane := firstLow(g, frame.Of(circuit.Port("agree")[0]), inputs); lane >= 0 {
					t.Errorf("they differ on the inputs %#x", lane)
				}
			})
		}
	}
}

// firstLow tries every value of a graph's first nodes, which are its inputs.
func firstLow(g *aig.Graph, l aig.Lit, inputs int) int {
	const words = 64
	first, inWord := 0, []uint64{0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000}
	s := g.Simulate(words, func(input aig.Lit, patterns []uint64) {
		for i := range patterns {
			if bit := input.Node() - 1; bit < len(inWord) {
				patterns[i] = inWord[bit]
			} else {
				patterns[i] = -uint64((first + 64*i) >> bit & 1)
			}
		}
	})
	for ; first < 1<<inputs; first += 64 * words {
		s.Restart()
		for lane := range 64 * words {
			if !s.High(l, lane) {
				return first + lane
			}
		}
	}
	return -1
}

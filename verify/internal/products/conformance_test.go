//go:build conformance

package products

import (
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/verify/internal/proof"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
	"github.com/fpusim/fpusim/verify/internal/proof/prooftest"
)

func TestConformanceSoundUnitsAreProved(t *testing.T) {
	for name, op := range map[string]format.Op{
		"binary16:fast":                           format.Mul,
		"e5m7:fast,stages=3,ops=mul":              format.Mul,
		"e5m7:fast,stages=0,ops=mul,adder=ripple": format.Mul,
		"e5m7:fast,ops=mul,subnormals=flush":      format.Mul,
		"e2m4:fast,stages=0,ops=fma":              format.FMA,
	} {
		if o := prooftest.Outcome(t, prooftest.Problem(t, prooftest.Build(t, name), op), Method); o.Verdict != proof.Proved {
			t.Errorf("%s: %+v", name, o)
		}
	}
}

func TestConformanceRareFaultsAreRefuted(t *testing.T) {
	const x, y = 0x490fdb, 0x2df855 // two fractions
	d := prooftest.Build(t, "binary32:fast,stages=0,ops=mul")
	gates, a, b := d.Netlist.Gates, d.Ports.Operands[0].Nets, d.Ports.Operands[1].Nets
	product := prooftest.Signal(t, d.Netlist, "multiplier.product")
	reader := func(kind netlist.Kind, of ...netlist.Net) netlist.Net {
		return netlist.Net(slices.IndexFunc(gates, func(g netlist.Gate) bool {
			return g.Kind == kind && !slices.ContainsFunc(of, func(net netlist.Net) bool { return !slices.Contains(g.Fanin(), net) })
		}))
	}
	partial := reader(netlist.And, a[15], b[14])
	sum := reader(netlist.Xor, reader(netlist.Xor, reader(netlist.Xor, partial)))
	for place, net := range map[string]netlist.Net{
		"a partial product": partial,
		"the tree":          sum,
		"the last adder":    slices.Max(gates[product[36]].Fanin()),
		"the rounder":       d.Ports.Result.Nets[0],
	} {
		faulty := prooftest.Planted(d, net, slices.Concat(a[:23], b[:22]), y<<23|x)
		if o := prooftest.Outcome(t, prooftest.Problem(t, faulty, format.Mul), Method); o.Verdict != proof.Refuted {
			t.Errorf("a fault in %s, on one pair in 2^45: %+v", place, o)
		}
	}
	faulty := prooftest.Planted(d, d.Ports.Result.Nets[0], product, (1<<23|x)*(1<<23|y))
	if o := prooftest.Outcome(t, prooftest.Problem(t, faulty, format.Mul), Method); o.Verdict != proof.Refuted {
		t.Errorf("a fault on one product: %+v", o)
	}
}

// No two factors give a prime, so the fault never shows, and yet the cut cannot know that.
func TestConformanceAFalseProductRefutesNothing(t *testing.T) {
	const prime = 2053
	d := prooftest.Build(t, "e4m5:fast,stages=0,ops=mul")
	faulty := prooftest.Planted(d, d.Ports.Result.Nets[0], prooftest.Signal(t, d.Netlist, "multiplier.product"), prime)
	if o := prooftest.Outcome(t, prooftest.Problem(t, faulty, format.Mul), Method); o.Verdict != proof.Undecided || !strings.Contains(o.Reason, "another product") {
		t.Errorf("got %+v", o)
	}
}

// Plain SAT copes with so small a unit, and says whether each fault shows.
func TestConformanceNoFaultThatShowsIsProved(t *testing.T) {
	d, refuted := prooftest.Build(t, "e3m4:fast,stages=0,ops=mul"), 0
	watched := slices.Concat(d.Ports.Operands[0].Nets[:4], d.Ports.Operands[1].Nets[:4])
	for net := 0; net < len(d.Netlist.Gates); net += len(d.Netlist.Gates) / 30 {
		if !d.Netlist.Gates[net].Kind.IsLogic() {
			continue
		}
		p := prooftest.Problem(t, prooftest.Planted(d, netlist.Net(net), watched, uint64(net)), format.Mul)
		m := p.NewMiter(nil)
		if m.Decide(t.Context(), aig.True, m.Wrong(m.Request, m.Run(m.Request).Response)).Verdict != proof.Refuted {
			continue
		}
		switch prooftest.Outcome(t, p, Method).Verdict {
		case proof.Proved:
			t.Errorf("proved with a fault in gate %d", net)
		case proof.Refuted:
			refuted++
		}
	}
	if refuted < 10 {
		t.Errorf("only %d faults are refuted", refuted)
	}
}

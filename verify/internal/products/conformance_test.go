//go:build conformance

package products

import (
	"context"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/verify/internal/proof"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

func needs(t *testing.T, tool string) {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

func build(t *testing.T, name string) *device.Device {
	t.Helper()
	u, err := control.Build(name)
	if err != nil {
		t.Fatal(err)
	}
	return u.Device()
}

// problemOf replays a case on the whole miter, with nothing cut out.
func problemOf(t *testing.T, d *device.Device, op format.Op) *proof.Problem {
	t.Helper()
	needs(t, "cadical")
	operation, err := d.Operation(op)
	if err != nil {
		t.Fatal(err)
	}
	p := proof.NewDesign(t.Context(), d, d.Origin != nil).Problem(operation)
	p.Replay = func(_ context.Context, cases []format.Case) (bool, error) {
		c, m := cases[0], p.NewMiter(cases)
		mode := slices.IndexFunc(d.Modes, func(mode device.Mode) bool { return mode.Rounding == c.Mode })
		r := proof.Request{Mode: aig.Const(len(m.Request.Mode), uint64(mode))}
		for i, f := range p.Operands {
			r.Operands = append(r.Operands, aig.Const(f.Width(), c.Operand(i)[0]))
		}
		return m.Wrong(r, m.Run(r).Response) == aig.True, nil
	}
	return p
}

// verdictOf is Undecided too where the method declines.
func verdictOf(t *testing.T, p *proof.Problem, method proof.Method) (o proof.Outcome) {
	t.Helper()
	plan, suits := method(p)
	if !suits {
		return proof.GiveUp("the method does not suit")
	}
	o.Verdict = proof.Proved
	for _, obligation := range plan.Obligations {
		if own := obligation.Run(t.Context()); own.Verdict == proof.Refuted {
			return own
		} else if own.Verdict != proof.Proved {
			o = own
		}
	}
	return o
}

func TestConformanceSoundUnitsAreProved(t *testing.T) {
	for name, op := range map[string]format.Op{
		"binary16:fast":                           format.Mul,
		"e5m7:fast,stages=3,ops=mul":              format.Mul,
		"e5m7:fast,stages=0,ops=mul,adder=ripple": format.Mul,
		"e5m7:fast,ops=mul,subnormals=flush":      format.Mul,
		"e2m4:fast,stages=0,ops=fma":              format.FMA,
	} {
		if o := verdictOf(t, problemOf(t, build(t, name), op), Method); o.Verdict != proof.Proved {
			t.Errorf("%s: %+v", name, o)
		}
	}
}

// planted inverts a net where some others spell a number. Its gates are out of order, which a miter does not mind.
func planted(d *device.Device, net netlist.Net, watched []netlist.Net, value uint64) *device.Device {
	faulty, n := *d, *d.Netlist
	faulty.Netlist, n.Gates = &n, slices.Clone(n.Gates)
	add := func(gate netlist.Gate) netlist.Net {
		n.Gates = append(n.Gates, gate)
		return netlist.Net(len(n.Gates) - 1)
	}
	strikes := netlist.One
	for i, bit := range watched {
		if value>>i&1 == 0 {
			bit = add(netlist.Gate{Kind: netlist.Not, In: [3]netlist.Net{bit}})
		}
		strikes = add(netlist.Gate{Kind: netlist.And, In: [3]netlist.Net{strikes, bit}})
	}
	sound := add(n.Gates[net])
	n.Gates[net] = netlist.Gate{Kind: netlist.Xor, In: [3]netlist.Net{sound, strikes}}
	return &faulty
}

func signal(t *testing.T, n *netlist.Netlist, name string) []netlist.Net {
	t.Helper()
	i := slices.IndexFunc(n.Signals, func(s netlist.Signal) bool { return strings.HasSuffix(n.Scoped(s.Module, s.Name), name) })
	if i < 0 {
		t.Fatalf("there is no signal %s", name)
	}
	return n.Signals[i].Nets
}

func TestConformanceRareFaultsAreRefuted(t *testing.T) {
	const x, y = 0x490fdb, 0x2df855 // two fractions
	d := build(t, "binary32:fast,stages=0,ops=mul")
	gates, a, b := d.Netlist.Gates, d.Ports.Operands[0].Nets, d.Ports.Operands[1].Nets
	product := signal(t, d.Netlist, "multiplier.product")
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
		faulty := planted(d, net, slices.Concat(a[:23], b[:22]), y<<23|x)
		if o := verdictOf(t, problemOf(t, faulty, format.Mul), Method); o.Verdict != proof.Refuted {
			t.Errorf("a fault in %s, on one pair in 2^45: %+v", place, o)
		}
	}
	faulty := planted(d, d.Ports.Result.Nets[0], product, (1<<23|x)*(1<<23|y))
	if o := verdictOf(t, problemOf(t, faulty, format.Mul), Method); o.Verdict != proof.Refuted {
		t.Errorf("a fault on one product: %+v", o)
	}
}

// No two factors give a prime, so the fault never shows, and yet the cut cannot know that.
func TestConformanceAFalseProductRefutesNothing(t *testing.T) {
	const prime = 2053
	d := build(t, "e4m5:fast,stages=0,ops=mul")
	faulty := planted(d, d.Ports.Result.Nets[0], signal(t, d.Netlist, "multiplier.product"), prime)
	if o := verdictOf(t, problemOf(t, faulty, format.Mul), Method); o.Verdict != proof.Undecided || !strings.Contains(o.Reason, "another product") {
		t.Errorf("got %+v", o)
	}
}

// Plain SAT copes with so small a unit, and says whether each fault shows.
func TestConformanceNoFaultThatShowsIsProved(t *testing.T) {
	d, refuted := build(t, "e3m4:fast,stages=0,ops=mul"), 0
	watched := slices.Concat(d.Ports.Operands[0].Nets[:4], d.Ports.Operands[1].Nets[:4])
	for net := 0; net < len(d.Netlist.Gates); net += len(d.Netlist.Gates) / 30 {
		if !d.Netlist.Gates[net].Kind.IsLogic() {
			continue
		}
		p := problemOf(t, planted(d, netlist.Net(net), watched, uint64(net)), format.Mul)
		m := p.NewMiter(nil)
		if m.Decide(t.Context(), aig.True, m.Wrong(m.Request, m.Run(m.Request).Response)).Verdict != proof.Refuted {
			continue
		}
		switch verdictOf(t, p, Method).Verdict {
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

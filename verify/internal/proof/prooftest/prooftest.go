// Package prooftest lets tests plant faults in a unit, and try one method of proof on it.
package prooftest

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

// Build returns a unit of the catalogue.
func Build(t *testing.T, name string) *device.Device {
	t.Helper()
	u, err := control.Build(name)
	if err != nil {
		t.Fatal(err)
	}
	return u.Device()
}

// Problem needs CaDiCaL. It replays a case on the whole miter, with nothing cut out.
func Problem(t *testing.T, d *device.Device, op format.Op) *proof.Problem {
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
		return m.Or(m.Wrong(r, m.Run(r).Response), m.Doubts()) == aig.True, nil
	}
	return p
}

// Outcome runs a method's plan. It is undecided too where the method declines.
func Outcome(t *testing.T, p *proof.Problem, method proof.Method) (o proof.Outcome) {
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

// Planted inverts a net where some others spell a number. Its gates are out of order, which a miter does not mind.
func Planted(d *device.Device, net netlist.Net, watched []netlist.Net, value uint64) *device.Device {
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

// Signal returns the nets of the first signal whose dotted name ends so.
func Signal(t *testing.T, n *netlist.Netlist, name string) []netlist.Net {
	t.Helper()
	i := slices.IndexFunc(n.Signals, func(s netlist.Signal) bool { return strings.HasSuffix(n.Scoped(s.Module, s.Name), name) })
	if i < 0 {
		t.Fatalf("there is no signal %s", name)
	}
	return n.Signals[i].Nets
}

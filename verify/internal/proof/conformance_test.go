//go:build conformance

package proof

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/engine"
	scalar "github.com/fpusim/fpusim/verify/internal/judge"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

// problemOf takes a device's first operation. Its replays have many hosts, and random cases follow the given ones.
func problemOf(ctx context.Context, d *device.Device, padding int) *Problem {
	p := NewDesign(ctx, d, false).Problem(d.Operations[0])
	model, batch := must(reference.New(p.Signature, scalar.Declared(d))), sim.NewDeviceBatch(d, engine.Auto)
	p.Draw = model.Generator(1, d.Roundings(), 0).Case
	p.Replay = func(ctx context.Context, cases []format.Case) (bool, error) {
		sequences := make([]sim.Sequence, 1+64*padding)
		for i := range sequences {
			sequences[i] = sim.Sequence{Cases: slices.Clone(cases), Stalls: uint64(i)}
			for k := range padding {
				sequences[i].Cases = append(sequences[i].Cases, p.Draw(uint64(i*padding+k)))
			}
		}
		results, err := batch.RunSequences(ctx, sequences)
		for i, own := range results {
			if !slices.EqualFunc(own, sequences[i].Cases, func(r sim.Result, c format.Case) bool { return r.Outcome == model.Expect(c) }) {
				return true, err
			}
		}
		return false, err
	}
	return p
}

func stuck(d *device.Device, net netlist.Net, level netlist.Net) *device.Device {
	faulty, n := *d, *d.Netlist
	n.Gates, faulty.Netlist = slices.Clone(n.Gates), &n
	n.Gates[net] = netlist.Gate{Kind: netlist.Not, In: [3]netlist.Net{1 - level}}
	return &faulty
}

// No random cases go before the solver here, so it is the solver that must find each fault.
func TestConformanceNoStuckGateThatShowsIsProved(t *testing.T) {
	t.Parallel()
	const faults = 20
	for _, name := range []string{"e4m3:fast,stages=2,ops=add", "e4m3:small,ops=add"} {
		d, shown := must(control.Build(name)).Device(), 0
		gates := d.Netlist.Gates
		for i := range faults {
			net := netlist.Net(len(gates) - 1 - i*len(gates)/faults)
			if !gates[net].Kind.IsLogic() {
				continue
			}
			faulty := stuck(d, net, netlist.Net(i%2))
			if !must(problemOf(t.Context(), faulty, 8).Replay(t.Context(), nil)) {
				continue
			}
			shown++
			p := problemOf(t.Context(), faulty, 0)
			plan, _ := BySAT(p)
			fails := func(o Obligation) bool { return o.Run(t.Context()).Verdict != Proved }
			if !slices.ContainsFunc(plan.Obligations, fails) && p.proveProtocol(t.Context(), p.invariant) == nil {
				t.Errorf("%s is proved with net %d, of %s, stuck at %d", name, net, d.Netlist.Path(gates[net].Module), i%2)
			}
		}
		if shown < faults/3 {
			t.Errorf("%s: only %d faults showed", name, shown)
		}
	}
}

func TestConformanceNothingIsProvedByAGapOrAnEmptyCase(t *testing.T) {
	t.Parallel()
	d := must(control.Build("e4m3:fast,stages=0,ops=add")).Device()
	p := problemOf(t.Context(), d, 0)
	regions := sums{p, d.Format.(format.IEEE)}.regions()
	empty := Region{Holds: func(g *aig.Graph, r Request) aig.Lit { return g.And(regions[1].Holds(g, r), regions[2].Holds(g, r)) }}
	if outcome := p.Case(empty, nil).Run(t.Context()); outcome.Verdict != Undecided || !strings.Contains(outcome.Reason, "nothing satisfies") {
		t.Errorf("an empty case: %+v", outcome)
	}
	for i := range len(regions) + 1 {
		without := slices.Delete(slices.Clone(regions), i, min(i+1, len(regions)))
		if outcome := p.Cover(without).Run(t.Context()); (outcome.Verdict == Proved) != (i == len(regions)) {
			t.Errorf("without case %d of %d: %+v", i, len(regions), outcome)
		}
	}
}

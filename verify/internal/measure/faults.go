package measure

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

// Faults runs each case on many faulty units at once, a fault to a lane. A
// fault is caught, and dropped, when its unit answers wrongly, too soon or never.
type Faults struct {
	// Missed lists the faults that no case has caught, up to the last Flush.
	Missed []Stuck

	unit    *control.Unit
	backend engine.Backend
	threads int
	held    []vectors.Vector
	// rigs can stick the nets of the faults that were left when they were compiled.
	rigs        []*rig
	compiledFor int
	roundSize   int
}

const (
	maxHeld      = 1 << 17
	maxRoundSize = 1 << 10
)

// NewFaults starts with every gate and flip-flop stuck at 0, and at 1.
func NewFaults(unit *control.Unit, backend engine.Backend, threads int) *Faults {
	return &Faults{Missed: bothWays(Sites(unit.Netlist)), unit: unit, backend: backend, threads: threads, roundSize: 8}
}

// Run takes cases, which it may hold until Flush.
func (f *Faults) Run(ctx context.Context, cases []vectors.Vector) error {
	if f.held = append(f.held, cases...); len(f.held) < maxHeld {
		return nil
	}
	return f.Flush(ctx)
}

// Flush runs the cases that are held. It shuffles them, since a mix of
// operations drops most faults within a few rounds, and those are kept short.
func (f *Faults) Flush(ctx context.Context) error {
	cases := f.held
	f.held = f.held[:0]
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(cases), func(i, j int) { cases[i], cases[j] = cases[j], cases[i] })
	for len(cases) > 0 && len(f.Missed) > 0 {
		if f.rigs == nil || len(f.Missed) <= f.compiledFor/2 {
			if err := f.compile(); err != nil {
				return err
			}
		}
		n := min(f.roundSize, len(cases))
		if f.round(ctx, cases[:n]); ctx.Err() != nil {
			return ctx.Err()
		}
		cases, f.roundSize = cases[n:], min(f.roundSize*3/2, maxRoundSize)
	}
	return nil
}

func (f *Faults) compile() error {
	var nets []netlist.Net
	for _, fault := range f.Missed {
		nets = append(nets, fault.Net)
	}
	machine, err := engine.NewMachine(f.unit.Netlist, engine.Options{Backend: f.backend, Faulty: slices.Compact(nets)})
	if err != nil {
		return err
	}
	f.rigs, f.compiledFor = nil, len(f.Missed)
	for range min(f.threads, 1+len(f.Missed)/machine.Lanes()) {
		f.rigs = append(f.rigs, newRig(f.unit, machine.Fork()))
	}
	return nil
}

func (f *Faults) round(ctx context.Context, cases []vectors.Vector) {
	groups := slices.Collect(slices.Chunk(f.Missed, f.rigs[0].Lanes()))
	var threads sync.WaitGroup
	for first, r := range f.rigs {
		threads.Go(func() {
			for i := first; i < len(groups); i += len(f.rigs) {
				groups[i] = r.survivors(ctx, groups[i], cases, f.unit.Spec)
			}
		})
	}
	threads.Wait()
	f.Missed = slices.Concat(groups...)
}

// survivors returns those of the faults that the cases do not catch.
func (r *rig) survivors(ctx context.Context, faults []Stuck, cases []vectors.Vector, spec control.Spec) (left []Stuck) {
	r.PowerUp()
	r.outReady.fill(allLanes)
	alive, offered, busy := r.newLanes(0), r.newLanes(0), r.newLanes(0)
	for lane, fault := range faults {
		r.Stick(fault.Net, lane, fault.High)
		alive[lane/64] |= 1 << (lane % 64)
	}
	limit, clocked := spec.CycleLimit(), !spec.Combinational()
	for i := 0; i < len(cases) && alive.count() > 0 && ctx.Err() == nil; i++ {
		r.broadcast(&cases[i].Case)
		copy(busy, alive)
		copy(offered, alive)
		for cycle := 0; cycle < limit && busy.count() > 0; cycle++ {
			copy(r.inValid, offered)
			r.Settle()
			for word := range alive {
				answered := r.outValid[word] & busy[word]
				if alive[word] &^= r.wrong(&cases[i], word, answered); clocked {
					alive[word] &^= answered & offered[word] // before it took the case
				}
				busy[word] &^= r.outValid[word]
				offered[word] &^= r.inReady[word]
			}
			r.Clock()
		}
		for word := range alive {
			alive[word] &^= busy[word]
		}
	}
	for lane, fault := range faults {
		if alive[lane/64]>>(lane%64)&1 != 0 {
			left = append(left, fault)
		}
	}
	return left
}

func (r *rig) broadcast(c *format.Case) {
	ports, words := r.inputs(c)
	for i, port := range ports {
		for bit, net := range port {
			lanes(r.Net(net)).fill(spread(&words[i], bit))
		}
	}
}

// wrong returns those of 64 lanes whose outputs the vector does not accept.
func (r *rig) wrong(v *vectors.Vector, word int, among uint64) (wrong uint64) {
	if among == 0 {
		return 0
	}
	ports := [...][]netlist.Net{r.pins.Result, r.pins.Flags, r.pins.NoResult}
	wants := [...]format.Word{v.Want.Result, {uint64(v.Want.Flags)}, format.Word{}.WithBit(0, v.Want.NoResult)}
	var differing uint64
	for i, port := range ports {
		for bit, net := range port {
			differing |= r.Net(net)[word] ^ spread(&wants[i], bit)
		}
	}
	// Some vectors accept more than one outcome.
	for differing &= among; differing != 0; differing &= differing - 1 {
		lane := bits.TrailingZeros64(differing)
		var got [len(ports)]format.Word
		for i, port := range ports {
			for bit, net := range port {
				got[i][bit/64] |= r.Net(net)[word] >> lane & 1 << (bit % 64)
			}
		}
		if !v.Accepts(format.Outcome{Result: got[0], Flags: format.Flags(got[1][0]), NoResult: got[2][0] != 0}) {
			wrong |= 1 << lane
		}
	}
	return wrong
}

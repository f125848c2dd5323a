package verify

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/verify/internal/proof"
	"github.com/fpusim/fpusim/verify/internal/shrink"
	"github.com/fpusim/fpusim/verify/internal/vectors"
)

// trial is the proof of one operation: what its obligations need of the gates and the reference.
type trial struct {
	*examiner
	attempt
	problem *proof.Problem
	benches *sync.Pool
	fault   string
	// example is the first case against the operation that was confirmed.
	example atomic.Pointer[Mismatch]
}

func (t *trial) borrowBench() (b *bench, release func()) {
	b = t.benches.Get().(*bench)
	return b, func() { t.benches.Put(b) }
}

// screeningCases are drawn before any proof. They find most faults at once.
const screeningCases = 4096

// screen runs random cases, among strangers and with stalls where there is a clock.
func (t *trial) screen(ctx context.Context) proof.Outcome {
	b, release := t.borrowBench()
	defer release()
	draw, all := t.model.generator(t.problem.Op, 1), make([]vectors.Vector, screeningCases)
	for i := range all {
		c := draw(uint64(i))
		c.Traps = 0
		all[i] = t.vectorOf(c)
	}
	var first *witness
	run := b.run
	if t.problem.IsClocked() {
		run = b.runInSequences
	}
	err := run(ctx, 0, all, func(v *vectors.Vector, got *format.Outcome, setting shrink.Failure) {
		if w := (witness{Trial: b.trial(v, got), setting: setting}); first == nil && !b.rules.Passes(w.Trial) {
			first = w.kept()
		}
	})
	switch {
	case err != nil:
		return proof.GiveUp("%v", err)
	case first != nil:
		return t.refuteBy(ctx, b, first)
	}
	return proof.Outcome{}
}

// refuteBy takes an outcome that came from the gates, and has the exact reference confirm that it is wrong.
func (t *trial) refuteBy(ctx context.Context, b *bench, w *witness) proof.Outcome {
	if w.Want = t.model.expect(w.Case); t.rules.Passes(w.Trial) {
		return proof.GiveUp("this is an error of fpusim: its references disagree on %v %v, %v", w.Case.Op, w.Hex(w.Case), w.Case.Mode)
	}
	example, err := b.exampleOf(ctx, w, false)
	if err != nil {
		return proof.GiveUp("%v", err)
	}
	if example.Replay += " --vcd counterexample.vcd"; t.fault != "" {
		example.Replay = "with the fault " + t.fault // no command rebuilds such gates
	}
	t.example.CompareAndSwap(nil, &example)
	return proof.Outcome{Verdict: proof.Refuted}
}

// replayHosts is how many patterns of stalls and states at power-up a solver's cases are tried with.
const replayHosts = 512

// replay runs cases in turn, and keeps the first of the operation's that goes wrong.
func (t *trial) replay(ctx context.Context, cases []format.Case) (wrong bool, err error) {
	b, release := t.borrowBench()
	defer release()
	sequences := []sim.Sequence{{Cases: cases}}
	for host := uint64(1); t.problem.IsClocked() && host < replayHosts; host++ {
		sequences = append(sequences, sim.Sequence{Cases: cases, Stalls: host / 4, PowerUp: [4]uint64{0, 1, 0, host}[host%4]})
	}
	results, err := b.batch.RunSequences(ctx, sequences)
	if err != nil {
		return false, err
	}
	wanted := make([]vectors.Vector, len(cases))
	for i, c := range cases {
		wanted[i] = vectors.Vector{Format: t.device.Format, Case: c, Want: t.model.expect(c)}
	}
	for i, own := range results {
		for at := range min(len(own)+1, len(cases)) {
			w := witness{Trial: b.trial(&wanted[at], nil), setting: shrink.Failure{Sequence: sequences[i], At: at}}
			if at < len(own) {
				w.Trial = b.trial(&wanted[at], &own[at].Outcome)
			}
			if cases[at].Op == t.problem.Op && !t.rules.Passes(w.Trial) {
				return t.refuteBy(ctx, b, w.kept()).Verdict == proof.Refuted, ctx.Err()
			}
		}
	}
	return false, nil
}

// leavesInputs reports whether the operand ports have more bits than the operation takes.
func (t *trial) leavesInputs() bool {
	_, bits := operandFields(t.problem.Signature)
	for _, port := range t.device.Ports.Operands {
		bits -= len(port.Nets)
	}
	return bits < 0
}

// assumptions lists what a proof of the trials takes on trust.
func assumptions(trials []*trial) (all []string) {
	p := trials[0].problem
	d, add := p.Device, func(holds bool, text string) {
		if holds && !slices.Contains(all, text) {
			all = append(all, text)
		}
	}
	add(d.Traps(), "no trap is enabled")
	add(len(d.Ports.Tied.Nets) > 0, "the tied inputs never change")
	add(slices.ContainsFunc(trials, (*trial).leavesInputs), "operand ports, and bits of them, that an operation does not use are low")
	add(d.MissingFlags&allFlags != 0, "flags that the design lacks are not compared: "+(d.MissingFlags&allFlags).String())
	add(p.Lenient, "any NaN stands for a NaN, and any integer for that of an invalid conversion; --strict compares their bits")
	add(d.Origin != nil, "any x in the design has the value that it was read with; another tool may give it another")
	add(d.Allowed != (device.Departures{}), "the departures under [allow] are meant")
	add(p.IsClocked(), "the host keeps to the protocol, offers only operations and modes that the unit has, and resets it only at power-up")
	add(p.IsClocked() && !d.Protocol.Overlaps, "the host holds an operation's inputs until its result is out")
	add(len(d.Ports.InValid.Nets) > 1 && !d.Protocol.ResetsFirst, "the host offers all of an operation's operands in the same cycle")
	add(p.IsClocked() && len(trials) < len(d.Operations), "earlier operations of the other kinds finish")
	for _, t := range trials {
		for _, text := range t.Assumes {
			add(true, text)
		}
	}
	return all
}

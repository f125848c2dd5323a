package verify_test

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/verify"
)

const smallAdder = "e4m3:fast,stages=0,ops=add"

// matches is high where the low bits of some nets hold a number.
func (s stranger) matches(nets []netlist.Net, value uint64) netlist.Net {
	same := netlist.One
	for i, net := range nets {
		same = s.gate(netlist.And, same, s.gate(netlist.Xor, net, netlist.Net(^value>>i&1)))
	}
	return same
}

// flip inverts a net, for all that reads it, where a trigger is high. Since a gate reads only earlier ones, the logic is built again.
func (s stranger) flip(net, trigger netlist.Net) {
	n, copies := s.Netlist, map[netlist.Net]netlist.Net{}
	copyOf := func(net netlist.Net) netlist.Net { return max(net, copies[net]) }
	gates := slices.Clone(n.Gates)
	for i, gate := range gates {
		if gate.Kind.IsLogic() {
			copies[netlist.Net(i)] = s.gate(gate.Kind, copyOf(gate.In[0]), copyOf(gate.In[1]), copyOf(gate.In[2]))
		}
		if netlist.Net(i) == net {
			copies[net] = s.gate(netlist.Xor, copyOf(net), trigger)
		}
	}
	for i, gate := range gates {
		if gate.Kind == netlist.Flop {
			n.Gates[i].In[0] = copyOf(gate.In[0])
		}
	}
	for _, port := range []*device.Port{&s.Ports.Result, &s.Ports.Flags, &s.Ports.InReady, &s.Ports.OutValid} {
		for i, net := range port.Nets {
			port.Nets[i] = copyOf(net)
		}
	}
}

func proveUnit(t *testing.T, d *device.Device, plan verify.ProofPlan) verify.UnitProof {
	t.Helper()
	return must(verify.ProveUnit(t.Context(), d, plan, verify.Options{}))
}

func wantVerdict(t *testing.T, what string, proof verify.UnitProof, want verify.Verdict) {
	t.Helper()
	if proof.Ops[0].Verdict != want || proof.Proved != (want == verify.Proved) || (proof.Example != nil) != (want == verify.Refuted) {
		t.Fatalf("%s: got %+v, want %s", what, proof, want)
	}
}

func TestExhaustionMeetsOnePairInOneMode(t *testing.T) {
	t.Parallel()
	wantVerdict(t, "no fault", proveUnit(t, build(smallAdder).Device(), verify.ProofPlan{}), verify.Proved)
	for bit := range 6 { // each flag, and the result
		s := stranger{build(smallAdder).Device()}
		p, mode := &s.Ports, s.Modes[bit%len(s.Modes)]
		inputs := slices.Concat(p.Operands[0].Nets, p.Operands[1].Nets, p.Mode.Nets)
		output := &p.Result.Nets[0]
		if bit < len(p.Flags.Nets) {
			output = &p.Flags.Nets[bit]
		}
		*output = s.gate(netlist.Xor, *output, s.matches(inputs, mode.Code<<16|0xd5b3))
		proof := proveUnit(t, s.Device, verify.ProofPlan{})
		wantVerdict(t, "a fault", proof, verify.Refuted)
		if m := proof.Example; !slices.Equal(m.Operands, []string{"0xb3", "0xd5"}) || m.Round != mode.String() || !strings.Contains(m.Replay, "--vcd") {
			t.Errorf("output %d: got %+v", bit, m)
		}
	}
}

func TestAProofSaysWhatItAsksOfTheHost(t *testing.T) {
	t.Parallel()
	ctx, stop := context.WithCancel(t.Context())
	stop() // the plan is enough
	for _, overlaps := range []bool{false, true} {
		d := build("e2m1fn:ops=add").Device()
		d.Protocol.Overlaps = overlaps
		if !overlaps {
			d.Ports.InValid.Nets = slices.Repeat(d.Ports.InValid.Nets, 2)
		}
		proof, _ := verify.ProveUnit(ctx, d, verify.ProofPlan{}, verify.Options{})
		assumed := strings.Join(proof.Assumes, "\n")
		if assumed == "" || strings.Contains(assumed, "until its result is out") == overlaps || strings.Contains(assumed, "in the same cycle") == overlaps {
			t.Errorf("overlaps is %v, and it assumes:\n%s", overlaps, assumed)
		}
	}
}

func TestAProofOfAStrangerSaysHowXWasRead(t *testing.T) {
	t.Parallel()
	const name = "e2m1fn:fast,stages=0,ops=add"
	for d, want := range map[*device.Device]bool{build(name).Device(): false, strangerOf(name).Device: true} {
		if assumed := proveUnit(t, d, verify.ProofPlan{}).Assumes; strings.Contains(strings.Join(assumed, "\n"), "any x") != want {
			t.Errorf("%s assumes %q", d, assumed)
		}
	}
}

func TestWhatNoMethodReachesIsUndecided(t *testing.T) {
	t.Parallel()
	for name, reason := range map[string]string{"jones64:ops=add": "no specification circuit", "e2m1fn:ops=rem,rounding=rne+stochastic": "only samples"} {
		proof := proveUnit(t, build(name).Device(), verify.ProofPlan{})
		if wantVerdict(t, name, proof, verify.Undecided); !strings.Contains(proof.Ops[0].Reason, reason) {
			t.Errorf("%s: the reason is %q", name, proof.Ops[0].Reason)
		}
	}
}

func TestASolverWithNoClearAnswerProvesNothing(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the solvers here are shell scripts")
	}
	d := build(smallAdder).Device()
	for _, fake := range []struct{ name, script, reason string }{
		{"none", "", "no SAT solver"},
		{"cadical", "echo s UNSATISFIABLE; exit 20", "wrong answer"},
		{"cadical", "echo s SATISFIABLE; echo v 0; exit 10", "solution that is none"},
		{"cadical", "echo s UNSATISFIABLE", "no verdict"},
		{"cadical", "echo s UNKNOWN; exit 20", "no verdict"},
		{"cadical", "exit 20", "no verdict"},
		{"cadical", "echo s UNSATISFIABLE; kill -9 $$", "was ended"},
		{"abc", "echo Networks are equivalent", "no verdict"},
		{"abc", "echo snl_UNK 0 unknown >status.txt", "no verdict"},
		{"abc", "echo snl_UNSAT 0 unknown >status.txt", "wrong answer"},
	} {
		folder := t.TempDir()
		if err := os.WriteFile(filepath.Join(folder, fake.name), []byte("#!/bin/sh\n"+fake.script+"\n"), 0o700); err != nil {
			t.Fatal(err)
		}
		t.Setenv("PATH", folder)
		proof := proveUnit(t, d, verify.ProofPlan{Method: verify.BySAT, Shard: verify.Shard{Index: 1, Count: 16}})
		if wantVerdict(t, fake.script, proof, verify.Undecided); proof.ShardClosed || proof.Ops[0].Closed > 0 || !strings.Contains(proof.Ops[0].Reason, fake.reason) {
			t.Errorf("%q: got %+v, want the reason %q", fake.script, proof, fake.reason)
		}
	}
}

// proveShard returns a shard's last checkpoint, as it comes back from a file.
func proveShard(ctx context.Context, t *testing.T, d *device.Device, shard verify.Shard, options verify.Options) (verify.Checkpoint, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "shard.json")
	options.Save = func(c verify.Checkpoint) error { return os.WriteFile(path, must(json.Marshal(c)), 0o600) }
	if _, err := verify.ProveUnit(ctx, d, verify.ProofPlan{Ops: []format.Op{format.Add}, Shard: shard}, options); err != nil && ctx.Err() == nil {
		return verify.Checkpoint{}, err
	}
	return verify.ReadCheckpoint(path)
}

func TestTheShardsOfAProofResumeAndMerge(t *testing.T) {
	t.Parallel()
	d, first, second := build("e2m1fn:fast,stages=0,ops=add").Device(), verify.Shard{Index: 1, Count: 2}, verify.Shard{Index: 2, Count: 2}
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	begun := must(proveShard(ctx, t, d, first, verify.Options{Threads: 1, Progress: func(done, _ uint64) {
		if done > 0 {
			interrupt()
		}
	}}))
	other := must(proveShard(t.Context(), t, d, second, verify.Options{}))
	partial := must(verify.MergeProofs([]verify.Checkpoint{begun, other}))
	if wantVerdict(t, "interrupted", partial, verify.Undecided); partial.Ops[0].Closed != 3 || partial.Ops[0].Cases != 5 {
		t.Errorf("got %+v", partial)
	}
	ended := must(proveShard(t.Context(), t, d, first, verify.Options{Resume: &begun}))
	if merged, whole := must(verify.MergeProofs([]verify.Checkpoint{other, ended})), proveUnit(t, d, verify.ProofPlan{}); !merged.Proved || !reflect.DeepEqual(merged, whole) {
		t.Errorf("merged %+v, and whole %+v", merged, whole)
	}

	faulty := stranger{build(d.Name).Device()}
	faulty.flip(faulty.Ports.Result.Nets[0], netlist.One)
	again := must(proveShard(t.Context(), t, faulty.Device, first, verify.Options{Resume: &ended}))
	if again.Proof.Ops[0].Example == nil || len(again.Earlier) != 1 {
		t.Errorf("other gates took over the proof: %+v", again.Proof)
	}
	greedy := must(proveShard(t.Context(), t, d, second, verify.Options{}))
	greedy.Proof.Ops[0].Closed = []int{0, 1, 2, 3, 4}
	for want, shards := range map[string][]verify.Checkpoint{
		"missing: 2": {ended}, "overlap": {ended, ended}, "another netlist": {again, other}, "damaged": {begun, greedy},
	} {
		if _, err := verify.MergeProofs(shards); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

//go:build conformance

package verify_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/verify"
	"github.com/fpusim/fpusim/verify/description"
)

// onePairIn2To45 is high for 1.6180339 and -1.3333334, and those that differ from them only in 19 low bits.
func (s stranger) onePairIn2To45() netlist.Net {
	a, b := s.Ports.Operands[0].Nets, s.Ports.Operands[1].Nets
	return s.matches(slices.Concat(a[9:], b[10:]), 0xbfaaaaab>>10<<23|0x3fcf1bbd>>9)
}

// since is high from the edge that accepts an operation with a trigger, until the one that accepts another.
func (s stranger) since(trigger netlist.Net) netlist.Net {
	flop := s.gate(netlist.Flop)
	next := s.gate(netlist.Mux, s.gate(netlist.And, s.Ports.InValid.Nets[0], s.Ports.InReady.Nets[0]), flop, trigger)
	s.Netlist.Gates[flop].In[0] = next
	return flop
}

func (s stranger) signal(t *testing.T, name string) []netlist.Net {
	t.Helper()
	for _, signal := range s.Netlist.Signals {
		if strings.HasSuffix(s.Netlist.Scoped(signal.Module, signal.Name), name) {
			return signal.Nets
		}
	}
	t.Fatalf("%s has no signal %s", s, name)
	return nil
}

// lastGateOf returns a gate at the output of a module.
func (s stranger) lastGateOf(t *testing.T, module string) netlist.Net {
	t.Helper()
	for net, gate := range slices.Backward(s.Netlist.Gates) {
		if gate.Kind.IsLogic() && strings.Contains(s.Netlist.Path(gate.Module), module) {
			return netlist.Net(net)
		}
	}
	t.Fatalf("%s has no gate in %s", s, module)
	return 0
}

func (s stranger) state(name string) netlist.Net {
	states := s.Netlist.FSMs[0].States
	return states[slices.IndexFunc(states, func(state netlist.State) bool { return state.Name == name })].Active
}

func TestConformanceOnePairIn2To45IsFound(t *testing.T) {
	t.Parallel()
	for _, fault := range []struct {
		unit, in string
		plant    func(stranger)
	}{
		{"fast,stages=0", "the last adder", func(s stranger) { s.flip(s.signal(t, "sum")[12], s.onePairIn2To45()) }},
		{"fast,stages=0", "the rounder", func(s stranger) { s.flip(s.lastGateOf(t, "round"), s.onePairIn2To45()) }},
		{"balanced", "the rounder", func(s stranger) { s.flip(s.lastGateOf(t, "round"), s.since(s.onePairIn2To45())) }},
		{"small", "the control", func(s stranger) { // it never leaves justify
			justify := s.state("justify")
			stays := s.gate(netlist.Mux, s.Ports.Reset.Nets[0], s.gate(netlist.And, justify, s.since(s.onePairIn2To45())), netlist.Zero)
			again, onward := s.gate(netlist.Or, stays, s.Netlist.Gates[justify].In[0]), s.gate(netlist.Mux, stays, s.Netlist.Gates[s.state("round")].In[0], netlist.Zero)
			s.Netlist.Gates[justify].In[0], s.Netlist.Gates[s.state("round")].In[0] = again, onward
		}},
	} {
		s := stranger{build("binary32:ops=add," + fault.unit).Device()}
		fault.plant(s)
		proof := proveUnit(t, s.Device, verify.ProofPlan{})
		wantVerdict(t, fault.in+" of "+fault.unit, proof, verify.Refuted)
		if a := proof.Example.Operands[0]; !strings.HasPrefix(a, "0x3fcf1") {
			t.Errorf("%s of %s: the example is %+v", fault.in, fault.unit, proof.Example)
		}
	}
}

// Each of these faults leaves an operation alone right, and is too rare for the random cases.
func TestConformanceRareInterferenceIsNotProved(t *testing.T) {
	t.Parallel()
	rare := func(s stranger) netlist.Net {
		return s.matches(slices.Concat(s.Ports.Operands[0].Nets, s.Ports.Operands[1].Nets), 0x1234b5a7)
	}
	spoil := func(s stranger, when netlist.Net) {
		s.Ports.Result.Nets[0] = s.gate(netlist.Xor, s.Ports.Result.Nets[0], when)
	}
	waits := func(s stranger) netlist.Net {
		return s.gate(netlist.And, s.Ports.OutValid.Nets[0], s.gate(netlist.Not, s.Ports.OutReady.Nets[0]))
	}
	const pipeline = "binary16:fast,stages=2,ops=min"
	for _, fault := range []struct {
		unit, what string
		want       verify.Verdict
		plant      func(stranger)
	}{
		{pipeline, "no fault", verify.Proved, func(stranger) {}},
		{pipeline, "the operation behind it", verify.Refuted, func(s stranger) {
			spoil(s, s.gate(netlist.Flop, s.gate(netlist.And, rare(s), s.Ports.InValid.Nets[0])))
		}},
		{pipeline, "a stall", verify.Refuted, func(s stranger) { spoil(s, s.gate(netlist.Flop, s.gate(netlist.And, waits(s), s.since(rare(s))))) }},
		{pipeline, "a result that comes unasked", verify.Undecided, func(s stranger) {
			idle := s.gate(netlist.Flop, s.gate(netlist.And, s.matches(s.Ports.Op.Nets, 21), rare(s)))
			s.Ports.OutValid.Nets[0] = s.gate(netlist.Or, s.Ports.OutValid.Nets[0], idle)
		}},
		{"binary16:ops=min", "the operation before it", verify.Refuted, func(s stranger) { spoil(s, s.since(s.since(rare(s)))) }},
		{"binary16:ops=min", "a hang after the operation before it", verify.Refuted, func(s stranger) {
			s.Ports.OutValid.Nets[0] = s.gate(netlist.Mux, s.since(s.since(rare(s))), s.Ports.OutValid.Nets[0], netlist.Zero)
		}},
	} {
		s := strangerOf(fault.unit)
		fault.plant(s)
		wantVerdict(t, fault.what, proveUnit(t, s.Device, verify.ProofPlan{}), fault.want)
	}
}

func TestConformanceEachKindOfUnitIsProved(t *testing.T) {
	t.Parallel()
	for name, method := range map[string]verify.ProofMethod{
		"e4m3:fast,ops=add+div": "", "e4m3:small,ops=add": verify.BySAT, "e4m3fn:ops=add,rounding=rne+stochastic": "", "binary32:ops=lt+to_i32": "",
	} {
		wantVerdict(t, name, proveUnit(t, build(name).Device(), verify.ProofPlan{Method: method}), verify.Proved)
	}
}

func TestConformanceAnImportedPipelineIsProvedOnceMended(t *testing.T) {
	t.Parallel()
	open := func(fixed string) *device.Device {
		folder := t.TempDir()
		for _, name := range []string{"fadd.v", "fadd.toml"} {
			text := strings.Replace(string(must(os.ReadFile("../examples/own-design/"+name))), "FIXED = 0", "FIXED = "+fixed, 1)
			if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		d, _, err := description.Open(t.Context(), filepath.Join(folder, "fadd.toml"))
		return must(d, err)
	}
	wantVerdict(t, "as it is", proveUnit(t, open("0"), verify.ProofPlan{}), verify.Refuted)
	wantVerdict(t, "mended", proveUnit(t, open("1"), verify.ProofPlan{}), verify.Proved)
}

func TestConformanceABCStandsInForCaDiCaL(t *testing.T) {
	folder := t.TempDir()
	if err := os.Symlink(must(exec.LookPath("berkeley-abc")), filepath.Join(folder, "abc")); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder)
	s := stranger{build("binary32:fast,stages=0,ops=min").Device()}
	wantVerdict(t, "no fault", proveUnit(t, s.Device, verify.ProofPlan{}), verify.Proved)
	s.flip(s.Ports.Result.Nets[3], s.onePairIn2To45())
	wantVerdict(t, "a fault", proveUnit(t, s.Device, verify.ProofPlan{}), verify.Refuted)
}

func TestConformanceASolverThatDiesOnceLeavesAProofUndecided(t *testing.T) {
	const script = "#!/bin/sh\nread n <\"$0.calls\"; echo $((n+1)) >\"$0.calls\"; [ $n = %d ] && kill -9 $$\nexec %q \"$@\"\n"
	cadical, d := must(exec.LookPath("cadical")), build("binary32:fast,stages=1,ops=lt").Device()
	for fatal := 0; ; fatal++ {
		fake := filepath.Join(t.TempDir(), "cadical")
		if err := errors.Join(os.WriteFile(fake, fmt.Appendf(nil, script, fatal, cadical), 0o700), os.WriteFile(fake+".calls", []byte("0\n"), 0o600)); err != nil {
			t.Fatal(err)
		}
		t.Setenv("PATH", filepath.Dir(fake))
		proof := must(verify.ProveUnit(t.Context(), d, verify.ProofPlan{}, verify.Options{Threads: 1}))
		if calls := string(must(os.ReadFile(fake + ".calls"))); calls == fmt.Sprintln(fatal) {
			wantVerdict(t, "with no death", proof, verify.Proved)
			return
		}
		wantVerdict(t, fmt.Sprint("a death in call ", fatal), proof, verify.Undecided)
	}
}

func TestConformanceATimeLimitLeavesAProofUndecided(t *testing.T) {
	t.Parallel()
	ctx, stop := context.WithTimeout(t.Context(), time.Second)
	defer stop()
	proof := must(verify.ProveUnit(ctx, build("binary64:fast,stages=0,ops=mul").Device(), verify.ProofPlan{Method: verify.BySAT}, verify.Options{}))
	if wantVerdict(t, "binary64 mul", proof, verify.Undecided); proof.Ops[0].Reason != "the time limit ran out" {
		t.Errorf("the reason is %q", proof.Ops[0].Reason)
	}
}

package verify_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/verify"
)

// stranger is a unit of the catalogue posing as someone's own design, with gates that a test may rewire.
type stranger struct{ *device.Device }

func strangerOf(name string) stranger {
	d := build(name).Device()
	d.Name, d.Origin, d.Modes = "my adder.v", &device.Origin{}, d.Modes[:1]
	return stranger{d}
}

// gate adds a gate, which is an output of the netlist so that it can be read.
func (s stranger) gate(kind netlist.Kind, in ...netlist.Net) netlist.Net {
	n := s.Netlist
	n.Gates = append(n.Gates, netlist.Gate{Kind: kind, In: [3]netlist.Net(append(in, 0, 0, 0))})
	net := netlist.Net(len(n.Gates) - 1)
	n.Outputs = append(n.Outputs, netlist.Port{Name: "extra", Nets: []netlist.Net{net}})
	return net
}

func (s stranger) any(nets []netlist.Net) (some netlist.Net) {
	for _, net := range nets {
		some = s.gate(netlist.Or, some, net)
	}
	return some
}

// The strangers are all binary16.
const fractionBits, signBit = 10, 15

func (s stranger) flushResults() {
	result := s.Ports.Result.Nets
	isNormal := s.any(result[fractionBits:signBit])
	for i := range fractionBits {
		result[i] = s.gate(netlist.And, result[i], isNormal)
	}
}

func (s stranger) check(t *testing.T) verify.Report {
	t.Helper()
	return must(verify.CheckDevice(t.Context(), s.Device, verify.Plan{Random: 10_000}, verify.Options{}))
}

func kindsOf(report verify.Report) (names []string) {
	var sum uint64
	for _, kind := range report.Kinds {
		names, sum = append(names, kind.Kind), sum+kind.Cases
	}
	if sum != report.Mismatches {
		names = append(names, "and a wrong sum")
	}
	return names
}

func wantKinds(t *testing.T, report verify.Report, names ...string) {
	t.Helper()
	if got := kindsOf(report); !slices.Equal(got, names) {
		t.Fatalf("the kinds are %q, want %q", got, names)
	}
}

const (
	plainAdder      = "binary16:fast,stages=0,ops=add"
	plainMultiplier = "binary16:fast,stages=0,ops=mul"
)

func TestFlushingIsNamedAndThenAllowedAndCounted(t *testing.T) {
	t.Parallel()
	s := strangerOf(plainMultiplier)
	s.flushResults()
	report := s.check(t)
	wantKinds(t, report, "subnormal")
	kind := report.Kinds[0]
	if !slices.Equal(kind.Choices[0].Lines, []string{"[allow]", `subnormals = "flush"`}) {
		t.Errorf("the choices are %v", kind.Choices)
	}
	if !strings.HasSuffix(kind.Example.Replay, "--unit 'my adder.v' --round rne --vcd subnormal.vcd") {
		t.Errorf("the replay is %s", kind.Example.Replay)
	}
	for _, operand := range kind.Example.Operands {
		if fraction := must(format.Binary16.Parse(operand, 0))[0] % (1 << fractionBits); fraction&(fraction-1) != 0 {
			t.Errorf("%v are not simple", kind.Example.Operands)
		}
	}

	s.Allowed.FlushesSubnormals = true
	allowed := s.check(t)
	if want := []verify.Skip{{Reason: `subnormals = "flush"`, Cases: report.Mismatches}}; allowed.Mismatches != 0 || !slices.Equal(allowed.Allowed, want) {
		t.Errorf("got %+v, want %v allowed", allowed, want)
	}
}

func TestTruncatingExplainsEveryKindAndIsOneUlpOff(t *testing.T) {
	t.Parallel()
	s := strangerOf(plainMultiplier)
	s.Modes[0].Code, s.MissingFlags = uint64(format.TowardZero), ^format.Flags(0)
	report := s.check(t)
	wantKinds(t, report, "infinity", "subnormal", "rounding")
	for _, kind := range report.Kinds {
		if kind.Choices[0].Name != "it truncates" || !strings.HasPrefix(kind.Choices[0].Lines[0], "[modes.rtz]") {
			t.Errorf("%s has the choices %v", kind.Kind, kind.Choices)
		}
	}
	if s.Allowed.Ulps = 1; report.MaxUlps != 1 || s.check(t).Mismatches != 0 {
		t.Errorf("the largest error is %v, and with one ulp allowed %v remain", report.MaxUlps, kindsOf(s.check(t)))
	}
}

// Every wrong result here is the truncated one, but the design does not truncate.
func TestAnotherModeIsNoExcuseForAFewCases(t *testing.T) {
	t.Parallel()
	s := strangerOf(plainAdder)
	s.MissingFlags = ^format.Flags(0)
	a, mode := s.Ports.Operands[0].Nets, s.Ports.Mode.Nets
	// An operand's lowest bit takes the place of the mode's.
	for i := range s.Netlist.Gates {
		for in, net := range s.Netlist.Gates[i].Fanin() {
			if net == mode[0] {
				s.Netlist.Gates[i].In[in] = a[0]
			}
		}
	}
	report := s.check(t)
	for _, kind := range report.Kinds {
		if slices.ContainsFunc(kind.Choices, func(c verify.Choice) bool { return c.Name == "it truncates" }) {
			t.Errorf("%s is put down to truncating", kind.Kind)
		}
	}
	if !slices.Contains(kindsOf(report), "rounding") {
		t.Errorf("the kinds are %v", kindsOf(report))
	}
}

func TestAnyNaNWillDoUnlessStrict(t *testing.T) {
	t.Parallel()
	s := strangerOf(plainAdder)
	result := s.Ports.Result.Nets
	isNaN := result[fractionBits-1]
	for _, net := range result[fractionBits:signBit] {
		isNaN = s.gate(netlist.And, isNaN, net)
	}
	result[0], result[fractionBits-1] = s.gate(netlist.Or, result[0], isNaN), s.gate(netlist.Xor, result[fractionBits-1], isNaN)
	wantKinds(t, s.check(t))
	wantKinds(t, must(verify.CheckDevice(t.Context(), s.Device, verify.Plan{Random: 1000, Strict: true}, verify.Options{})), "nan")
}

func TestOnlyADesignThatOftenFailsOnNaNsIsSaidToHaveNone(t *testing.T) {
	t.Parallel()
	for _, often := range []bool{true, false} {
		s := strangerOf(plainAdder)
		// It gives infinity for a NaN: for any, or only from an infinite a and b.
		result, operands := s.Ports.Result.Nets, s.Ports.Operands
		wrong := netlist.One
		for _, net := range result[fractionBits:signBit] {
			wrong = s.gate(netlist.And, wrong, net)
		}
		if !often {
			wrong = s.gate(netlist.Mux, s.any(slices.Concat(operands[0].Nets[:fractionBits], operands[1].Nets[:fractionBits])), wrong, netlist.Zero)
		}
		result[fractionBits-1] = s.gate(netlist.Mux, wrong, result[fractionBits-1], netlist.Zero)
		report := must(verify.CheckDevice(t.Context(), s.Device, verify.Plan{Random: 50_000}, verify.Options{}))
		if wantKinds(t, report, "nan"); (len(report.Kinds[0].Choices) > 0) != often {
			t.Errorf("failing often is %v, and the choices are %v", often, report.Kinds[0].Choices)
		}
	}
}

func TestZeroSignsAndFlagsAreKindsOfTheirOwn(t *testing.T) {
	t.Parallel()
	s := strangerOf(plainMultiplier)
	result := s.Ports.Result.Nets
	result[signBit] = s.gate(netlist.And, result[signBit], s.any(result[:signBit]))
	s.Ports.Flags.Nets[0] = netlist.Zero
	report := s.check(t)
	wantKinds(t, report, "zero-sign", "flags")
	if example := report.Kinds[0].Example; example.Expected.Value != "-0" || example.Got.Value != "0" {
		t.Errorf("the example is %+v", example)
	}
	s.MissingFlags = format.Inexact
	wantKinds(t, s.check(t), "zero-sign")
}

func TestAHangIsAMismatchAndTheRunGoesOn(t *testing.T) {
	t.Parallel()
	s := strangerOf("binary16:ops=add")
	// It never shows a negative result, and is never told that one was taken.
	s.Ports.OutValid.Nets[0] = s.gate(netlist.And, s.Ports.OutValid.Nets[0], s.gate(netlist.Not, s.Ports.Result.Nets[signBit]))
	ready := s.Ports.OutReady.Nets[0]
	s.Ports.OutReady.Nets[0] = s.gate(netlist.Input)
	s.Netlist.Gates[ready] = netlist.Gate{Kind: netlist.Flop, In: [3]netlist.Net{s.gate(netlist.And, s.Ports.OutReady.Nets[0], s.Ports.OutValid.Nets[0])}}
	s.Ports.OutValid.Nets[0] = s.gate(netlist.And, s.Ports.OutValid.Nets[0], s.gate(netlist.Not, ready))

	var negative uint64
	reference := must(verify.NewReference(s.Device))
	for i := range uint64(10_000) {
		negative += must(reference.Expect(must(reference.Generate(format.Add, 0, i)))).Result[0] >> signBit
	}
	report := s.check(t)
	if wantKinds(t, report, "hang"); report.Cases != 10_000 || report.Mismatches != negative || report.Kinds[0].Example.Needs != nil {
		t.Errorf("%d of %d cases hang, want %d; the example is %+v", report.Mismatches, report.Cases, negative, report.Kinds[0].Example)
	}
}

func needsOf(t *testing.T, s stranger) string {
	t.Helper()
	report := s.check(t)
	other := must(verify.CheckDevice(t.Context(), s.Device, verify.Plan{Random: 10_000}, verify.Options{Threads: 1, Backend: engine.Portable}))
	if report.Mismatches == 0 || !reflect.DeepEqual(report, other) {
		t.Fatalf("got %+v, and on another engine %+v", report, other)
	}
	for _, kind := range report.Kinds {
		if kind.Example.Needs != nil && kind.Choices != nil {
			t.Errorf("%s needs %v, but is put down to %v", kind.Kind, kind.Example.Needs, kind.Choices)
		}
	}
	return strings.Join(report.Kinds[len(report.Kinds)-1].Example.Needs, "; ")
}

func TestAFailureSaysWhatItNeedsBesidesItsOperands(t *testing.T) {
	t.Parallel()
	const pipeline = "binary16:fast,stages=2,ops=mul"
	for want, plant := range map[string]func(stranger){
		"the operation behind it": func(s stranger) { // the sign skips the pipeline
			s.Ports.Result.Nets[signBit] = s.gate(netlist.Xor, s.Ports.Operands[0].Nets[signBit], s.Ports.Operands[1].Nets[signBit])
		},
		"the operation before it": func(s stranger) { // inexact is never cleared
			sticky := s.gate(netlist.Flop)
			s.Ports.Flags.Nets[0] = s.gate(netlist.Or, sticky, s.gate(netlist.And, s.Ports.Flags.Nets[0], s.Ports.OutValid.Nets[0]))
			s.Netlist.Gates[sticky].In[0] = s.Ports.Flags.Nets[0]
		},
		"a host that stalls": func(s stranger) { // the sign flips while the result waits
			waited := s.gate(netlist.Flop, s.gate(netlist.And, s.Ports.OutValid.Nets[0], s.gate(netlist.Not, s.Ports.OutReady.Nets[0])))
			s.Ports.Result.Nets[signBit] = s.gate(netlist.Xor, s.Ports.Result.Nets[signBit], waited)
		},
		"ones at power-up in registers that nothing resets": func(s stranger) {
			flop := s.gate(netlist.Flop)
			s.Netlist.Gates[flop].In[0], s.Uninitialized = flop, []netlist.Net{flop}
			s.Ports.Result.Nets[signBit] = s.gate(netlist.Xor, s.Ports.Result.Nets[signBit], flop)
		},
	} {
		s := strangerOf(pipeline)
		wantKinds(t, s.check(t))
		if plant(s); needsOf(t, s) != want {
			t.Errorf("the example needs %q, want %q", needsOf(t, s), want)
		}
	}
}

func TestAReplayGivesANeighbourItsRandomBits(t *testing.T) {
	t.Parallel()
	s := strangerOf("binary16:fast,stages=2,ops=mul,rounding=stochastic,random=1")
	s.Ports.Result.Nets[signBit] = s.gate(netlist.Xor, s.Ports.Result.Nets[signBit], s.gate(netlist.And, s.Ports.Random.Nets[0], s.Ports.InValid.Nets[0]))
	report := s.check(t)
	if len(report.Kinds) == 0 {
		t.Fatal("the fault was not found")
	}
	for _, kind := range report.Kinds {
		if _, behind, _ := strings.Cut(kind.Example.Replay, "--followed-by"); !strings.Contains(behind, " stochastic random=0x1'") {
			t.Errorf("the replay is %s", kind.Example.Replay)
		}
	}
}

func TestFilesFollowADevicesOwnSignatures(t *testing.T) {
	t.Parallel()
	check := func(d *device.Device, name, lines string, ops ...format.Op) verify.Report {
		return must(verify.CheckDevice(t.Context(), d, verify.Plan{Files: []string{writeFile(t, name, []byte(lines))}, Ops: ops}, verify.Options{}))
	}
	narrowing := strangerOf("binary16:fast,stages=0,ops=from_f32")
	if got := check(narrowing.Device, "f32_to_f16.tv", "3fc00000 3e00 00\n3fc00000 3e01 00\n"); got.Cases != 2 || got.Mismatches != 1 {
		t.Errorf("the other side's name gives %+v", got)
	}
	short := strangerOf("binary16:fast,stages=0,ops=to_i32")
	short.Operations[0].Result, short.Ports.Result.Nets = format.Integer{Bits: 16, Signed: true}, short.Ports.Result.Nets[:16]
	if got := check(short.Device, "cases.tv", "c000 fffe 00\nc000 fffd 00\n", format.ToI32); got.Cases != 2 || got.Mismatches != 1 {
		t.Errorf("a 16-bit integer gives %+v", got)
	}
}

func TestOnlyTheCatalogueMustClearTheBitsAboveAResult(t *testing.T) {
	t.Parallel()
	s := strangerOf("binary16:fast,stages=0,ops=lt")
	s.Ports.Result.Nets[signBit] = s.gate(netlist.Not, netlist.Zero)
	for _, s.Origin = range []*device.Origin{{}, nil} {
		for _, plan := range []verify.Plan{{Random: 1000}, {Soak: 100_000}} {
			if got := must(verify.CheckDevice(t.Context(), s.Device, plan, verify.Options{})); (got.Mismatches == 0) != (s.Origin != nil) {
				t.Errorf("from %v, %+v gives %d mismatches", s.Origin, plan, got.Mismatches)
			}
		}
	}
}

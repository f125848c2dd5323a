package waveforms_test

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/waveforms"
)

// snapshots keeps, for each cycle, the bits of every gate, port and bus under its name in a VCD.
type snapshots struct {
	nets   map[string][]netlist.Net
	cycles []map[string]string
}

func (s *snapshots) Start(n *netlist.Netlist) error {
	s.nets = map[string][]netlist.Net{}
	add := func(module netlist.ModuleID, name string, low int, nets ...netlist.Net) {
		if len(nets) > 1 {
			name += fmt.Sprintf("[%d:%d]", low+len(nets)-1, low)
		} else if low > 0 {
			name += fmt.Sprint("_", low)
		}
		s.nets["fpu."+n.Scoped(module, name)] = nets
	}
	for _, port := range slices.Concat(n.Inputs, n.Outputs) {
		add(netlist.Top, port.Name, 0, port.Nets...)
	}
	for _, signal := range n.Signals {
		add(signal.Module, signal.Name, signal.Low, signal.Nets...)
	}
	for i, gate := range n.Gates {
		if gate.Kind.IsLogic() {
			add(gate.Module, fmt.Sprintf("%v_%d", gate.Kind, i), 0, netlist.Net(i))
		}
	}
	return nil
}

func (s *snapshots) Cycle(probe sim.Probe) error {
	values := map[string]string{}
	for name, nets := range s.nets {
		for _, net := range slices.Backward(nets) {
			values[name] += map[bool]string{false: "0", true: "1"}[probe.Bit(net)]
		}
	}
	s.cycles = append(s.cycles, values)
	return nil
}

func TestEveryBusAndGateHasTheEnginesValueBeforeEachEdge(t *testing.T) {
	t.Parallel()
	for _, withDelays := range []bool{false, true} {
		var want snapshots
		r := record(t, build(t, "binary16:small,ops=div"), waveforms.Options{Gates: true}, fiveThirds, withDelays, &want)
		d := readDump(t, r.text)
		if d.end != r.cycles*r.period || d.timescale != map[bool]string{false: "1ns", true: "1ps"}[withDelays] {
			t.Errorf("%d cycles of %d end at %d, in units of %s", r.cycles, r.period, d.end, d.timescale)
		}
		for cycle, values := range want.cycles {
			start := int64(cycle) * r.period
			for name, bits := range values {
				if got := d.at(t, name, start+r.period-1); got != trimZeros(bits) {
					t.Fatalf("%s in cycle %d is %s, want %s", name, cycle, got, bits)
				}
			}
			if clock := d.at(t, "fpu.clk", start) + d.at(t, "fpu.clk", start+r.period/2); clock != "10" {
				t.Fatalf("the clock in cycle %d is %s", cycle, clock)
			}
		}
		if changes := len(d.changes["fpu.significands.accumulator[14:0]"]); withDelays != (int64(changes) > r.cycles) {
			t.Errorf("with delays %v, the accumulator changes %d times in %d cycles", withDelays, changes, r.cycles)
		}
	}
}

func TestAUnitsPortsAreDecoded(t *testing.T) {
	t.Parallel()
	r := record(t, build(t, "binary16:small"), waveforms.Options{Reals: true}, fiveThirds, false)
	d := readDump(t, r.text)
	for name, want := range map[string][2]string{
		"op_name": {"div", "div"}, "rm_name": {"rne", "rne"}, "control.state": {"idle", "done"},
		"a_value": {"5", "5"}, "a_sign": {"0", "0"}, "a_exponent[4:0]": {"10001", "10001"}, "a_fraction[9:0]": {"100000000", "100000000"},
		"result_value": {"", "1.667"}, "result_real": {"0", "1.6669921875"}, "flag_names": {"", "inexact"},
	} {
		if got := [2]string{d.at(t, "fpu."+name, 0), d.at(t, "fpu."+name, d.end)}; got != want {
			t.Errorf("%s is first and last %q, want %q", name, got, want)
		}
	}
}

func TestPipelinedResultsAreShownInTheFormatsOfTheirOwnOperations(t *testing.T) {
	t.Parallel()
	unit := build(t, "binary16:fast,stages=2,ops=neg+to_i32+lt")
	var text strings.Builder
	vcd, circuit, pins := waveforms.NewVCD(&text, waveforms.Options{Format: unit.Spec.Format()}), engine.NewCircuit(unit.Netlist), unit.Pins()
	check(t, vcd.Start(unit.Netlist))
	circuit.Set(slices.Concat(pins.InValid, pins.OutReady), format.Word{0b11})
	circuit.Set(pins.Operands[0], format.Word{0xc500})
	for _, op := range []format.Op{format.ToI32, format.Neg, format.Lt, format.Neg, 255} {
		circuit.Set(pins.Op, format.Word{uint64(op)})
		circuit.Settle()
		check(t, vcd.Cycle(captioned{Circuit: circuit}))
		circuit.Clock()
	}
	check(t, vcd.Close())
	want := []change{{0, ""}, {20, "-5"}, {30, "5"}, {40, "1"}}
	if got := readDump(t, text.String()).changes["fpu.result_value"]; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDecodedViewsHoldTheAcceptedOperationAndTheLastResult(t *testing.T) {
	t.Parallel()
	unit := build(t, "binary16:small,ops=add+div")
	var text strings.Builder
	vcd, circuit, pins := waveforms.NewVCD(&text, waveforms.Options{Format: unit.Spec.Format(), FirstCycle: 3}), engine.NewCircuit(unit.Netlist), unit.Pins()
	check(t, vcd.Start(unit.Netlist))
	inputs := slices.Concat(pins.Operands[0], pins.Operands[1], pins.Op, pins.InValid, pins.OutReady)
	circuit.Set(inputs, format.Word{0b11<<40 | uint64(format.Div)<<32 | 0x4200_4500})
	for range 40 {
		circuit.Settle()
		check(t, vcd.Cycle(captioned{Circuit: circuit}))
		circuit.Clock()
		circuit.Set(inputs, format.Word{0b10<<40 | uint64(format.Add)<<32})
	}
	check(t, vcd.Close())
	d := readDump(t, text.String())
	for name, want := range map[string]string{"op[7:0]": "0", "op_name": "div", "a_value": "5", "out_valid": "0", "result_value": "1.667"} {
		if got := d.at(t, "fpu."+name, d.end); got != want {
			t.Errorf("%s ends as %q, want %q", name, got, want)
		}
	}
}

func TestScopesAndDepthChooseModules(t *testing.T) {
	t.Parallel()
	unit := build(t, "binary16:small,ops=div")
	for want, options := range map[string]waveforms.Options{
		"":                                   {Depth: 1},
		"control":                            {Scopes: []string{"state"}},
		"significands":                       {Scopes: []string{"significands"}, Depth: 1},
		"significands significands.adder":    {Scopes: []string{"fpu.significands"}},
		"exponents.adder significands.adder": {Scopes: []string{"adder"}},
		"control rounder":                    {Scopes: []string{"rounder", "control.count"}, Gates: true},
	} {
		var modules []string
		for _, name := range readDump(t, record(t, unit, options, fiveThirds, false).text).names {
			if end := strings.LastIndex(name, "."); end > len("fpu") {
				modules = append(modules, name[len("fpu."):end])
			}
		}
		slices.Sort(modules)
		if got := strings.Join(slices.Compact(modules), " "); got != want {
			t.Errorf("%v to depth %d: got %q, want %q", options.Scopes, options.Depth, got, want)
		}
	}
	err := waveforms.NewVCD(io.Discard, waveforms.Options{Scopes: []string{"dder"}}).Start(unit.Netlist)
	if err == nil || !strings.Contains(err.Error(), "significands.adder") {
		t.Errorf("an unknown scope gave %v", err)
	}
}

func TestAWindowIsACutOfTheWholeRun(t *testing.T) {
	t.Parallel()
	unit := build(t, "binary16:small,ops=div")
	for _, withDelays := range []bool{false, true} {
		r := record(t, unit, waveforms.Options{}, fiveThirds, withDelays)
		whole := readDump(t, r.text)
		cut := readDump(t, record(t, unit, waveforms.Options{FirstCycle: 3, Cycles: 4}, fiveThirds, withDelays).text)
		for _, name := range whole.names {
			want := slices.DeleteFunc(slices.Clone(whole.changes[name]), func(c change) bool { return c.time <= 3*r.period || c.time >= 7*r.period })
			want = slices.Insert(want, 0, change{3 * r.period, whole.at(t, name, 3*r.period)})
			if !slices.Equal(cut.changes[name], want) || cut.end != 7*r.period {
				t.Fatalf("%s is %v up to %d, want %v", name, cut.changes[name], cut.end, want)
			}
		}
	}
	late := waveforms.NewVCD(io.Discard, waveforms.Options{FirstCycle: 5})
	if blink(t, 5, "", late); late.Close() == nil {
		t.Error("a window after the last cycle gave no error")
	}
}

const hostileCaption = "x = \"é\\\" $end\n#99\t\x1b[0m"

func TestAnyNetlistCanBeRecordedAndCaptionsStayText(t *testing.T) {
	t.Parallel()
	var text strings.Builder
	vcd := waveforms.NewVCD(&text, waveforms.Options{})
	blink(t, 8, hostileCaption, vcd)
	check(t, vcd.Close())
	d := readDump(t, text.String())
	for name, want := range map[string][]change{
		"blinker.state":   {{0, "dark"}, {30, "lit"}, {70, "dark"}},
		"blinker.cycle":   {{0, "0"}, {20, "1"}, {30, "0"}, {60, "1"}, {70, "0"}},
		"blinker.caption": {{0, `x = "é\" $end #99  [0m`}},
	} {
		if got := d.changes[name]; !slices.Equal(got, want) {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
	}
}

func TestAFailedWriteStopsTheRun(t *testing.T) {
	t.Parallel()
	reader, closed := io.Pipe()
	check(t, reader.Close())
	vcd := waveforms.NewVCD(closed, waveforms.Options{Gates: true})
	_, err := sim.Eval(t.Context(), build(t, "binary16:small,ops=div"), fiveThirds, vcd)
	if !errors.Is(err, io.ErrClosedPipe) || !errors.Is(vcd.Close(), io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

type byteCounter int

func (c *byteCounter) Write(p []byte) (int, error) {
	*c += byteCounter(len(p))
	return len(p), nil
}

// BenchmarkVCDMemory compares the live heap while a VCD is written with that for one ten times as long.
func BenchmarkVCDMemory(b *testing.B) {
	unit := build(b, "binary32:small,ops=div")
	write := func(cycles int) (size byteCounter, peak uint64) {
		vcd, circuit, pins := waveforms.NewVCD(&size, waveforms.Options{Format: unit.Spec.Format()}), engine.NewCircuit(unit.Netlist), unit.Pins()
		check(b, vcd.Start(unit.Netlist))
		circuit.Set(slices.Concat(pins.InValid, pins.OutReady, pins.Op), format.Word{uint64(format.Div)<<2 | 0b11})
		for cycle := range cycles {
			circuit.Set(slices.Concat(pins.Operands[:2]...), format.Word{uint64(cycle/30) * 0x9e3779b97f4a7c15})
			circuit.Settle()
			check(b, vcd.Cycle(captioned{Circuit: circuit}))
			circuit.Clock()
			if (cycle+1)%(cycles/10) == 0 {
				var stats runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&stats)
				peak = max(peak, stats.HeapAlloc)
			}
		}
		check(b, vcd.Close())
		return size, peak
	}
	for b.Loop() {
		shortSize, short := write(20_000)
		longSize, long := write(200_000)
		b.ReportMetric(float64(longSize)/1e6, "MB-written")
		b.ReportMetric(float64(long)/1e6, "MB-heap")
		b.ReportMetric(float64(longSize)/float64(shortSize), "size-ratio")
		b.ReportMetric(float64(long)/float64(short), "heap-ratio")
	}
}

//go:build conformance

package control_test

import (
	"compress/gzip"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/sim/source"
)

// hawkFile says how the cases of a TestFloat file go through the coprocessor.
type hawkFile struct {
	function         string
	offset           uint64 // from the accumulator; 0 only loads it
	setLong, getLong bool
}

var hawkFiles = []hawkFile{
	{"f32_add", format.FPADD, false, false}, {"f64_add", format.FPADD, true, true},
	{"f32_sub", format.FPSUB, false, false}, {"f64_sub", format.FPSUB, true, true},
	{"f32_mul", format.FPMUL, false, false}, {"f64_mul", format.FPMUL, true, true},
	{"f32_div", format.FPDIV, false, false}, {"f64_div", format.FPDIV, true, true},
	{"f32_sqrt", format.FPSQRT, false, false}, {"f64_sqrt", format.FPSQRT, true, true},
	{"i32_to_f32", format.FPINT, false, false}, {"i32_to_f64", format.FPINT, false, true}, {"i64_to_f64", format.FPINT, true, true},
	{"f32_to_f64", 0, false, true}, {"f64_to_f32", 0, true, false},
}

// TestConformanceHawkTestFloat compares every bit of each result, and the flags of all its transfers together.
//
// A short result is rounded twice, which gives what once would, since 53 is at least 2*24 + 2.
// That does not hold for i64_to_f32, which is left out. TestFloat's conversions make a NaN
// canonical and the Hawk's keep its payload, so those cases are held to the model's instead.
func TestConformanceHawkTestFloat(t *testing.T) {
	modes := map[string]format.Rounding{
		"rne": format.NearestEven, "rtz": format.TowardZero, "rdn": format.Down, "rup": format.Up, "rmm": format.NearestAway,
	}
	for _, name := range []string{"hawk:small", "hawk:small,div=restoring", "hawk:tiny", "hawk", "hawk:fast"} {
		unit, pins := buildHawk(t, name)
		machine, err := engine.NewMachine(unit.Netlist, engine.Options{})
		if err != nil {
			t.Fatal(err)
		}
		b, cases, nans := hawkLanes{t, machine, pins, unit.Spec.CycleLimit()}, 0, 0
		for modeName, mode := range modes {
			b.Set(pins.Mode, b.everyLane(uint64(mode)))
			for _, f := range hawkFiles {
				file := f.function + "." + modeName + ".tv.gz"
				all := readTestFloat(t, file)
				cases, nans = cases+len(all), nans+f.keepPayloads(all)
				for i, rows := range slices.Collect(slices.Chunk(all, machine.Lanes())) {
					b.check(name+" "+file, rows, f, format.FPA0+uint64(i%2))
				}
			}
		}
		if cases != 261_180 || nans != 195 {
			t.Errorf("%s: checked %d cases, %d of them converted NaNs, which is not all", name, cases, nans)
		}
	}
}

// keepPayloads changes what is expected of each NaN that is only converted, and counts them.
func (f hawkFile) keepPayloads(rows [][]uint64) (changed int) {
	for _, row := range rows {
		switch {
		case f.offset != 0:
			continue
		case f.setLong && math.IsNaN(math.Float64frombits(row[0])):
			row[1], row[2] = shortened(row[0]), 0
		case f.getLong && math.IsNaN(math.Float64frombits(row[1])):
			row[1], row[2] = lengthened(row[0]), 0
		default:
			continue
		}
		changed++
	}
	return changed
}

// readTestFloat returns rows of operands, a result and flags.
func readTestFloat(t *testing.T, name string) (rows [][]uint64) {
	t.Helper()
	file, err := os.Open(filepath.Join(os.Getenv("VECTORS"), "testfloat", name))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	text, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	for line, err := range source.Lines(text, name) {
		if err != nil {
			t.Fatal(err)
		}
		var row []uint64
		for field := range strings.FieldsSeq(line.Text) {
			n, err := strconv.ParseUint(field, 16, 64)
			if err != nil {
				t.Fatal(err)
			}
			row = append(row, n)
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		t.Fatalf("%s has no cases", name)
	}
	return rows
}

// hawkLanes gives all lanes the same instruction, each with its own word.
type hawkLanes struct {
	*testing.T
	*engine.Machine
	pins  control.CoprocessorPins
	limit int
}

func (b hawkLanes) check(what string, rows [][]uint64, f hawkFile, accumulator uint64) {
	flags := make([]uint64, len(rows))
	transfer := func(op format.Op, x uint64, words []uint64) []uint64 {
		results, raised := b.transfer(op, x, words)
		for i := range flags {
			flags[i] |= raised[i]
		}
		return results
	}
	enable := func(long bool) {
		status := uint64(format.FPENAB | format.FPSEL)
		if long {
			status |= format.FPLONG
		}
		transfer(format.CoSet, format.COSTAT, b.everyLane(status))
	}
	set := func(x uint64, column int) {
		high, low := make([]uint64, len(rows)), make([]uint64, len(rows))
		for i, row := range rows {
			if high[i] = row[column]; f.setLong {
				high[i], low[i] = row[column]>>32, uint64(uint32(row[column]))
			}
		}
		if f.setLong {
			transfer(format.CoSet, format.FPLOW, low)
		}
		transfer(format.CoSet, x, high)
	}

	operands := len(rows[0]) - 2
	enable(f.setLong)
	if operands == 2 {
		set(accumulator, 0)
	}
	set(accumulator+f.offset, operands-1)
	enable(f.getLong)
	results, lows := transfer(format.CoGet, accumulator, nil), transfer(format.CoGet, format.FPLOW, nil)
	for i, row := range rows {
		if f.getLong {
			results[i] = results[i]<<32 | lows[i]
		}
		if results[i] != row[operands] || flags[i] != row[operands+1] {
			b.Fatalf("%s: %x gives %x with flags %x", what, row, results[i], flags[i])
		}
	}
}

func (b hawkLanes) everyLane(value uint64) []uint64 { return slices.Repeat([]uint64{value}, b.Lanes()) }

// transfer holds each lane's answer until all have one.
func (b hawkLanes) transfer(op format.Op, x uint64, words []uint64) (results, flags []uint64) {
	pulse := func(pin []netlist.Net) {
		b.Set(pin, b.everyLane(1))
		b.Settle()
		b.Clock()
		b.Set(pin, nil)
	}
	b.Set(b.pins.Op, b.everyLane(uint64(op)))
	b.Set(b.pins.Operands[0], words)
	b.Set(b.pins.Operands[1], b.everyLane(x))
	pulse(b.pins.InValid)
	for range b.limit {
		if b.Settle(); !slices.ContainsFunc(b.Net(b.pins.OutValid[0]), func(lanes uint64) bool { return ^lanes != 0 }) {
			results, flags = b.everyLane(0), b.everyLane(0)
			b.Get(b.pins.Result, results)
			b.Get(b.pins.Flags, flags)
			pulse(b.pins.OutReady)
			return results, flags
		}
		b.Clock()
	}
	b.Fatalf("%v %d gets no answer", op, x)
	return nil, nil
}

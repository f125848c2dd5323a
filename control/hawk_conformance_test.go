//go:build conformance

package control_test

import (
	"compress/gzip"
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

// TestConformanceHawkTestFloat compares every bit of each result, and the flags.
func TestConformanceHawkTestFloat(t *testing.T) {
	offsets := map[string]uint64{
		"F_add": format.FPADD, "F_sub": format.FPSUB, "F_mul": format.FPMUL, "F_div": format.FPDIV, "F_sqrt": format.FPSQRT, "i32_to_F": format.FPINT,
	}
	for _, name := range []string{"hawk:small", "hawk:small,div=restoring", "hawk", "hawk:fast"} {
		unit, pins := buildHawk(t, name)
		machine, err := engine.NewMachine(unit.Netlist, engine.Options{})
		if err != nil {
			t.Fatal(err)
		}
		b, cases := hawkLanes{t, machine, pins, unit.Spec.CycleLimit()}, 0
		for pattern, offset := range offsets {
			for _, size := range []string{"f32", "f64"} {
				file := strings.Replace(pattern, "F", size, 1) + ".rne.tv.gz"
				for i, rows := range slices.Collect(slices.Chunk(readTestFloat(t, file), machine.Lanes())) {
					b.check(name+" "+file, rows, size == "f64", format.FPA0+uint64(i%2), offset)
					cases += len(rows)
				}
			}
		}
		if cases != 50_112 {
			t.Errorf("%s: checked %d cases, which is not all", name, cases)
		}
	}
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

func (b hawkLanes) check(what string, rows [][]uint64, long bool, accumulator, offset uint64) {
	set := func(x uint64, column int, long bool) (flags []uint64) {
		high, low := make([]uint64, len(rows)), make([]uint64, len(rows))
		for i, row := range rows {
			if high[i] = row[column]; long {
				high[i], low[i] = row[column]>>32, uint64(uint32(row[column]))
			}
		}
		if long {
			b.transfer(format.CoSet, format.FPLOW, low)
		}
		_, flags = b.transfer(format.CoSet, x, high)
		return flags
	}
	status, operands := uint64(format.FPENAB|format.FPSEL), len(rows[0])-2
	if long {
		status |= format.FPLONG
	}
	b.transfer(format.CoSet, format.COSTAT, b.everyLane(status))
	if operands == 2 {
		set(accumulator, 0, long)
	}
	flags := set(accumulator+offset, operands-1, long && offset != format.FPINT)
	results, _ := b.transfer(format.CoGet, accumulator, nil)
	lows, _ := b.transfer(format.CoGet, format.FPLOW, nil)
	for i, row := range rows {
		if long {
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

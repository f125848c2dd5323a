package control_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/waveforms"
)

var update = flag.Bool("update", false, "write the expected traces, and the tables of the manual, anew")

// TestTraces keeps a waveform of each algorithm, so that a change to a state
// machine shows as a change to a picture. After a deliberate one, run
//
//	go test ./control -run TestTraces -update
func TestTraces(t *testing.T) {
	t.Parallel()
	for _, example := range []struct{ name, unit, operation string }{
		{"add_by_addition", "e4m3:small,ops=add", "add 7 1.25"},
		{"add_by_subtraction", "e4m3:small,ops=sub", "sub 1.125 1.25"},
		{"multiply_shift_add", "e4m3:small,ops=mul", "mul 1.625 1.25"},
		{"multiply_booth4", "e5m6:balanced,ops=mul", "mul 1.75 1.25"},
		{"multiply_subnormal", "e4m3:small,ops=mul", "mul 0x03 0.75"},
		{"divide_restoring", "e4m3:small,ops=div,div=restoring", "div 5 3"},
		{"divide_nonperforming", "e4m3:small,ops=div,div=nonperforming", "div 5 3"},
		{"divide_nonrestoring", "e4m3:small,ops=div", "div 5 3"},
		{"divide_srt4", "e5m6:balanced,ops=div,div=srt4", "div 5 3"},
		{"divide_radix64", "binary16:balanced,ops=div,div=radix64", "div 5 3"},
		{"divide_by_zero", "e4m3:small,ops=div", "div 1 0"},
		{"square_root", "e4m3:small,ops=sqrt", "sqrt 2"},
		{"fused_multiply_add", "e4m3:small,ops=fma", "fma 1.5 1.5 -2"},
		{"wehner_tenth", "wehner-m12e6:ops=tenth", "tenth 25"},
		{"wehner_closing_add", "wehner-m8e4:small,ops=irem", "irem 200 70"},
		{"remainder", "e4m3:small,ops=rem", "rem 14 3"},
		{"decimal_subtract", "decimal32:small,ops=sub", "sub 1.5 2.125"},
		{"decimal_multiply", "decimal32:balanced,ops=mul", "mul 83 19.90"},
		{"decimal_divide", "decimal32:balanced,ops=div", "div 9.5 5"},
	} {
		t.Run(example.name, func(t *testing.T) {
			t.Parallel()
			holdTo(t, filepath.Join("testdata", "traces", example.name+".txt"), drawOperation(t, example.unit, example.operation))
		})
	}
}

func holdTo(t *testing.T, path string, got []byte) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, got, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if want, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
		t.Errorf("got\n%s\nbut %s holds (%v)\n%s\nIf the change is meant, run this test with -update.", got, path, err, want)
	}
}

func drawOperation(t *testing.T, name, operation string) []byte {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	unit, err := control.Build(name)
	check(err)
	trace := waveforms.NewTrace(waveforms.Options{Format: unit.Spec.Format()})
	_, err = sim.Eval(t.Context(), unit, caseOf(t, unit.Spec.Format(), operation), trace)
	check(err)
	drawing := bytes.NewBufferString(fmt.Sprintf("%s on %s\n\n", operation, name))
	check(trace.WriteWaves(drawing, 200))
	return drawing.Bytes()
}

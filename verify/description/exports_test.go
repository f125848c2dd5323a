package description_test

import (
	"bytes"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/rtl/export"
	"github.com/fpusim/fpusim/rtl/netlist"
)

var writers = map[string]func(io.Writer, *netlist.Netlist, string) error{".v": export.Verilog, ".blif": export.BLIF, ".aig": export.AIGER}

func TestOurOwnExportsAreGuessedAsTheyWereBuilt(t *testing.T) {
	for _, name := range []string{
		"binary16:fast.aig", "e5m2:small.blif", "e2m1:balanced.aig", "bfloat16:fast,stages=0,ops=add+mul.blif", "e4m3:small,ops=sub+div.v",
		"e6m9:fast,ops=fma+fnmsub,tininess=before,traps=on.aig", "binary32:fast,ops=sqrt+min_num+max+lt_quiet.aig",
		"binary64:fast,ops=from_i32.aig", "binary16:fast,ops=to_i64.blif", "decimal32:balanced,ops=add+mul.aig",
		"e4m3fn:fast,stages=0,ops=add.aig", "e5m2fnuz:fast,stages=0,ops=add+mul.aig", "e3m2fn:fast,stages=0,ops=mul.aig",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			extension := filepath.Ext(name)
			if extension == ".v" {
				needYosys(t)
			}
			want := must(control.Build(strings.TrimSuffix(name, extension))).Device()
			var text bytes.Buffer
			if err := writers[extension](&text, want.Netlist, ""); err != nil {
				t.Fatal(err)
			}
			got := guessed(t, importing(save(t, t.TempDir(), "fpu"+extension, text.String()))).Device
			if got.Format != want.Format || !slices.Equal(got.Ops(), slices.Sorted(slices.Values(want.Ops()))) || got.Tininess != want.Tininess || got.MissingFlags != 0 {
				t.Errorf("got %s %v, tininess %v, without %v; want %v", got.Format.Name(), got.Ops(), got.Tininess, got.MissingFlags, want.Ops())
			}
			// No conversion of a 32-bit integer to binary64 rounds.
			if len(got.Modes) != len(want.Modes) && !strings.Contains(name, "from_i32") {
				t.Errorf("the modes are %v", got.Modes)
			}
			if got.Protocol.Kind != want.Protocol.Kind || !got.Protocol.Overlaps {
				t.Errorf("the protocol is %+v", got.Protocol)
			}
			if n := mismatches(t, got); n > 0 {
				t.Errorf("%d mismatches", n)
			}
		})
	}
}

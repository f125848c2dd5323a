package control_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/verify"
)

func TestBadUnitNamesGetThePositionAndTheChoices(t *testing.T) {
	t.Parallel()
	for name, wants := range map[string][]string{
		"binary33":                      {"column 1", "binary32"},
		"":                              {"column 1", "binary32"},
		"e1m3":                          {"X from 2"},
		"e8m999999999999999999999":      {"unknown format"},
		"f32:smal":                      {"column 5", "small, balanced, fast"},
		"f32:small,div=magic":           {"column 11", "nonrestoring"},
		"d64:div=radix64":               {"decimal digits", "div=srt4"},
		"wehner48:div=radix64":          {"IEEE 754", "div=srt4"},
		"jones64:div=radix64":           {"IEEE 754", "div=srt4"},
		"f32:speed=9":                   {"column 5", "adder"},
		"f32:ops=add+pow":               {`"pow"`, "sqrt", "from_f64", "default"},
		"f32:ops=":                      {"no operation"},
		"f32:ops=to_f32":                {"to_f64"},
		"f32:stages=2":                  {"fast,stages=2"},
		"f32:fast,stages=-1":            {"0 to 64"},
		"f32:fast,shift=serial":         {"shift=barrel"},
		"f32:fast,mul=booth4":           {"mul=tree"},
		"f32:fast,stages=0,ops=add+div": {"need a clock", "ops=add"},
	} {
		_, err := control.Parse(name)
		for _, want := range wants {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q: got %v, want %q in it", name, err, want)
			}
		}
	}
}

func TestNamesThatMeanOneUnitBuildOneNetlist(t *testing.T) {
	t.Parallel()
	want := build(t, "binary16:small,ops=add+div").Netlist
	for _, name := range []string{"F16: Small, ops = div + add", "e5m10:fast,div=srt4,ops=add+add+div,small"} {
		if !reflect.DeepEqual(build(t, name).Netlist, want) {
			t.Errorf("%s builds another netlist", name)
		}
	}
}

func TestOpsBuildsOnlyWhatIsNamed(t *testing.T) {
	t.Parallel()
	adder, both := build(t, "f16:small,ops=add").Netlist, build(t, "f16:small,ops=add+fma").Netlist
	for _, state := range adder.FSMs[0].States {
		if strings.Contains(state.Name, "multipl") || strings.Contains(state.Name, "divide") {
			t.Errorf("an adder has the state %s", state.Name)
		}
	}
	if adder.Port("c") != nil || both.Port("c") == nil || adder.Port("op") == nil {
		t.Error("c must come only with fma, and op always")
	}
	if n := build(t, "f16:fast,stages=0,ops=mul").Netlist; n.Port("rst") != nil || n.Port("in_valid") != nil {
		t.Error("a combinational unit has a reset or a handshake")
	}
}

func TestIncludingAddsOnlyToAUnitWithNoOps(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]string{
		"f32":             "binary32:ops=default+from_f32+from_f64",
		"f16:small":       "binary16:small,ops=default+from_f32+from_f64",
		"f32:ops=add":     "binary32:ops=add",
		"f32:ops=default": "binary32:ops=default",
		"e4m3":            "e4m3",
		"decimal32":       "decimal32",
	} {
		got := parse(t, name).Including(format.FromF64, format.Add, format.FromF32, format.FromF64, format.Tenth)
		if got.String() != want || !reflect.DeepEqual(got, parse(t, want)) {
			t.Errorf("%s became %v, want %s", name, got, want)
		}
	}
	usual := parse(t, "f32")
	if more := usual.Including(format.FromF64); usual.Has(format.FromF64) || !more.Has(format.FromF64) || len(more.Ops()) != len(usual.Ops())+1 {
		t.Errorf("%v has %v, and %v has %v", usual, usual.Ops(), more, more.Ops())
	}
}

func TestRequireSaysHowToGetAnOperation(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name string
		op   format.Op
		want string
	}{
		{"f32", format.FromF64, "give ops=default+from_f64"},
		{"f32:ops=add", format.FromF64, "it has add; add +from_f64 to its ops="},
		{"f32:ops=add", format.Mul, "add +mul to its ops="},
		{"f32", format.Tenth, "ops= can add from_f32"},
	} {
		if err := parse(t, c.name).Require(c.op); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v on %s: got %v, want %q in it", c.op, c.name, err, c.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"f32", "e4m3:fast,stages=0,ops=add+mul", "binary64:small,div=restoring,traps=on"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, name string) {
		spec, err := control.Parse(name)
		if err != nil {
			return
		}
		if again, err := control.Parse(spec.String()); err != nil || !reflect.DeepEqual(again, spec) {
			t.Errorf("%q is written %q, which reads as %v, %v", name, spec, again, err)
		}
	})
}

func TestAnAdderOfOnesOwnIsBuiltIntoEveryFamily(t *testing.T) {
	t.Parallel()
	// It is wrong only where a carry must pass five places.
	shortSighted := func(a, b rtl.Bus, carryIn rtl.Bit) datapath.Sum {
		if a.Width() <= 5 {
			return datapath.Ripple(a, b, carryIn)
		}
		low := datapath.Ripple(a.Low(5), b.Low(5), carryIn)
		high := datapath.Ripple(a.DropLow(5), b.DropLow(5), datapath.Ripple(a.Low(5), b.Low(5), rtl.Low).Carry)
		return datapath.Sum{Value: rtl.Cat(high.Value, low.Value), Carry: high.Carry}
	}
	ripple := func(a, b rtl.Bus, carryIn rtl.Bit) datapath.Sum {
		sum := datapath.Ripple(a, b, carryIn)
		return datapath.Sum{Value: sum.Value, Carry: sum.Carry}
	}
	for _, name := range []string{"binary16:fast", "binary16:small", "wehner-m16e8:small", "jones64:balanced", "decimal32:small"} {
		for kind, add := range map[string]datapath.Adder{"right": ripple, "wrong": shortSighted} {
			spec, err := build(t, name+",ops=add").Spec.WithAdder(kind, add).With("ops=sub+div")
			if err != nil || !strings.HasSuffix(spec.String(), ",ops=sub+div,adder="+kind) {
				t.Fatal(spec, err)
			}
			unit, err := spec.Build()
			if err != nil {
				t.Fatal(err)
			}
			report, err := verify.Check(t.Context(), unit, verify.Plan{Random: 500}, verify.Options{})
			if passed := err == nil && report.Mismatches == 0; passed != (kind == "right") {
				t.Errorf("%v has %d mismatches (%v)", spec, report.Mismatches, err)
			}
		}
	}
}

func TestEveryListedFormatHasAFamilyAndAReference(t *testing.T) {
	t.Parallel()
	for _, listing := range format.Listings() {
		spec, err := control.Parse(listing.Format.Name())
		if err != nil {
			t.Fatal(err)
		}
		for _, op := range spec.Including(format.Ops()...).Ops() {
			if _, err := verify.Expect(spec.Including(op), format.Case{Op: op}); err != nil && !spec.IsCoprocessor() {
				t.Errorf("%s: %v", spec, err)
			}
		}
	}
}

package control_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/verify"
)

func TestNarrowFormatsAndTheirOptionsAgreeWithTheReference(t *testing.T) {
	t.Parallel()
	const everyMode = ",rounding=rne+rtz+rdn+rup+rmm+odd+stochastic"
	for _, name := range []string{
		"e4m3fn:small" + everyMode, "e4m3fnuz:fast,subnormals=flush" + everyMode, "e2m3fn:balanced,subnormals=flush,tininess=before" + everyMode,
		"e5m2:fast,overflow=saturate,rounding=stochastic,random=13", "e3m2fn:fast,ops=mul+from_f32,subnormals=flush,rounding=rup+odd",
		"e5m2fnuz:fast,ops=add+sub,overflow=saturate,rounding=stochastic,random=3",
	} {
		cases := 400 * uint64(len(parse(t, name).Ops()))
		checkPlan(t, name, verify.Plan{Random: cases, Seed: 1}, cases)
	}
}

func TestFlushingLeavesOutTheStatesForSubnormals(t *testing.T) {
	t.Parallel()
	for subnormals, wanted := range map[string]bool{"keep": true, "flush": false} {
		states := build(t, "e4m3fn:small,ops=add+mul+div+sqrt+fma+from_f32+to_f16,subnormals="+subnormals).Netlist.FSMs[0].States
		for _, name := range []string{"normalize_operand", "exchange", "denormalize"} {
			if has := slices.ContainsFunc(states, func(s netlist.State) bool { return s.Name == name }); has != wanted {
				t.Errorf("subnormals=%s has the state %s: %v", subnormals, name, has)
			}
		}
	}
}

func TestFlushingLeavesOutTheShiftersForSubnormals(t *testing.T) {
	t.Parallel()
	// A product of normal numbers shifts by one place or none, and a cast does not shift: what is left gathers the sticky bit.
	for _, op := range []string{"mul", "from_f32", "to_bf16"} {
		gates := func(subnormals string) (count int) {
			n := build(t, "binary16:fast,stages=0,ops="+op+",subnormals="+subnormals).Netlist
			for _, gate := range n.Gates {
				if n.Modules[gate.Module].Name == "normalizer" {
					count++
				}
			}
			return count
		}
		if keep, flush := gates("keep"), gates("flush"); 4*flush >= keep {
			t.Errorf("%s has %d gates in its normalizer, and %d with flushing; want under a quarter", op, keep, flush)
		}
	}
}

func TestOneModeReadsNoModePort(t *testing.T) {
	t.Parallel()
	for _, preset := range []string{"small", "fast"} {
		for modes, wanted := range map[string]int{"rne": 0, "stochastic": 0, "rne+rtz": 1} {
			n := build(t, "e2m1fn:"+preset+",ops=add+div+to_i32,rounding="+modes).Netlist
			unread := func(net netlist.Net) bool {
				return !slices.ContainsFunc(n.Gates, func(gate netlist.Gate) bool { return slices.Contains(gate.In[:], net) })
			}
			if read := slices.DeleteFunc(slices.Clone(n.Port("rm")), unread); len(read) != wanted {
				t.Errorf("%s with rounding=%s reads %d bits of rm, want %d", preset, modes, len(read), wanted)
			}
		}
	}
}

func TestAnUnbuiltModeActsAsOneThatIsBuilt(t *testing.T) {
	t.Parallel()
	unit := build(t, "e2m3fn:small,ops=sub+mul,rounding=rtz+rdn+odd")
	cases := slices.Concat(cornerCases(t, unit.Spec, format.Sub, 200), cornerCases(t, unit.Spec, format.Mul, 200))
	outcomes := func(code int) []sim.Result {
		d, results := unit.Device(), make([]sim.Result, len(cases))
		for i := range d.Modes {
			d.Modes[i].Code = uint64(code)
		}
		if err := sim.NewDeviceBatch(d, 0).Run(t.Context(), cases, results); err != nil {
			t.Fatal(err)
		}
		return results
	}
	built := [][]sim.Result{outcomes(1), outcomes(2), outcomes(5)}
	for _, code := range []int{0, 3, 4, 6, 7} {
		got := outcomes(code)
		if !slices.ContainsFunc(built, func(want []sim.Result) bool { return slices.Equal(got, want) }) {
			t.Errorf("code %d acts as none of the modes", code)
		}
	}
}

func TestOptionsThatClashAreRefused(t *testing.T) {
	t.Parallel()
	for name, advice := range map[string]string{
		"e4m3fn:traps=on":                       "take traps=off",
		"e4m3fnuz:symbols=enhanced":             "take symbols=ieee",
		"f16:traps=on,overflow=saturate":        "or overflow=ieee",
		"f16:symbols=enhanced,subnormals=flush": "or subnormals=keep",
		"f16:symbols=enhanced,rounding=odd":     "modes among rne",
		"decimal32:rounding=rne":                "binary formats",
		"hawk:subnormals=flush":                 "binary formats",
	} {
		if _, err := control.Parse(name); err == nil || !strings.Contains(err.Error(), advice) {
			t.Errorf("%s gives %v, want advice with %q", name, err, advice)
		}
	}
}

func TestTheEdgesAreTold(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ unit, operation, says string }{
		{"e4m3fn:ops=from_f32", "from_f32 465", "The result is NaN, since the format has no infinity"},
		{"e4m3fn:ops=from_f32,overflow=saturate", "from_f32 465", "The result is the largest number, since this unit saturates"},
		{"e4m3fnuz:ops=div", "div 1 0", "the format has no infinity, so NaN is packed as 0x80"},
		{"e4m3fnuz:ops=mul", "mul -1 0", "The format has no -0"},
		{"e2m1fn:ops=from_f32", "from_f32 nan", "Invalid rises, because the format has no NaN"},
		{"e2m3fn:ops=round", "round 7.5", "Overflow rises"},
		{"e4m3fn:ops=add,subnormals=flush", "add 1 0x01", "b is subnormal, so this unit reads it as zero"},
		{"e4m3fn:fast,ops=mul,subnormals=flush", "mul 0x08 0.5", "this unit flushes such a result to zero"},
		{"e4m3fn:ops=to_i32,rounding=odd", "to_i32 2.25", "The mode is to odd"},
		{"e4m3fn:ops=mul,rounding=stochastic,random=4", "mul 1.125 1.375", "begins with 0110, and the random bits are 1010: their sum carries"},
		{"e4m3fn:ops=round,rounding=stochastic,random=4", "round 1.25", "begins with 0100, and the random bits are 1010: their sum does not carry"},
	} {
		d := build(t, c.unit).Device()
		one := caseOf(t, d.Format, c.operation)
		one.Mode, one.Random = d.Modes[0].Rounding, 0b1010
		told := slices.Concat(listen(t, d, one)[0].cycles...)
		if text := textOf(netlist.Step, told...) + textOf(netlist.Rounding, told...); !strings.Contains(text, c.says) {
			t.Errorf("%s on %s does not say %q:\n%s", c.operation, c.unit, c.says, text)
		}
	}
}

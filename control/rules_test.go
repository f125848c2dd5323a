package control_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
)

func TestAGPUStandsForItsRuleOnEachFormat(t *testing.T) {
	t.Parallel()
	// N and F for binary16, bfloat16, tf32, e4m3fn and e5m2; zeros where there is no rule.
	for gpu, cells := range map[string][5][2]int{
		"v100": {{4, 23}},
		"a100": {{8, 24}, {8, 24}, {4, 24}},
		"ada":  {{8, 24}, {8, 24}, {4, 24}, {16, 13}, {16, 13}},
		"h100": {{16, 25}, {16, 25}, {8, 25}, {32, 13}, {32, 13}},
		"b200": {{16, 25}, {16, 25}, {8, 25}},
	} {
		for i, element := range []string{"binary16", "bfloat16", "tf32", "e4m3fn", "e5m2"} {
			spec, err := control.Parse(element + ":" + gpu)
			rule := spec.Rules().Dot
			if want := cells[i]; [2]int{rule.Block, rule.Align} != want || rule.Terms != want[0] || (err == nil) != (rule.Sum == format.SumAligned) {
				t.Errorf("%s:%s has %+v (%v), want N and F of %v", element, gpu, rule, err, want)
			}
		}
	}
}

func TestDotNamesReadLeftToRight(t *testing.T) {
	t.Parallel()
	for name, same := range map[string]string{
		"tf32:h100,dot=2":                "tf32:dot=2,sum=aligned,block=8,align=25",
		"f16:dot=2,v100":                 "f16:v100",
		"f16:small,v100":                 "f16:v100,small",
		"f16:stages=2,v100":              "f16:v100,fast,stages=2",
		"f16:fast,v100":                  "f16:v100,stages=4",
		"e5m2:h100,dot=2,sum=exact":      "e5m2:acc=f32,dot=2,fast,stages=0,ops=dot",
		"e5m2:sum=aligned,acc=f16,dot=2": "e5m2:dot=2,acc=f16,align=10,block=2,sum=aligned",
	} {
		if !reflect.DeepEqual(build(t, name).Netlist, build(t, same).Netlist) {
			t.Errorf("%s is not %s", name, same)
		}
	}
}

func TestRulesThatCannotBeBuiltAreRefusedWithThoseThatCan(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]string{
		"f16:dot=0":                   "from 1 to 64",
		"f16:dot=65":                  "from 1 to 64",
		"f16:acc=f32":                 "dot=8",
		"f16:ops=dot":                 "binary16:dot=8",
		"f16:dot=2,ops=add":           "only dot",
		"f16:dot=2,acc=d64":           "a binary format",
		"d64:dot=2":                   "binary formats",
		"f16:dot=2,align=13":          "sum=aligned",
		"f16:v100,sum=chain,block=2":  "sum=aligned",
		"f16:v100,rounding=rtz":       "one fixed way",
		"f16:v100,traps=on":           "traps=off",
		"f16:v100,small,mul=booth4":   "mul=tree",
		"f16:v100,acc=f64":            "dot=4,sum=aligned,block=4,align=23",
		"e4m3fn:h100,acc=f16":         "only with acc=binary32;",
		"e4m3fn:b200":                 "these do: ada, h100",
		"e4m3:h100":                   "e4m3fn, e5m2",
		"f16:h10":                     "h100",
		"f64:dot=64":                  "small",
		"f128:dot=1":                  "sum=chain",
		"f32:random=4":                "rounding=stochastic",
		"f32:rounding=rne+sideways":   "rtz",
		"decimal64:overflow=saturate": "binary formats",
		"hawk:rounding=rtz":           "binary formats",
		"f32:rounding=odd,random=33":  "from 1 to 32",
	} {
		if _, err := control.Parse(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q in it", name, err, want)
		}
	}
}

func TestRulesAreReadForADesignThatIsNotBuiltHere(t *testing.T) {
	t.Parallel()
	got, err := control.ParseRules(format.Binary128, "dot=64, scale=mx,Rounding=stochastic+rtz,subnormals=flush")
	want := control.Rules{
		Modes: []format.Rounding{format.TowardZero, format.Stochastic}, Edges: format.Edges{Flushes: true}, RandomBits: 8,
		Dot: format.DotRule{Terms: 64, Element: format.Binary128, Accumulator: format.Binary32, Scaled: true},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v (%v), want %+v", got, err, want)
	}
	if _, err := control.ParseRules(format.Binary16, "h100,stages=2"); err == nil || !strings.Contains(err.Error(), `"stages"`) {
		t.Errorf("stages is no rule, but got %v", err)
	}
}

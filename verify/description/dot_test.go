package description_test

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/rtl/export"
	"github.com/fpusim/fpusim/verify"
	"github.com/fpusim/fpusim/verify/description"
)

func checked(t *testing.T, path string) verify.Report {
	t.Helper()
	d, _, err := description.Open(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	return must(verify.CheckDevice(t.Context(), d, verify.Plan{Random: 3000}, verify.Options{}))
}

// wantChoice fails the test unless there are mismatches, and one line is offered for all their kinds.
func wantChoice(t *testing.T, report verify.Report, line string) {
	t.Helper()
	for _, kind := range report.Kinds {
		if len(kind.Choices) == 0 || !strings.HasPrefix(kind.Choices[0].Lines[0], line) {
			t.Errorf("%s is put down to %v, want %s", kind.Kind, kind.Choices, line)
		}
	}
	if report.Mismatches == 0 {
		t.Errorf("the design passes without %s", line)
	}
}

func TestTheExampleMACFollowsItsOwnGPUAndNoOther(t *testing.T) {
	t.Parallel()
	needYosys(t)
	const example = "../../examples/own-design/mac"
	folder := t.TempDir()
	save(t, folder, "mac.v", string(must(os.ReadFile(example+".v"))))
	text := string(must(os.ReadFile(example + ".toml")))
	if report := checked(t, save(t, folder, "own.toml", text)); report.Mismatches > 0 {
		t.Errorf("as a v100: %+v", report.Examples)
	}
	wantChoice(t, checked(t, save(t, folder, "other.toml", strings.Replace(text, `"v100"`, `"a100"`, 1))), `gpu = "v100"`)
}

// exported returns a folder that holds a unit of the catalogue as unit.blif.
func exported(t *testing.T, name string) (folder string) {
	t.Helper()
	var text bytes.Buffer
	if err := export.BLIF(&text, must(control.Build(name)).Netlist, ""); err != nil {
		t.Fatal(err)
	}
	folder = t.TempDir()
	save(t, folder, "unit.blif", text.String())
	return folder
}

const scaledDot = `fpusim_device = 1
sources = ["unit.blif"]
format = "e2m1fn"
dot = 2
acc = "e5m2"
sum = "chain"
scale = "mx"
overflow = "saturate"
subnormals = "flush"
[ports]
a = ["a0", "a1"]
b = ["b0", "b1"]
c = "c"
scale_a = "scale_a"
scale_b = "scale_b"
random = "random"
result = "result"
flags = "flags"
[modes.odd]
rm = 5
[modes.stochastic]
rm = 6
[tie]
op = 44
`

func TestADescriptionDeclaresEveryRule(t *testing.T) {
	t.Parallel()
	folder := exported(t, "e2m1fn:dot=2,acc=e5m2,sum=chain,scale=mx,overflow=saturate,subnormals=flush,rounding=odd+stochastic,random=5")
	edited := func(from, to string) string {
		return save(t, folder, "dot.toml", strings.Replace(scaledDot, from, to, 1))
	}
	if report := checked(t, edited("", "")); report.Mismatches > 0 {
		t.Errorf("%+v", report.Examples)
	}
	wantChoice(t, checked(t, edited(`overflow = "saturate"`, "")), `overflow = "saturate"`)
	wantChoice(t, checked(t, edited(`sum = "chain"`, "")), `sum = "chain"`)

	for _, c := range [][3]string{
		{"dot = 2", "", ":5: a dot product needs its number of terms or a GPU"},
		{"dot = 2", "dot = 65", `:4: dot is "65"`},
		{"dot = 2", "dot = 3", ":11: a lists 2 ports, but the dot product has 3 terms"},
		{"dot = 2", `gpu = "h100"`, ":4: h100 has a rule for"},
		{"dot = 2", `gpu = "h200"`, `:4: gpu cannot be "h200"`},
		{`"e5m2"`, `"binary16"`, `:13: c = "c" has 8 bits, but dot needs 16 for binary16`},
		{`"chain"`, `"chain,dot=1"`, ":6: sum takes one value"},
		{`"chain"`, `"aligned"`, ":19: "},
		{`"mx"`, `"none"`, ":14: scale_a is for a dot product with scale"},
		{`"e2m1fn"`, `"decimal32"`, ":3: a dot product takes a binary format"},
		{`["a0", "a1"]`, `"a0"`, `:11: a = "a0" has 4 bits, but 2 elements of e2m1fn have 8`},
		{`"a1"]`, `"a1[2:0]"]`, `:11: "a1[2:0]" has 3 bits, but an element of e2m1fn has 4`},
		{`scale_b = "scale_b"`, "", "[ports] lacks scale_b"},
		{`random = "random"`, "", ":21: [ports] lacks random"},
		{"[modes.stochastic]", "[modes.rtz]", ":16: random is for stochastic rounding"},
		{"[tie]", "[ops.add]", "has no other operation"},
	} {
		if _, _, err := description.Open(t.Context(), edited(c[0], c[1])); !strings.Contains(fmt.Sprint(err), c[2]) {
			t.Errorf("with %q for %q: got %v; want %s", c[1], c[0], err, c[2])
		}
	}
}

package description_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/rtl/importer"
	"github.com/fpusim/fpusim/verify"
	"github.com/fpusim/fpusim/verify/description"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func needYosys(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("yosys"); err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

func save(tb testing.TB, folder, name, text string) string {
	tb.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		tb.Fatal(err)
	}
	return path
}

func importing(path string) importer.Source { return importer.Source{Files: []string{path}} }

// guessed also checks that the description, once saved, opens as the same device.
func guessed(t *testing.T, from importer.Source) *description.Draft {
	t.Helper()
	draft, err := description.Guess(t.Context(), from, nil)
	if err != nil || draft.Device == nil {
		t.Fatalf("%v: %+v", err, draft)
	}
	folder := t.TempDir()
	text := must(draft.Text(filepath.Join(folder, "guess.toml")))
	opened, _, err := description.Open(t.Context(), save(t, folder, "guess.toml", text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	opened.Name, opened.Origin = draft.Device.Name, draft.Device.Origin
	if !reflect.DeepEqual(opened, draft.Device) || opened.Allowed != (device.Departures{}) {
		t.Errorf("the saved description is of another device, or allows something:\n%s", text)
	}
	return draft
}

func mismatches(t *testing.T, d *device.Device) uint64 {
	t.Helper()
	report, err := verify.CheckDevice(t.Context(), d, verify.Plan{Random: 4000, Seed: 1}, verify.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return report.Mismatches
}

func summary(draft *description.Draft) string {
	d := draft.Device
	return fmt.Sprintf("%s %v %v %v; %s", d.Format.Name(), d.Ops(), d.Roundings(), len((^d.MissingFlags).Names()), draft.Protocol)
}

func TestTheExampleHasOneFault(t *testing.T) {
	t.Parallel()
	needYosys(t)
	const folder = "../../examples/own-design/"
	d, _, err := description.Open(t.Context(), folder+"fadd.toml")
	if err != nil || mismatches(t, d) == 0 {
		t.Errorf("the fault does not show: %v", err)
	}
	from := importing(folder + "fadd.v")
	from.Parameters = map[string]string{"FIXED": "1"}
	if draft := guessed(t, from); summary(draft) != "binary16 [add sub] [rne] 2; latency 2" || mismatches(t, draft.Device) > 0 {
		t.Errorf("mended, it is %s, or is still wrong", summary(draft))
	}
}

func TestSmallNumbersAreNoConversion(t *testing.T) {
	t.Parallel()
	needYosys(t)
	from := importing("testdata/designs.v")
	from.Top = "small_numbers"
	if draft := must(description.Guess(t.Context(), from, nil)); draft.Device != nil {
		t.Errorf("it is taken for %s", summary(draft))
	}
}

func TestAResultMayPassStraightThroughAHandshake(t *testing.T) {
	t.Parallel()
	needYosys(t)
	text := fmt.Sprintf(`fpusim_device = 1
		sources = [%q]
		top = "through"
		format = "e4m7"
		pipelined = false
		ports = {a = "a", b = "b", result = "z", in_valid = "in_valid", in_ready = "in_ready", out_valid = "out_valid", out_ready = "out_ready"}
		[ops.mul]`, must(filepath.Abs("testdata/designs.v")))
	d, _, err := description.Open(t.Context(), save(t, t.TempDir(), "through.toml", text))
	if err != nil {
		t.Fatal(err)
	}
	if n := mismatches(t, d); n > 0 {
		t.Errorf("%d mismatches", n)
	}
}

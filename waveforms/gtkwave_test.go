package waveforms_test

import (
	"context"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/fpusim/fpusim/waveforms"
)

// examples returns a folder for each kind of dump, with waves.vcd and waves.gtkw in it.
func examples(t *testing.T) map[string]string {
	t.Helper()
	var text strings.Builder
	own := waveforms.NewVCD(&text, waveforms.Options{})
	blink(t, 8, hostileCaption, own)
	check(t, own.Close())

	folders := map[string]string{}
	for name, r := range map[string]recording{
		"no unit": {VCD: own, text: text.String()},
		"cycles":  record(t, build(t, "binary16:fast"), waveforms.Options{Reals: true}, fiveThirds, false),
		"timed": record(t, build(t, "binary16:small,ops=add+div"), waveforms.Options{
			Scopes: []string{"adder", "operation"}, Gates: true, FirstCycle: 2,
		}, fiveThirds, true),
	} {
		folders[name] = t.TempDir()
		dump, save := filepath.Join(folders[name], "waves.vcd"), filepath.Join(folders[name], "waves.gtkw")
		var layout strings.Builder
		check(t, r.WriteSaveFile(&layout, dump, save))
		check(t, os.WriteFile(dump, []byte(r.text), 0o600))
		check(t, os.WriteFile(save, []byte(layout.String()), 0o600))
	}
	return folders
}

// shell runs a command line that needs some of GTKWave's tools.
func shell(t *testing.T, folder, line string, tools ...string) string {
	t.Helper()
	for _, tool := range tools {
		if _, missing := exec.LookPath(tool); missing != nil && os.Getenv("CI") == "" {
			t.Skipf("%s is not installed", tool)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "sh", "-c", line)
	cmd.Dir, cmd.WaitDelay = folder, time.Second
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", line, err, output)
	}
	return string(output)
}

func TestValuesSurviveFST(t *testing.T) {
	t.Parallel()
	for name, folder := range examples(t) {
		before := readDump(t, shell(t, folder, "cat waves.vcd"))
		after := readDump(t, shell(t, folder, "vcd2fst waves.vcd waves.fst >&2 && fst2vcd waves.fst", "vcd2fst", "fst2vcd"))
		if before.end != after.end || !maps.EqualFunc(before.changes, after.changes, slices.Equal) {
			t.Errorf("%s: before\n%v\nafter\n%v", name, before, after)
		}
	}
}

const reportScript = `
for {set i 0} {$i < [gtkwave::getTotalNumTraces]} {incr i} { puts "row [gtkwave::getTraceNameFromIndex $i]" }
puts "window [gtkwave::getWindowStartTime] [gtkwave::getWindowEndTime] [gtkwave::getPixelsUnitTime] [gtkwave::getWaveWidth]"
gtkwave::/File/Quit
`

func TestGTKWaveFindsEverySignalAndShowsTheWholeRun(t *testing.T) {
	t.Parallel()
	for name, folder := range examples(t) {
		check(t, os.WriteFile(filepath.Join(folder, "report.tcl"), []byte(reportScript), 0o600))
		// GTKWave gets only the save file, and must find the dump. It drops the rows that it cannot find.
		report := shell(t, folder, `xvfb-run -a -s "-screen 0 1600x1100x24" gtkwave -S report.tcl waves.gtkw`, "xvfb-run", "gtkwave")
		var listed, found []string
		for _, match := range regexp.MustCompile(`(?m)^(?:-|\((\d+)\))?([a-z].*)$`).FindAllStringSubmatch(shell(t, folder, "cat waves.gtkw"), -1) {
			row := match[2][strings.LastIndex(match[2], ".")+1:]
			if fromTop, err := strconv.Atoi(match[1]); err == nil {
				var top int
				_, err = fmt.Sscanf(row, "carries[%d:", &top)
				check(t, err)
				row = fmt.Sprintf("carries[%d]", top-fromTop)
			}
			listed = append(listed, row)
		}
		if slices.Contains(listed, "carries[3]") != (name == "timed") {
			t.Errorf("%s: a timed run, and no other, has a row for each carry: %v", name, listed)
		}
		for _, match := range regexp.MustCompile(`(?m)^row (.*)$`).FindAllStringSubmatch(report, -1) {
			found = append(found, match[1])
		}
		if len(listed) < 10 || !slices.Equal(listed, found) {
			t.Errorf("%s: the save file lists\n%v\nand GTKWave shows\n%v", name, listed, found)
		}

		d := readDump(t, shell(t, folder, "cat waves.vcd"))
		_, window, _ := strings.Cut(report, "window ")
		var figures [4]float64
		for i, word := range strings.Fields(window)[:len(figures)] {
			figures[i], _ = strconv.ParseFloat(word, 64)
		}
		start := d.changes[d.names[0]][0].time
		if filled := float64(d.end-start) * figures[2] / figures[3]; figures[0] != float64(start) || filled < 0.85 || filled > 1 {
			t.Errorf("%s: the run, from %d to %d, fills %.2f of the window %v", name, start, d.end, filled, figures)
		}
	}
}

func TestTheSaveFileGroupsAUnitsSignals(t *testing.T) {
	t.Parallel()
	var layout strings.Builder
	r := record(t, build(t, "binary16:small,ops=div+fma"), waveforms.Options{}, fiveThirds, false)
	check(t, r.WriteSaveFile(&layout, "/a\"\n[dumpfile] b", "/a.gtkw"))
	order := regexp.MustCompile(`(?s)-handshake.*in_valid.*-control.*state.*-datapath.*a_sign.*b_fraction.*accumulator.*-result.*result_value`)
	if text := layout.String(); !order.MatchString(text) || strings.Contains(text, "c_value") || strings.Contains(text, "dumpfile") {
		t.Errorf("want four groups, no third operand and no path that breaks its line:\n%s", text)
	}
}

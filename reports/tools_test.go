//go:build conformance || calibration

package reports

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// missing skips a test for want of something, but fails it under CI.
func missing(t *testing.T, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal("missing: " + what)
	}
	t.Skip("missing: " + what)
}

func needTool(t *testing.T, name string) {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		missing(t, name)
	}
}

// osuLibrary returns $LIBERTY, or else the Liberty file of Debian's qflow-tech-osu018.
func osuLibrary(t *testing.T) string {
	t.Helper()
	needTool(t, "yosys")
	if path := os.Getenv("LIBERTY"); path != "" {
		return path
	}
	files, _ := exec.Command("dpkg", "-L", "qflow-tech-osu018").Output()
	for path := range strings.FieldsSeq(string(files)) {
		if strings.HasSuffix(path, "stdcells.lib") {
			return path
		}
	}
	missing(t, "the package qflow-tech-osu018, or $LIBERTY")
	return ""
}

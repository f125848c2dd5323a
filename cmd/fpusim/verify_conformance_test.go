//go:build conformance && unix

package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/fpusim/fpusim/verify"
)

func TestConformanceVerifyResumesAfterSignals(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "div.json")
	command := func(threads string) *exec.Cmd {
		return exec.CommandContext(t.Context(), "fpusim", "verify", "--unit", "binary16:small,ops=div", "--exhaustive",
			"--round", "rne", "--shard", "3/8", "--checkpoint", path, "--threads", threads)
	}
	var done uint64
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGINT} {
		run := command("1")
		if err := run.Start(); err != nil {
			t.Fatal(err)
		}
		awaitCasesBeyond(t, path, done)
		if err := run.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		stopped := run.Wait()
		stored, err := verify.ReadCheckpoint(path)
		if stopped == nil || err != nil || stored.Finished || stored.Report.Cases <= done {
			t.Fatalf("after %v (%v) the checkpoint is %+v, %v", signal, stopped, stored, err)
		}
		done = stored.Report.Cases
	}
	output, err := command("2").CombinedOutput()
	if text := string(output); err != nil || !strings.Contains(text, "resuming") || !strings.Contains(text, ": 536870912 cases, 0 mismatches") {
		t.Errorf("%v: %s", err, output)
	}
}

func awaitCasesBeyond(t *testing.T, path string, done uint64) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if stored, err := verify.ReadCheckpoint(path); err == nil && stored.Report.Cases > done {
			return
		}
	}
	t.Fatalf("%s never got beyond %d cases", path, done)
}

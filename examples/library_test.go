package examples_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// TestLibraryExamples builds the programs in a module of their own, which sees only what users do.
func TestLibraryExamples(t *testing.T) {
	const module, maxLines = "github.com/fpusim/fpusim", 64
	root, folder := must(filepath.Abs("..")), t.TempDir()
	run := func(name string, args ...string) []byte {
		command := exec.CommandContext(t.Context(), name, args...)
		command.Dir = folder
		out, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %v\n%s", command, err, out)
		}
		return out
	}
	check(os.CopyFS(folder, os.DirFS("library")))
	requirements := bytes.Replace(must(os.ReadFile("../go.mod")), []byte(module), []byte("example.com/mine"), 1)
	check(os.WriteFile(filepath.Join(folder, "go.mod"), fmt.Appendf(requirements, "\nrequire %[1]s v0.0.0\nreplace %[1]s => %[2]q\n", module, root), 0o666))
	check(os.WriteFile(filepath.Join(folder, "go.sum"), must(os.ReadFile("../go.sum")), 0o666))
	run("go", "build", "-o", "bin/", "./...")

	for name, want := range map[string]string{
		"component": `^ripple +counts 24 ones with \d+ gates.*\nkogge-stone counts 24 ones`,
		"fsm":       `(?s) 1  subtract  1071 - 462 is 609\..*= 21\n`,
		"adder":     `adder=conditional-sum\n  100000 cases, 0 mismatches`,
	} {
		if out := run(filepath.Join(folder, "bin", name)); !regexp.MustCompile(want).Match(out) {
			t.Errorf("%s printed\n%s\nwant %s", name, out, want)
		}
		if lines := bytes.Count(must(os.ReadFile(filepath.Join(folder, name, "main.go"))), []byte("\n")); lines > maxLines {
			t.Errorf("%s has grown to %d lines", name, lines)
		}
	}
	if dump := must(os.ReadFile(filepath.Join(folder, "gcd.vcd"))); !bytes.Contains(dump, []byte("\nsexchange ")) {
		t.Errorf("gcd.vcd does not show the states:\n%s", dump)
	}
}

package reports

import (
	"os"
	"path/filepath"
	"testing"
)

func TestYosysGetsALibraryAsPlainText(t *testing.T) {
	path := filepath.Join(t.TempDir(), "cells.lib")
	if err := os.WriteFile(path, []byte("\ufeff/* \xa9 */\rlibrary (a) {\r\n}"), 0o600); err != nil {
		t.Fatal(err)
	}
	if got, want := string(must(readLiberty(path))), "/* © */\nlibrary (a) {\n}\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

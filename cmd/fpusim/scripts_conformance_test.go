//go:build conformance

package main

import "testing"

// TestConformanceScripts runs the scripts that spend their time in outside tools.
func TestConformanceScripts(t *testing.T) {
	t.Parallel()
	runScripts(t, "testdata/conformance")
}

func TestConformanceTheSlowPagesCommandsWork(t *testing.T) {
	t.Parallel()
	all, pages := manual(t), map[string]string{}
	for _, path := range slowPages {
		if pages[path] = all[path]; pages[path] == "" {
			t.Fatalf("the manual has no page %s", path)
		}
	}
	runPages(t, pages)
}

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func manual(t *testing.T) map[string]string {
	t.Helper()
	paths, _ := filepath.Glob("../../docs/*.md")
	pages := map[string]string{}
	for _, path := range append(paths, "../../README.md") {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pages[path] = string(text)
	}
	return pages
}

var (
	shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```")
	// shownFile is a block that opens with the name of the file to save it as.
	shownFile    = regexp.MustCompile("(?s)```text\n(# ([a-z]+\\.fpu)\n.*?)```")
	shownCommand = regexp.MustCompile(`(?m)^fpusim .*?(?:\s+# exits with (\d).*)?$`)
	link         = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
)

// TestTheManualsCommandsWork runs the fpusim commands of each page's sh blocks in an empty folder.
func TestTheManualsCommandsWork(t *testing.T) {
	t.Parallel()
	scripts := t.TempDir()
	for path, page := range manual(t) {
		var script strings.Builder
		for _, block := range shellBlock.FindAllStringSubmatch(page, -1) {
			for _, command := range shownCommand.FindAllStringSubmatch(block[1], -1) {
				script.WriteString("status " + max(command[1], "0") + " " + command[0] + "\n")
			}
		}
		for _, file := range shownFile.FindAllStringSubmatch(page, -1) {
			script.WriteString("-- " + file[2] + " --\n" + file[1])
		}
		name := strings.TrimSuffix(filepath.Base(path), ".md") + ".txtar"
		if err := os.WriteFile(filepath.Join(scripts, name), []byte(script.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	testscript.Run(t, testscript.Params{Dir: scripts, Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status}})
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	t.Parallel()
	pages := manual(t)
	for path, page := range pages {
		for _, found := range link.FindAllStringSubmatch(page, -1) {
			target := path
			if found[1] != "" {
				target = filepath.Join(filepath.Dir(path), found[1])
			}
			heading := regexp.MustCompile(`(?im)^#+ \W*` + strings.ReplaceAll(regexp.QuoteMeta(found[2]), "-", `\W+`) + `\W*$`)
			if _, err := os.Stat(target); err != nil || found[2] != "" && !heading.MatchString(pages[filepath.ToSlash(target)]) {
				t.Errorf("%s links to %s#%s, which is not there", path, found[1], found[2])
			}
		}
	}
}

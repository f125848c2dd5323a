package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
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
		pages[filepath.ToSlash(path)] = string(text)
	}
	return pages
}

var (
	fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```")
	// shownFile is a block that opens with the name of the file to save it as.
	shownFile    = regexp.MustCompile(`\A# ([a-z]+\.fpu)\n`)
	shownCommand = regexp.MustCompile(`(?m)^fpusim .*$`)
	shownStatus  = regexp.MustCompile(`# exits with (\d)`)
	prompt       = regexp.MustCompile(`(?m)^\$ `)
	timing       = regexp.MustCompile(`~\d[\d,]*(\\\.\d+)?`) // in quoted text
	link         = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
)

// excerpts gives the command and the vectors behind output that a page quotes without them.
var excerpts = []struct{ opening, command, file, lines string }{
	{"mismatch at f16_add.rup.tv", "--unit f16:ops=add+sub --round rtz", "f16_add.rup.tv", "0000 0000 0000 00\n3C00 0001 3C01 01\n"},
	{"note: f16_add.txt", "--unit f16:ops=add", "f16_add.txt",
		strings.Repeat("0000 0000 0000 00\n", 145) + strings.Repeat("3C00 8001 3BFF 01\n", 86) + "BC00 0001 BBFF 01\n"},
}

// pageScript is a page of the manual as a testscript.
type pageScript struct {
	commands, files strings.Builder
	outputs         int
}

func (s *pageScript) addFile(name, text string) { fmt.Fprintf(&s.files, "-- %s --\n%s", name, text) }

func (s *pageScript) addCommand(command, output string) {
	status := "0"
	if stated := shownStatus.FindStringSubmatch(command); stated != nil {
		status = stated[1]
	}
	if strings.HasPrefix(command, "fpusim prove ") && (!hasTool("berkeley-abc") || !hasTool("cadical")) {
		return
	}
	if strings.Contains(command, ownDesign) {
		if !hasTool("yosys") {
			return
		}
		for _, name := range []string{"fadd.v", "fadd.toml", "mac.v", "mac.toml"} {
			text, _ := os.ReadFile("../../" + ownDesign + name) // if it is not there, the command says so
			s.addFile(ownDesign+name, string(text))
		}
	}
	s.outputs++
	name := fmt.Sprintf("shown-%d.txt", s.outputs)
	s.addFile(name, output)
	fmt.Fprintln(&s.commands, "prints", name, status, command)
}

const ownDesign = "examples/own-design/"

// hasTool holds under CI even without the tool, so that its command fails there and is not left out.
func hasTool(name string) bool {
	_, err := exec.LookPath(name)
	return err == nil || os.Getenv("CI") != ""
}

func (s *pageScript) addBlock(language, text string) {
	switch file := shownFile.FindStringSubmatch(text); {
	case file != nil:
		s.addFile(file[1], text)
	case strings.HasPrefix(text, "$ "):
		for _, step := range prompt.Split(text, -1)[1:] {
			command, output, _ := strings.Cut(step, "\n")
			if name, isFile := strings.CutPrefix(command, "cat "); isFile {
				s.addFile(name, output)
			} else if shownCommand.MatchString(command) {
				s.addCommand(command, output)
			}
		}
	case language == "sh":
		for _, command := range shownCommand.FindAllString(text, -1) {
			s.addCommand(command, "...\n")
		}
	}
	for _, e := range excerpts {
		if strings.HasPrefix(text, e.opening) {
			s.addFile(e.file, e.lines)
			s.addCommand("fpusim verify "+e.command+" "+e.file+" # exits with 1", "...\n"+text+"...\n")
		}
	}
}

// TestTheManualsCommandsWork runs each page's fpusim commands in an empty folder: those of its sh
// blocks, and those of blocks that open with "$ ", which must print the lines shown below them.
// There "$ cat FILE" shows a file to make. A command ends in "# exits with N" if that is not 0.
func TestTheManualsCommandsWork(t *testing.T) {
	t.Parallel()
	pages := manual(t)
	for _, path := range slowPages {
		delete(pages, path)
	}
	runPages(t, pages)
}

// slowPages build units so large that they are left to TestConformanceTheSlowPagesCommandsWork.
var slowPages = []string{"../../docs/decimal.md", "../../docs/dot-products.md"}

func runPages(t *testing.T, pages map[string]string) {
	t.Helper()
	scripts := t.TempDir()
	for path, page := range pages {
		var script pageScript
		for _, block := range fencedBlock.FindAllStringSubmatch(page, -1) {
			script.addBlock(block[1], block[2])
		}
		name := strings.TrimSuffix(filepath.Base(path), ".md") + ".txtar"
		if err := os.WriteFile(filepath.Join(scripts, name), []byte(script.commands.String()+script.files.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	testscript.Run(t, testscript.Params{Dir: scripts, Cmds: map[string]func(*testscript.TestScript, bool, []string){"prints": prints}})
}

// prints runs `prints FILE STATUS COMMAND...`. It reads both streams as one, as a terminal shows them.
func prints(ts *testscript.TestScript, _ bool, args []string) {
	shown, status := ts.ReadFile(args[0]), args[1]
	command := exec.Command(args[2], args[3:]...)
	command.Dir = ts.MkAbs(".")
	printed, err := command.CombinedOutput()
	if got := strconv.Itoa(command.ProcessState.ExitCode()); got != status {
		ts.Fatalf("exit status %s (%v), want %s:\n%s", got, err, status, printed)
	}
	if !isShownAs(string(printed), shown) {
		ts.Fatalf("the manual shows:\n%s\nbut the command prints:\n%s", shown, printed)
	}
}

// isShownAs compares output with the manual's, in which a line of "..." stands
// for any lines, and a figure after "~" is a timing, and stands for any figure.
func isShownAs(printed, shown string) bool {
	var pattern strings.Builder
	for line := range strings.Lines(shown) {
		if strings.TrimSpace(line) == "..." {
			pattern.WriteString(`(?s:.*\n)?`)
		} else {
			quoted := regexp.QuoteMeta(strings.TrimRight(line, " \n"))
			pattern.WriteString(timing.ReplaceAllLiteralString(quoted, `\d[\d,.]*`) + ` *\n`)
		}
	}
	return shown == "...\n" || regexp.MustCompile(`\A`+pattern.String()+`\z`).MatchString(printed)
}

func TestShownOutputDiffersOnlyWhereItSaysSo(t *testing.T) {
	t.Parallel()
	const printed = "lanes 512\nthreads 1\nrate 38.3 million\n"
	for shown, want := range map[string]bool{
		printed:                                 true,
		"lanes 512\n...\n":                      true,
		"...\nrate ~1,040.5 million\n":          true,
		"...\nrate ~38.3 billion\n":             false,
		"...\nrate 40 million\n":                false,
		"lanes 512\nthreads 1\n":                false,
		"lanes 512\nrate 38.3 million\n":        false,
		"...\nthreads 1\n...\nlanes 512\n...\n": false,
		"...\nlanes 51\n...\n":                  false,
	} {
		if isShownAs(printed, shown) != want {
			t.Errorf("%q: want %v", shown, want)
		}
	}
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

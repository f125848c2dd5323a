package synthesis

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// workshop is a temporary folder. Tools work in it under fixed names, so no path of the user's enters a script.
type workshop string

func newWorkshop(files map[string][]byte) (workshop, error) {
	folder, err := os.MkdirTemp("", "fpusim-yosys-")
	if err != nil {
		return "", err
	}
	w := workshop(folder)
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o600); err != nil {
			w.remove()
			return "", err
		}
	}
	return w, nil
}

func (w workshop) remove() { _ = os.RemoveAll(string(w)) }

func (w workshop) read(name string) ([]byte, error) {
	return os.ReadFile(filepath.Join(string(w), name))
}

// installed names the tools that are missing, if any are. Each is named as its Debian package is.
func installed(tools ...string) error {
	missing := slices.DeleteFunc(slices.Clone(tools), func(tool string) bool {
		_, err := exec.LookPath(tool)
		return err == nil
	})
	switch len(missing) {
	case 0:
		return nil
	case 1:
		return fmt.Errorf("%s is not on the PATH; install it (Debian: apt install %[1]s)", missing[0])
	}
	return fmt.Errorf("%s are not on the PATH; install them (Debian: apt install %s)", strings.Join(missing, " and "), strings.Join(missing, " "))
}

// run returns all that a tool printed, even if it failed.
func (w workshop) run(ctx context.Context, tool string, args ...string) (log []byte, err error) {
	if err := installed(tool); err != nil {
		return nil, err
	}
	command := exec.CommandContext(ctx, tool, args...)
	command.Dir, command.Env, command.WaitDelay = string(w), append(os.Environ(), "TMPDIR="+string(w)), time.Second
	endTogether(command)
	log, err = command.CombinedOutput()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		lines := strings.Split(strings.TrimSpace(string(log)), "\n")
		if i := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "ERROR") }); i >= 0 {
			lines = lines[:i+1]
		}
		return log, fmt.Errorf("%s failed (%w): %s", tool, err, lines[len(lines)-1])
	}
	return log, nil
}

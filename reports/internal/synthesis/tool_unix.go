//go:build unix

package synthesis

import (
	"os/exec"
	"syscall"
)

// endTogether makes a cancel end what the command started too, as Yosys does ABC.
func endTogether(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
}

//go:build !linux

package solver

import "os/exec"

// runConfined has no way here to bound another program's memory.
func runConfined(cmd *exec.Cmd) error { return cmd.Run() }

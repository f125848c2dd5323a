//go:build !unix

package synthesis

import "os/exec"

func endTogether(*exec.Cmd) {}

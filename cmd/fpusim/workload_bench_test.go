//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

// BenchmarkWorkloads runs commands as users do, and fails past their limits.
func BenchmarkWorkloads(b *testing.B) {
	folder := b.TempDir()
	program := filepath.Join(folder, "fpusim")
	if log, err := exec.CommandContext(b.Context(), "go", "build", "-o", program, ".").CombinedOutput(); err != nil {
		b.Fatalf("go build: %v\n%s", err, log)
	}
	example, _ := filepath.Abs("../../examples/workloads/h100.sh") // if it is not there, the run says so
	for _, c := range []struct {
		name               string
		command            []string
		prints             string
		seconds, megabytes float64
	}{
		{"matrix-product", []string{program, "compare", "e4m3fn:h100", "--operands", "normal:256x256x256", "--json"}, `"compared": 65536`, 10, 300},
		{"bundled-exploration", []string{example}, " 0 mismatches", 60, 300},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				process := exec.CommandContext(b.Context(), c.command[0], c.command[1:]...)
				// Memory grows with the designs that are built at once.
				process.Dir, process.Env = folder, append(os.Environ(), "GOMAXPROCS=2", "PATH="+folder+":"+os.Getenv("PATH"))
				output, err := process.CombinedOutput()
				if err != nil || !strings.Contains(string(output), c.prints) {
					b.Fatalf("%v\n%s", err, output)
				}
				seconds, megabytes := (process.ProcessState.UserTime() + process.ProcessState.SystemTime()).Seconds(), peakMegabytes(process.ProcessState)
				b.ReportMetric(seconds, "CPU-s")
				b.ReportMetric(megabytes, "MB")
				if seconds > c.seconds || megabytes > c.megabytes {
					b.Errorf("it took %.1f CPU-seconds and %.0f MB; the limits are %g and %g", seconds, megabytes, c.seconds, c.megabytes)
				}
			}
		})
	}
}

// peakMegabytes may be too high but never too low: Linux charges a child with its parent's peak, if that is greater.
func peakMegabytes(state *os.ProcessState) float64 {
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "darwin" {
		return peak / (1 << 20)
	}
	return peak / (1 << 10)
}

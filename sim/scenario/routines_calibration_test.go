//go:build calibration

package scenario_test

import (
	"fmt"
	"testing"
)

// TestRoutineTables holds the routines to their bounds on each kind of unit.
// With -v it prints the tables of docs/routines.md.
func TestRoutineTables(t *testing.T) {
	errors, cycles := "", ""
	for _, u := range []struct {
		unit, mode string
		points     int
	}{
		{"binary16", "rne", 100},
		{"binary32", "rne", 100},
		{"binary32", "rtz", 50},
		{"binary64", "rne", 20},
		{"decimal64", "rne", 20},
		{"wehner48", "rne", 50},
		{"jones64", "rne", 50},
		{"wehner-m224e16", "rne", 3},
	} {
		row := fmt.Sprintf("\n| `%s` %s | %d |", u.unit, u.mode, u.points)
		errors, cycles = errors+row, cycles+row
		for _, r := range routines {
			worst, mean := r.measure(t, u.unit+":"+basicOps, u.mode, u.points)
			errors += fmt.Sprintf(" %.1f |", worst)
			cycles += fmt.Sprintf(" %.0f |", mean)
		}
	}
	t.Log("worst error in epsilons:", errors, "\nmean cycles:", cycles)
}

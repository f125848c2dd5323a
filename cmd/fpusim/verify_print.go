package main

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/fpusim/fpusim/verify"
)

// printVerdict prints a report, and fails the check if it holds a mismatch.
func printVerdict(out io.Writer, unit string, report verify.Report, asJSON bool) (err error) {
	if asJSON {
		err = printJSON(out, struct {
			Unit string `json:"unit"`
			verify.Report
		}{unit, report})
	} else {
		w := bufio.NewWriter(out)
		printMismatches(w, report)
		fmt.Fprintf(w, "%s: %s, %s, %d skipped\n", unit, counted(report.Cases, "case", "cases"),
			counted(report.Mismatches, "mismatch", "mismatches"), report.Skipped)
		for _, skip := range report.Skips {
			fmt.Fprintf(w, "  %d skipped: %s\n", skip.Cases, skip.Reason)
		}
		err = w.Flush()
	}
	if err == nil && report.Mismatches > 0 {
		err = fmt.Errorf("%w: %s", errCheckFailed, counted(report.Mismatches, "mismatch", "mismatches"))
	}
	return err
}

func counted(n uint64, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}

func printMismatches(w io.Writer, report verify.Report) {
	for _, m := range report.Examples {
		place := ""
		if m.Source != "" {
			place = " at " + m.Source
		}
		fmt.Fprintf(w, "mismatch%s: %s %s, %s\n", place, m.Op, strings.Join(m.Operands, " "), m.Round)
		fmt.Fprintf(w, "  expected  %v\n  got       %v\n  replay    %s\n\n", m.Expected, m.Got, m.Replay)
	}
	if more := report.Mismatches - uint64(len(report.Examples)); more > 0 {
		fmt.Fprintf(w, "and %d more\n\n", more)
	}
}

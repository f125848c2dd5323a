package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/cmd/fpusim/internal/outfile"
	"github.com/fpusim/fpusim/verify"
)

// verdictFlags say how a report is given.
type verdictFlags struct {
	json  *bool
	junit string
}

func addVerdictFlags(cmd *cobra.Command) *verdictFlags {
	f := &verdictFlags{}
	cmd.Flags().StringVar(&f.junit, "junit", "", "also write the verdict to a `FILE` of JUnit XML, for a CI server")
	f.json = jsonFlag(cmd)
	return f
}

// give prints a report, and fails the check if it holds a mismatch. It overwrites none of the inputs.
func (f *verdictFlags) give(cmd *cobra.Command, unit string, report verify.Report, inputs []string) (err error) {
	if f.junit != "" {
		// The report is printed even so, since it may have taken long.
		err = outfile.Write(f.junit, func(w io.Writer) error { return writeJUnit(w, unit, report) }, inputs...)
	}
	if err := errors.Join(err, printVerdict(cmd.OutOrStdout(), unit, report, *f.json)); err != nil || report.Mismatches == 0 {
		return err
	}
	return fmt.Errorf("%w: %s", errCheckFailed, counted(report.Mismatches, "mismatch", "mismatches"))
}

func printVerdict(out io.Writer, unit string, report verify.Report, asJSON bool) error {
	if asJSON {
		return printJSON(out, struct {
			Unit string `json:"unit"`
			verify.Report
		}{unit, report})
	}
	w := bufio.NewWriter(out)
	printMismatches(w, report)
	printSummary(w, unit, report)
	printCoverage(w, report.Coverage)
	printFaults(w, report.Faults)
	return w.Flush()
}

func printSummary(w io.Writer, unit string, report verify.Report) {
	fmt.Fprintf(w, "%s: %s, %s, %d skipped\n", unit, counted(report.Cases, "case", "cases"),
		counted(report.Mismatches, "mismatch", "mismatches"), report.Skipped)
	for _, kind := range report.Kinds {
		fmt.Fprintf(w, "  %d %s: %s\n", kind.Cases, kind.Kind, kind.Meaning)
	}
	for _, allowed := range report.Allowed {
		fmt.Fprintf(w, "  %d allowed: %s\n", allowed.Cases, allowed.Reason)
	}
	for _, skip := range report.Skips {
		fmt.Fprintf(w, "  %d skipped: %s\n", skip.Cases, skip.Reason)
	}
	if report.MaxUlps > 0 {
		fmt.Fprintf(w, "  largest error: %.10g ulp, from the right result\n", report.MaxUlps)
	}
	printNotes(w, report.Notes)
}

func counted(n uint64, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}

// printMismatches lists the first lines of files that mismatch, and then an example of each kind that says more.
func printMismatches(w io.Writer, report verify.Report) {
	listed := report.Mismatches > 0 && (report.Examples[0].Source != "" || len(report.Kinds) == 0)
	if listed {
		for _, m := range report.Examples {
			fmt.Fprintf(w, "mismatch%s: %s %s, %s\n", placeOf(m), m.Op, cmp.Or(m.Terms, strings.Join(m.Operands, " ")), modeOf(m))
			printAnswers(w, m)
			fmt.Fprintln(w)
		}
		if more := report.Mismatches - uint64(len(report.Examples)); more > 0 {
			fmt.Fprintf(w, "and %d more\n\n", more)
		}
	}
	for _, kind := range report.Kinds {
		if !listed || kind.Example.Source == "" || len(kind.Choices) > 0 {
			printKind(w, kind)
			fmt.Fprintln(w)
		}
	}
}

func modeOf(m verify.Mismatch) string {
	if m.Random == "" {
		return m.Round
	}
	return m.Round + " with random bits " + m.Random
}

func placeOf(m verify.Mismatch) string {
	if m.Source == "" {
		return ""
	}
	return " at " + m.Source
}

func printAnswers(w io.Writer, m verify.Mismatch) {
	fmt.Fprintf(w, "  expected  %v\n  got       %v\n", m.Expected, m.Got)
	if len(m.Needs) > 0 {
		fmt.Fprintf(w, "  only with %s\n", strings.Join(m.Needs, ", and "))
	}
	fmt.Fprintf(w, "  replay    %s\n", m.Replay)
}

func exampleText(m verify.Mismatch) string {
	operands := fmt.Sprintf("%s (%s)", strings.Join(m.Operands, " "), strings.Join(m.Values, ", "))
	return fmt.Sprintf("%s %s, %s%s", m.Op, cmp.Or(m.Terms, operands), modeOf(m), placeOf(m))
}

func printKind(w io.Writer, kind verify.Kind) {
	m := kind.Example
	fmt.Fprintf(w, "%s: %s\n", kind.Kind, counted(kind.Cases, "mismatch", "mismatches"))
	fmt.Fprintf(w, "  example   %s\n", exampleText(m))
	printAnswers(w, m)
	if len(kind.Choices) > 0 {
		choice := kind.Choices[0]
		fmt.Fprintf(w, "  All of these are explained if %s. If that is meant, say so in the description:\n      %s\n",
			choice.Name, strings.Join(choice.Lines, "\n      "))
	}
}

// printNotes gives a note once, however many files have it.
func printNotes(w io.Writer, notes []string) {
	var texts []string
	files := map[string][]string{}
	for _, note := range notes {
		file, text, _ := strings.Cut(note, ": ")
		if files[text] = append(files[text], file); len(files[text]) == 1 {
			texts = append(texts, text)
		}
	}
	for _, text := range texts {
		const maxListed = 3
		names := files[text]
		which := strings.Join(names[:min(len(names), maxListed)], ", ")
		if len(names) > maxListed {
			which += fmt.Sprintf(" and %d more", len(names)-maxListed)
		}
		fmt.Fprintf(w, "note: %s: %s\n", which, text)
	}
}

func printCoverage(w io.Writer, c *verify.Coverage) {
	if c == nil {
		return
	}
	if c.Transitions == 0 {
		fmt.Fprintln(w, "\nFSM transitions: no state machine is known in this unit")
	} else {
		fmt.Fprintf(w, "\nFSM transitions: %d of %d taken\n", c.Transitions-len(c.NeverTaken), c.Transitions)
	}
	for _, t := range c.NeverTaken {
		fmt.Fprintf(w, "  never taken: %s: %s -> %s\n", t.FSM, t.From, t.To)
	}
	fmt.Fprintf(w, "nets: %s toggled\n", shareOf(c.Nets-len(c.NeverToggled), c.Nets))
	printNets(w, "never toggled", c.NeverToggled)
}

func printFaults(w io.Writer, f *verify.Faults) {
	if f != nil {
		fmt.Fprintf(w, "\nstuck-at faults: %s caught\n", shareOf(f.Caught, f.Injected))
		printNets(w, "missed", f.Missed)
	}
}

// shareOf rounds down, so that 100% means all.
func shareOf(part, whole int) string {
	if whole == 0 {
		return "0 of 0"
	}
	return fmt.Sprintf("%d of %d (%.2f%%)", part, whole, float64(10000*part/whole)/100)
}

// printNets lists the first nets, and sums up the rest by module.
func printNets(w io.Writer, label string, nets []verify.Net) {
	const maxListed = 40
	rest := map[string]int{}
	for i, net := range nets {
		if i < maxListed {
			fmt.Fprintf(w, "  %s: %d=%d, %s in %s\n", label, net.Index, net.Value, net.Name, net.Module)
		} else {
			rest[net.Module]++
		}
	}
	if len(rest) > 0 {
		fmt.Fprintf(w, "  and %d more, which --json lists:\n", len(nets)-maxListed)
	}
	for _, module := range slices.Sorted(maps.Keys(rest)) {
		fmt.Fprintf(w, "  %7d in %s\n", rest[module], module)
	}
}

package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/scenario"
)

func exampleEntries(examples func() []scenario.Example) func([]format.Op) []listEntry {
	return func([]format.Op) (entries []listEntry) {
		for _, example := range examples() {
			entries = append(entries, listEntry{Name: example.Name, Summary: example.Summary, cells: []string{example.Name, example.Summary}})
		}
		return entries
	}
}

func exampleList(examples []scenario.Example) string {
	width := 0
	for _, example := range examples {
		width = max(width, len(example.Name))
	}
	var list strings.Builder
	for _, example := range examples {
		fmt.Fprintf(&list, "  %-*s  %s\n", width, example.Name, example.Summary)
	}
	return list.String()
}

func showExample(w io.Writer, name string) error {
	examples := slices.Concat(scenario.Bundled(), hawkPrograms(), scenario.Libraries())
	for _, example := range examples {
		if strings.EqualFold(example.Name, strings.TrimSuffix(name, ".fpu")) {
			_, err := io.WriteString(w, example.Text)
			return err
		}
	}
	return fmt.Errorf("nothing bundled is named %q; choose from\n%s", name, strings.TrimRight(exampleList(examples), "\n"))
}

// completeScenarios offers the bundled names; where none fits, the shell offers files.
func completeScenarios(_ *cobra.Command, _ []string, prefix string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return completeExamples(scenario.Bundled(), prefix)
}

func completePrograms(_ *cobra.Command, _ []string, prefix string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return completeExamples(slices.Concat(scenario.Bundled(), hawkPrograms()), prefix)
}

func completeExamples(examples []scenario.Example, prefix string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var names []cobra.Completion
	for _, example := range examples {
		if strings.HasPrefix(example.Name, prefix) {
			names = append(names, cobra.CompletionWithDesc(example.Name, example.Summary))
		}
	}
	return names, cobra.ShellCompDirectiveDefault
}

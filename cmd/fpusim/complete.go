package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
)

// bashMend replaces a function of Cobra's script, which repeats part of a word that has both a colon and an equals sign.
const bashMend = `
__fpusim_handle_special_char()
{
    local breaks=${COMP_WORDBREAKS//[^:=]/}
    COMPREPLY=("${COMPREPLY[@]//\\,/,}")
    if [[ $2 == : && -n $breaks ]]; then
        local typed=${1%"${1##*[$breaks]}"}
        COMPREPLY=("${COMPREPLY[@]#"$typed"}")
    fi
}
`

func mendBashScript(shell *cobra.Command, _ []string) {
	if shell.Name() == "bash" {
		fmt.Fprint(shell.OutOrStdout(), bashMend)
	}
}

// offerChoices completes a flag's value, or the last of a list of them.
func offerChoices(cmd *cobra.Command, flag string, choices []string) {
	offer(cmd, flag, func(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		return endings(typed, "+,", choices), cobra.ShellCompDirectiveNoFileComp
	})
}

func offer(cmd *cobra.Command, flag string, complete cobra.CompletionFunc) {
	_ = cmd.RegisterFlagCompletionFunc(flag, complete) // fails only for an unknown flag
}

// endings returns the ways to finish what was typed with one of the choices, which may follow any of the separators.
func endings(typed, separators string, choices []string) (finished []string) {
	start := strings.LastIndexAny(typed, separators) + 1
	for _, choice := range choices {
		if strings.HasPrefix(choice, typed[start:]) {
			finished = append(finished, typed[:start]+choice)
		}
	}
	return finished
}

// completeUnits completes the last part of FORMAT[:ITEM,...]. It adds no space, since more may follow.
func completeUnits(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	key, _, hasValue := strings.Cut(typed[strings.LastIndexAny(typed, ":,")+1:], "=")
	var choices []string
	switch {
	case !strings.Contains(typed, ":"):
		for _, listed := range format.Listings() {
			if choices = append(choices, listed.Format.Name()); typed != "" {
				choices = append(choices, listed.Aliases...)
			}
		}
	case key == "ops" && hasValue:
		choices = append(namesOf(format.Ops()), "default")
	case key == "rounding" && hasValue:
		choices = namesOf(format.AllRoundings())
	case hasValue:
		for _, option := range control.Options() {
			if option.Key == key {
				choices = option.Values
			}
		}
	default:
		choices = namesOf(slices.Concat(control.Presets(), control.GPUs()))
		for _, option := range control.Options() {
			choices = append(choices, option.Key+"=")
		}
	}
	buildable := slices.DeleteFunc(endings(typed, ":,=+", choices), func(name string) bool {
		_, err := control.Parse(name)
		return err != nil && !strings.HasSuffix(name, "=")
	})
	if typed != "" && !strings.Contains(typed, ":") {
		buildable = append(buildable, unitFiles(typed)...)
	}
	return buildable, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

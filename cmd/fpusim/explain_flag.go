package main

import (
	"errors"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/cmd/fpusim/internal/explain"
	"github.com/fpusim/fpusim/control/device"
)

// explanation is the value of --explain.
type explanation string

const (
	unexplained explanation = ""
	inWords     explanation = "words"
	inAllWords  explanation = "all"
	inTable     explanation = "table"
)

var explanations = []explanation{inWords, inAllWords, inTable}

func addExplainFlag(cmd *cobra.Command, e *explanation) {
	cmd.Flags().Var(e, "explain", "tell each cycle in words; `HOW` is all to unfold the loops, or table for the states and the registers")
	cmd.Flags().Lookup("explain").NoOptDefVal = string(inWords)
	offerChoices(cmd, "explain", []string{string(inWords), string(inAllWords), string(inTable)})
}

func (e *explanation) String() string { return string(*e) }

func (*explanation) Type() string { return "string" }

func (e *explanation) Set(text string) error {
	switch isOn, err := strconv.ParseBool(text); {
	case slices.Contains(explanations, explanation(text)):
		*e = explanation(text)
	case err != nil:
		return errors.New("choose from words, all, table")
	case isOn:
		*e = inWords
	default:
		*e = unexplained
	}
	return nil
}

// on returns the explanation that a device gets. That is the table if it has
// no words, or if signals are chosen and there is no waveform to show them.
func (e explanation) on(d *device.Device, waves *waveFlags) explanation {
	choosesSignals := len(waves.options.Scopes) > 0 || waves.options.Depth > 0 || waves.options.Gates
	if e != unexplained && (!explain.HasWords(d) || choosesSignals && waves.vcd == "" && !waves.open && !waves.wave) {
		return inTable
	}
	return e
}

func (e explanation) isWords() bool { return e == inWords || e == inAllWords }

func (e explanation) layout(waves *waveFlags) (layout explain.Layout, err error) {
	layout = explain.Layout{Width: terminalWidth(), Unfolded: e == inAllWords}
	layout.FirstCycle, layout.Cycles, err = parseWindow(waves.window)
	return layout, err
}

package explain

import (
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/waveforms"
)

// mostDescribed is the most operands that are each described in full.
const mostDescribed = 3

// legends are by radix.
var legends = map[int]string{
	2:  "In a significand such as 1.111|010, the three bits after the bar are guard, round and sticky.",
	10: "In a coefficient such as 1234|501, the three digits after the bar are guard, round and sticky.",
}

var barredSignificand = regexp.MustCompile(`\d\|\d{3}`)

// Layout chooses how much is written, and how wide.
type Layout struct {
	Width int
	// Unfolded shows every cycle of a loop.
	Unfolded bool
	// FirstCycle and Cycles are the window. Zero Cycles stands for all the rest.
	FirstCycle, Cycles int
}

func (l Layout) shows(cycle int) bool { return cycle >= l.FirstCycle && !l.isPast(cycle) }

func (l Layout) isPast(cycle int) bool { return l.Cycles > 0 && cycle-l.FirstCycle >= l.Cycles }

func (l Layout) fold(steps []waveforms.Step) []waveforms.Step {
	if l.Unfolded {
		return steps
	}
	return waveforms.Fold(steps)
}

// Rounding is how a result was rounded, for JSON. The four bits are 0 where nothing was rounded.
type Rounding struct {
	Guard     int    `json:"guard"`
	Round     int    `json:"round"`
	Sticky    int    `json:"sticky"`
	Increment int    `json:"increment"`
	Says      string `json:"says"`
	// ExactAnswer is null where there is no finite one, and ErrorUlps also where the result or the error is out of range.
	ExactAnswer *string  `json:"exact_answer"`
	ErrorUlps   *float64 `json:"error_ulps"`
}

// Rounding returns the rounding of an operation that is done.
func (o *Operation) Rounding() *Rounding {
	bit := func(label string) int {
		if strings.Trim(o.facts[label], "0") == "" {
			return 0
		}
		return 1
	}
	r := &Rounding{Guard: bit("guard"), Round: bit("round"), Sticky: bit("sticky"), Increment: bit("increment"), Says: strings.Join(o.rounding, "\n")}
	a := o.accuracy()
	if a.exact != "" {
		r.ExactAnswer = &a.exact
	}
	if a.ulps != nil && !math.IsInf(a.ulps.float(), 0) {
		r.ErrorUlps = new(a.ulps.float())
	}
	return r
}

func (o *Operation) accuracy() accuracy {
	if !o.Done || o.Result == nil || o.device.NeedsProgram != nil {
		return accuracy{}
	}
	return accuracyOf(o.Signature, &o.Case, o.Outcome)
}

// Write prints a worked example: the operands, the cycles, and the rounding. A blank line follows each part.
func (o *Operation) Write(w io.Writer, layout Layout) error {
	steps := slices.DeleteFunc(slices.Clone(o.Steps), func(step waveforms.Step) bool { return !layout.shows(step.Cycle) })
	steps, ending := layout.fold(steps), o.ending()
	text := layout.paragraph(o.operands()...)
	if needsLegend(slices.Concat(steps, ending)) {
		text += layout.paragraph(o.legend())
	}
	switch {
	case len(steps) == 0:
	case steps[0].Phase == "":
		text += "cycle\n"
	default:
		text += "cycle  state\n"
	}
	_, err := io.WriteString(w, text+layout.paragraph(steps...)+layout.paragraph(ending...))
	return err
}

// paragraph sets out steps, if there are any, and a blank line.
func (l Layout) paragraph(steps ...waveforms.Step) string {
	if len(steps) == 0 {
		return ""
	}
	var text strings.Builder
	_ = waveforms.WriteWords(&text, steps, l.Width) // into memory
	return text.String() + "\n"
}

func note(label, text string) waveforms.Step {
	return waveforms.Step{Cycle: -1, Phase: label, Says: text}
}

func (o *Operation) legend() waveforms.Step { return note("", legends[gridOf(o.device.Format).radix]) }

func needsLegend(steps []waveforms.Step) bool {
	return slices.ContainsFunc(steps, func(step waveforms.Step) bool { return barredSignificand.MatchString(step.Says) })
}

func (o *Operation) operands() (notes []waveforms.Step) {
	tell := describe
	if len(o.Operands) > mostDescribed {
		tell = summarize
	}
	for i, f := range o.Operands {
		notes = append(notes, note(o.device.OperandName(i), tell(f, o.Case.Operand(i))))
	}
	return notes
}

func (o *Operation) ending() (notes []waveforms.Step) {
	if len(o.rounding) > 0 {
		notes = append(notes, note("rounding", strings.Join(o.rounding, "\n")))
	}
	if says := o.accuracy().says; says != "" {
		notes = append(notes, note("error", says))
	}
	return notes
}

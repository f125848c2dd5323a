package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/waveforms"
)

const forReply = "reply"

// waitsFor has the reasons for a stall, and deeds what an instruction does that is no operation.
var (
	waitsFor = map[string]string{
		forReply:     "for the host, which needs an answer from the unit before it goes on",
		"dependency": "for a result that is still in the unit",
		"busy":       "for the unit to be free",
	}
	deeds = map[string]string{
		"move":      "A value is written to a register.",
		"read":      "The host reads a register.",
		"status":    "The host reads the flags and the counts of cycles.",
		"processor": "The processor does it alone.",
	}
)

// Instruction is one that a program has started.
type Instruction struct {
	sim.Issue
	cycle     int // in which it started
	waits     []wait
	beside    []int      // the lines whose operations were still in the unit
	operation *Operation // nil if it has none
	isChosen  bool
}

type wait struct {
	reason        string
	first, cycles int
}

func (i *Instruction) wait(reason string, first, cycles int) {
	if last := len(i.waits) - 1; last >= 0 && i.waits[last].reason == reason {
		i.waits[last].cycles += cycles
	} else {
		i.waits = append(i.waits, wait{reason, first, cycles})
	}
}

func (i *Instruction) isRunning() bool { return i.operation != nil && !i.operation.Done }

// hasNumbers is false for a coprocessor, whose ports carry bare words.
func (i *Instruction) hasNumbers() bool {
	return i.operation != nil && i.operation.Result != nil && i.operation.device.NeedsProgram == nil
}

func (i *Instruction) waitSteps() (steps []waveforms.Step) {
	for _, w := range i.waits {
		length, why := "a cycle", waitsFor[w.reason]
		if w.cycles > 1 {
			length = fmt.Sprint(w.cycles, " cycles")
		}
		if w.reason == "busy" && i.Name == "move" {
			why = "for the register file's write port"
		}
		steps = append(steps, waveforms.Step{Cycle: w.first, Phase: "stall", Says: fmt.Sprintf("It waits %s %s.", length, why)})
	}
	return steps
}

func (i *Instruction) overlap() string {
	var lines []string
	for _, line := range i.beside {
		lines = append(lines, strconv.Itoa(line))
	}
	switch len(lines) {
	case 0:
		return ""
	case 1:
		return "The unit is still at work on line " + lines[0] + "."
	}
	return "The unit is still at work on lines " + strings.Join(lines, ", ") + "."
}

func (i *Instruction) ownSteps() []waveforms.Step {
	if i.operation != nil {
		return i.operation.Steps
	}
	return []waveforms.Step{{Cycle: i.cycle, Phase: i.Name, Says: strings.TrimSpace(deeds[i.Name] + " " + i.overlap())}}
}

// steps has all that is told of the instruction.
func (i *Instruction) steps(layout Layout) []waveforms.Step {
	o := i.operation
	if o == nil {
		return append(i.waitSteps(), i.ownSteps()...)
	}
	var operands, outcome []string
	if i.hasNumbers() {
		for n, f := range o.Operands {
			operands = append(operands, o.device.OperandName(n)+" is "+inDecimal(f, o.Case.Operand(n)))
		}
		if o.Outcome.NoResult {
			outcome = append(outcome, "None")
		} else if o.Done {
			outcome = append(outcome, fmt.Sprintf("%s (%s)", inDecimal(o.Result, o.Outcome.Result), o.Outcome.Result.Hex(o.Result.Width())))
		}
	}
	flags := ""
	if o.Outcome.Flags != 0 {
		flags = fmt.Sprintf("Flags: %v.", o.Outcome.Flags)
	}
	return slices.Concat(i.waitSteps(), noteOf(i.Name, operands, i.overlap()), layout.fold(o.Steps), o.ending(), noteOf("result", outcome, flags))
}

// noteOf makes a sentence of a list, and adds a remark. With neither there is no note.
func noteOf(label string, list []string, remark string) []waveforms.Step {
	if len(list) > 0 {
		remark = strings.Join(list, ", ") + ". " + remark
	}
	if remark == "" {
		return nil
	}
	return []waveforms.Step{note(label, remark)}
}

// Writer sets out instructions as text, each under its statement.
type Writer struct {
	layout      Layout
	print       func(text string) error
	phaseWidth  int
	caption     string // of the last instruction
	hasLegend   bool
	isUnderway  bool
	isAfterText bool // the program's own
}

// NewWriter returns a writer that gives its text, without the last newline, to a function.
func NewWriter(d *device.Device, layout Layout, printText func(string) error) *Writer {
	w := &Writer{layout: layout, print: printText, phaseWidth: len("processor")}
	for _, fsm := range d.Netlist.FSMs {
		for _, state := range fsm.States {
			w.phaseWidth = max(w.phaseWidth, len(state.Name))
		}
	}
	return w
}

// Print writes a line of the program's own, set apart from the instructions.
func (w *Writer) Print(line string) error {
	if w.isUnderway && !w.isAfterText {
		line = "\n" + line
	}
	w.isUnderway, w.isAfterText, w.caption = true, true, ""
	return w.print(line)
}

// Tell writes an instruction.
func (w *Writer) Tell(i *Instruction) error {
	var text strings.Builder
	if w.isUnderway {
		text.WriteByte('\n')
	}
	steps := i.steps(w.layout)
	if !w.hasLegend && needsLegend(steps) {
		w.hasLegend = true
		text.WriteString(w.layout.paragraph(i.operation.legend()))
	}
	if i.Opens || i.Caption != w.caption {
		fmt.Fprintln(&text, i.heading())
	}
	// The columns stay where they are from one instruction to the next.
	steps[0].Phase = fmt.Sprintf("%-*s", w.phaseWidth, steps[0].Phase)
	w.isUnderway, w.isAfterText, w.caption = true, false, i.Caption
	return w.print(text.String() + strings.TrimRight(w.layout.paragraph(steps...), "\n"))
}

func (i *Instruction) heading() string {
	if strings.HasPrefix(i.Caption, strconv.Itoa(i.Line)+":") {
		return "line " + i.Caption
	}
	return fmt.Sprintf("line %d, in %s", i.Line, i.Caption)
}

// Object is an instruction, for JSON.
type Object struct {
	Line        int            `json:"line"`
	Caption     string         `json:"caption"`
	Instruction string         `json:"instruction"`
	Stalls      map[string]int `json:"stalls"`
	Operands    []string       `json:"operands,omitempty"`
	Result      string         `json:"result,omitempty"`
	Flags       []string       `json:"flags"`
	Steps       []stepObject   `json:"steps"`
	Rounding    *Rounding      `json:"rounding,omitempty"`
}

type stepObject struct {
	Cycle int    `json:"cycle"`
	Phase string `json:"phase"`
	Says  string `json:"says"`
}

// Object returns the instruction with every cycle.
func (i *Instruction) Object() Object {
	o := cmp.Or(i.operation, &Operation{})
	object := Object{Line: i.Line, Caption: i.Caption, Instruction: i.Name, Stalls: map[string]int{}, Flags: o.Outcome.Flags.Names()}
	for _, w := range i.waits {
		object.Stalls[w.reason] += w.cycles
	}
	for _, step := range i.ownSteps() {
		object.Steps = append(object.Steps, stepObject{step.Cycle, step.Phase, step.Says})
	}
	if i.hasNumbers() {
		object.Operands = o.Hex(o.Case)
	}
	if i.hasNumbers() && o.Done && !o.Outcome.NoResult {
		object.Result = o.Outcome.Result.Hex(o.Result.Width())
	}
	if o.Done {
		object.Rounding = o.Rounding()
	}
	return object
}

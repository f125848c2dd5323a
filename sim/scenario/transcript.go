package scenario

import (
	"fmt"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/scenario/internal/runner"
	"github.com/fpusim/fpusim/sim/scenario/internal/syntax"
)

const (
	maxFailures  = 100
	maxLineBytes = 1 << 20
	// maxKeptBytes bounds output that is not streamed, counting overhead for each line and value.
	maxKeptBytes, overhead = 256 << 20, 100
)

// transcript gathers what a run prints and checks.
type transcript struct {
	result   Result
	print    func(line string) error
	pending  strings.Builder // the line being written
	lastLine string
	lines    int64
	kept     int
	noted    map[*syntax.Literal]bool
	said     map[string]bool

	// showings tells apart the values of one item of a print, for pairing them with exact answers.
	showings map[*syntax.Node]int
	indices  map[showing]int // in result.Values
	// exactFor is the transcript of the run on the gates, in a run for its exact answers.
	exactFor *transcript
}

type showing struct {
	item  *syntax.Node
	count int
}

func (t *transcript) Write(text string) error {
	if t.pending.Len()+len(text) > maxLineBytes {
		return fmt.Errorf("the line being written is longer than %d bytes; print ends it", maxLineBytes)
	}
	t.pending.WriteString(text)
	return nil
}

func (t *transcript) EndLine() error {
	t.lastLine = t.pending.String()
	t.pending.Reset()
	return t.emit(t.lastLine)
}

func (t *transcript) LastLine() string { return t.lastLine }

func (t *transcript) Lines() int64 { return t.lines }

func (t *transcript) flush() error {
	if t.pending.Len() == 0 {
		return nil
	}
	return t.EndLine()
}

func (t *transcript) emit(line string) error {
	if t.lines++; t.print != nil {
		return t.print(line)
	}
	if t.kept += len(line) + overhead; t.kept > maxKeptBytes {
		return fmt.Errorf("the output is more than the %d MiB that can be kept; without --json, run prints any amount", maxKeptBytes>>20)
	}
	t.result.Output = append(t.result.Output, line)
	return nil
}

func (t *transcript) ReportTrap(flags format.Flags, op format.Op, caption string) error {
	return t.emit(fmt.Sprintf("trap: %v in %v, at %s", flags, op, caption))
}

// Show notes a value that print showed.
func (t *transcript) Show(it syntax.Item, got runner.Reading) {
	if t.print != nil && t.exactFor == nil {
		return
	}
	if t.showings == nil {
		t.showings, t.indices = map[*syntax.Node]int{}, map[showing]int{}
	}
	t.showings[it.Node]++
	key := showing{it.Node, t.showings[it.Node]}
	switch got.Format.(type) {
	case format.Integer, format.ClassMask:
		return
	}
	if t.exactFor == nil {
		t.kept += overhead
		t.indices[key] = len(t.result.Values)
		t.result.Values = append(t.result.Values, Printed{Line: it.At.Line, Expression: it.Source, Format: got.Format, Word: got.Word})
	} else if i, ok := t.exactFor.indices[key]; ok {
		t.exactFor.result.Values[i].Exact = got.Number
	}
}

// NoteLiteral warns of a literal of the user's that is not read as it looks, when it is first used.
func (t *transcript) NoteLiteral(l *syntax.Literal, f format.Format, mode format.Rounding) {
	if t.exactFor != nil || l.At.File.IsLibrary || t.noted[l] || len(t.result.Notes) >= maxFailures {
		return
	}
	if t.noted == nil {
		t.noted = map[*syntax.Literal]bool{}
	}
	t.noted[l] = true
	for _, note := range format.OperandNotes(f, l.Text, mode) {
		t.addNote(l.At, note)
	}
}

// Note says something of the unit, at the first line that it bears on.
func (t *transcript) Note(at syntax.Position, text string) {
	if t.said == nil {
		t.said = map[string]bool{}
	}
	if !t.said[text] {
		t.said[text] = true
		t.addNote(at, text)
	}
}

func (t *transcript) addNote(at syntax.Position, text string) {
	t.result.Notes = append(t.result.Notes, fmt.Sprintf("%s:%d: %s", at.File.Name, at.Line, text))
}

// Judge counts an expectation. The complaint is empty if it was met.
func (t *transcript) Judge(at syntax.Position, complaint string) {
	t.result.Expectations++
	if complaint == "" {
		return
	}
	if t.result.Failed++; t.result.Failed <= maxFailures {
		at.Column = 0
		t.result.Failures = append(t.result.Failures, at.Wrap(fmt.Errorf("%s", complaint)))
	}
}

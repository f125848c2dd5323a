package waveforms

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	// shortestFold is the fewest cycles in the midst of a loop that are worth folding.
	shortestFold = 5
	// narrowestWords is the least room for sentences beside their labels. With less they go below.
	narrowestWords = 40
)

// Fold shortens the loops of one operation. A step is inner if its phase occurs both before and after
// it. Of a run of five or more inner steps, the first and the last stay, with a note between them.
func Fold(steps []Step) (folded []Step) {
	first, last := map[string]int{}, map[string]int{}
	for i, step := range steps {
		if _, seen := first[step.Phase]; !seen {
			first[step.Phase] = i
		}
		last[step.Phase] = i
	}
	isInner := func(i int) bool { return i < len(steps) && first[steps[i].Phase] < i && i < last[steps[i].Phase] }
	for i := 0; i < len(steps); i++ {
		folded = append(folded, steps[i])
		end := i
		for isInner(end) && isInner(end+1) {
			end++
		}
		if end-i+1 >= shortestFold {
			note := fmt.Sprintf("Cycles %d to %d go on in the same way.", steps[i+1].Cycle, steps[end-1].Cycle)
			folded, i = append(folded, Step{Cycle: -1, Phase: "...", Says: note}), end-1
		}
	}
	return folded
}

// WriteWords prints what each step says beside its cycle and its phase, in lines
// no longer than width. A step with a negative cycle is a note, and has no number.
func WriteWords(w io.Writer, steps []Step, width int) error {
	cycleWidth, phaseWidth := 0, 0
	for _, step := range steps {
		cycleWidth, phaseWidth = max(cycleWidth, len(step.number())), max(phaseWidth, utf8.RuneCountInString(step.Phase))
	}
	out := bufio.NewWriter(w)
	for _, step := range steps {
		label := ""
		if cycleWidth > 0 {
			label = fmt.Sprintf("%*s%s", max(cycleWidth, len("cycle")), step.number(), columnGap)
		}
		if phaseWidth > 0 {
			label += fmt.Sprintf("%-*s%s", phaseWidth, step.Phase, columnGap)
		}
		indent := strings.Repeat(" ", utf8.RuneCountInString(label))
		if below := strings.Repeat(columnGap, 4); width-len(indent) < narrowestWords && len(indent) > len(below) {
			writeLine(out, "%s", label)
			label, indent = below, below
			if step.Says == "" {
				continue
			}
		}
		for sentence := range strings.SplitSeq(step.Says, "\n") {
			for _, line := range wrap(sentence, width-len(indent)) {
				writeLine(out, "%s%s", label, line)
				label = indent
			}
		}
	}
	return out.Flush()
}

func (s Step) number() string {
	if s.Cycle < 0 {
		return ""
	}
	return strconv.Itoa(s.Cycle)
}

// wrap breaks text at its spaces, but not within 1.5 × 2^4. A word that is too long has a line to itself.
func wrap(text string, width int) []string {
	lines, words := []string{""}, strings.Fields(text)
	for i := 0; i < len(words); i++ {
		word := words[i]
		if i+2 < len(words) && words[i+1] == "×" {
			word, i = strings.Join(words[i:i+3], " "), i+2
		}
		switch line := &lines[len(lines)-1]; {
		case *line == "":
			*line = word
		case utf8.RuneCountInString(*line+" "+word) <= width:
			*line += " " + word
		default:
			lines = append(lines, word)
		}
	}
	return lines
}

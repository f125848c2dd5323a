package waveforms

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"
)

// narrowestCycle leaves room for an edge and a level.
const narrowestCycle = 3

// WriteWaves draws a line for each signal, with time running to the right and
// buses in hexadecimal. A cycle is as wide as its values need, so that none is
// cut; the drawing continues below where it would pass width columns.
func (t *Trace) WriteWaves(w io.Writer, width int) error {
	if err := t.check(); err != nil {
		return err
	}
	rows := t.shown()
	labels := t.labels(rows)
	margin := len("cycle")
	for _, label := range labels {
		margin = max(margin, len(label))
	}
	out := bufio.NewWriter(w)
	for first := t.options.FirstCycle; first <= t.lastCycle(); {
		if first > t.options.FirstCycle {
			fmt.Fprintln(out)
		}
		page := t.layOut(rows, first, width-margin-1)
		writeLine(out, "%-*s %s", margin, "cycle", page.ruler())
		for i, v := range rows {
			writeLine(out, "%-*s %s", margin, labels[i], t.draw(v, page))
		}
		first += len(page.columns) - 1
	}
	return out.Flush()
}

// page is the cycles that are drawn side by side.
type page struct {
	first   int
	columns []int // at which each cycle starts, and at which the last one ends
}

// layOut fits as many cycles as it can into a width, and at least one.
func (t *Trace) layOut(rows []*variable, first, width int) page {
	p := page{first: first}
	ends := make([]int, len(rows)) // of each row's last text
	column, right := 0, 0
	for cycle := first; cycle <= t.lastCycle(); cycle++ {
		texts := map[int]string{}
		for i, v := range rows {
			if c := t.at(v, cycle); !v.isLevel() && (c.cycle == cycle || cycle == first) {
				texts[i], column = v.display(c.value), max(column, ends[i])
			}
		}
		next := column + max(narrowestCycle, len(strconv.Itoa(cycle))+1)
		needed := max(right, next)
		for i, text := range texts {
			ends[i] = column + 1 + utf8.RuneCountInString(text)
			needed = max(needed, ends[i])
		}
		if needed > width && cycle > first {
			break
		}
		p.columns, column, right = append(p.columns, column), next, needed
	}
	p.columns = append(p.columns, right)
	return p
}

func (p page) ruler() string {
	var line strings.Builder
	for i, column := range p.columns[1:] {
		fmt.Fprintf(&line, "%-*d", column-p.columns[i], p.first+i)
	}
	return line.String()
}

func (t *Trace) draw(v *variable, p page) string {
	line := []rune(strings.Repeat(" ", p.columns[len(p.columns)-1]))
	for i, end := range p.columns[1:] {
		cycle, start := p.first+i, p.columns[i]
		c := t.at(v, cycle)
		isNew := c.cycle == cycle && cycle > t.options.FirstCycle
		switch {
		case v.isLevel():
			level, edge := "_", '\\'
			if c.value == "1" {
				level, edge = "‾", '/'
			}
			copy(line[start:], []rune(strings.Repeat(level, end-start)))
			if isNew {
				line[start] = edge
			}
		case isNew:
			copy(line[start:], []rune("│"+v.display(c.value)))
		case i == 0:
			copy(line[1:], []rune(v.display(c.value)))
		}
	}
	return string(line)
}

func (v *variable) isLevel() bool { return v.width == 1 && v.kind != textKind }

// writeLine leaves no space at the end of the line.
func writeLine(w io.Writer, layout string, args ...any) {
	fmt.Fprintln(w, strings.TrimRight(fmt.Sprintf(layout, args...), " "))
}

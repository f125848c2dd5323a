package waveforms

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

const columnGap = "  "

// WriteTable prints a row for each cycle, with the states and the registers.
// The busiest registers get a column, as far as width allows, in binary if all
// of them fit so. Any other is listed under the row in which it has a new value.
func (t *Trace) WriteTable(w io.Writer, width int) error {
	if err := t.check(); err != nil {
		return err
	}
	rows := slices.DeleteFunc(slices.Clone(t.variables), func(v *variable) bool {
		return v.role != state && (v.role != register || !v.isTelling() && !v.chosen)
	})
	if len(rows) == 0 {
		_, err := fmt.Fprintln(w, "There are no states or registers to show.")
		return err
	}
	table := table{Trace: t, label: map[*variable]string{}, width: width, binary: true}
	for i, label := range t.labels(rows) {
		table.label[rows[i]] = label
	}
	if !table.choose(rows) {
		table.binary = false
		table.choose(rows)
	}
	out := bufio.NewWriter(w)
	table.writeRow(out, "cycle", func(v *variable) string { return table.label[v] })
	for cycle := t.options.FirstCycle; cycle <= t.lastCycle(); cycle++ {
		table.writeRow(out, strconv.Itoa(cycle), func(v *variable) string { return table.cell(v, t.at(v, cycle).value) })
		table.writeOthers(out, cycle)
	}
	return out.Flush()
}

type table struct {
	*Trace
	label           map[*variable]string
	width           int
	binary          bool
	columns, others []*variable
	widths          map[*variable]int
}

// choose picks the columns, and reports whether every busy register got one.
func (t *table) choose(rows []*variable) (allFit bool) {
	t.widths, allFit = map[*variable]int{}, true
	busiest := slices.Clone(rows)
	slices.SortStableFunc(busiest, func(a, b *variable) int { return cmp.Compare(b.claimToColumn(), a.claimToColumn()) })
	used := t.cycleWidth()
	for _, v := range busiest {
		width := len(t.label[v])
		for _, c := range t.history[v] {
			width = max(width, len(t.cell(v, c.value)))
		}
		switch needed := used + len(columnGap) + width; {
		case v.role == register && v.changes < 2 && !v.chosen:
		case v.role == state || needed <= t.width:
			t.widths[v], used = width, needed
		default:
			allFit = false
		}
	}
	t.columns = slices.DeleteFunc(slices.Clone(rows), func(v *variable) bool { return t.widths[v] == 0 })
	t.others = slices.DeleteFunc(slices.Clone(rows), func(v *variable) bool { return t.widths[v] > 0 })
	return allFit
}

func (v *variable) claimToColumn() int {
	if v.role == state {
		return 1 << 30
	}
	return v.changes
}

func (t *table) cell(v *variable, value string) string {
	if t.binary || v.isLevel() || v.role == state {
		return value
	}
	return "0x" + hex(value)
}

func (t *table) cycleWidth() int { return max(len("cycle"), len(strconv.Itoa(t.lastCycle()))) }

func (t *table) writeRow(out io.Writer, cycle string, cell func(*variable) string) {
	line := fmt.Sprintf("%*s", t.cycleWidth(), cycle)
	for _, v := range t.columns {
		line += fmt.Sprintf("%s%-*s", columnGap, t.widths[v], cell(v))
	}
	writeLine(out, "%s", line)
}

func (t *table) writeOthers(out io.Writer, cycle int) {
	indent := strings.Repeat(" ", t.cycleWidth()+len(columnGap))
	line := indent
	for _, v := range t.others {
		c := t.at(v, cycle)
		if c.cycle != cycle || (cycle == t.options.FirstCycle && !strings.Contains(c.value, "1")) {
			continue
		}
		item := columnGap + t.label[v] + "=" + c.value
		if !v.isLevel() {
			item = columnGap + t.label[v] + "=0x" + cmp.Or(strings.TrimLeft(hex(c.value), "0"), "0")
		}
		if line != indent && len(line+item) > t.width {
			writeLine(out, "%s", line)
			line = indent
		}
		line += item
	}
	if line != indent {
		writeLine(out, "%s", line)
	}
}

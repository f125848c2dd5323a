package control_test

import (
	"cmp"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/engine"
)

// substitutions writes Markdown tables of what a unit gives.
type substitutions struct {
	strings.Builder
	t    *testing.T
	spec control.Spec
	lane *sim.Lane
}

// rangeEnds are the letters that the manual has for the ends of binary32's range.
var rangeEnds = map[string]string{"m": "1e-45", "L": "3.4028235e+38"}

func (s *substitutions) eval(op format.Op, mode format.Rounding, a, b string) (string, format.Flags) {
	c, f := format.Case{Op: op, Mode: mode}, s.spec.Format()
	for i, text := range []string{a, b} {
		var err error
		if c.Operands[i], err = f.Parse(cmp.Or(rangeEnds[text], text), format.NearestEven); err != nil {
			s.t.Fatal(err)
		}
	}
	result, err := s.lane.Run(s.t.Context(), &c)
	if err != nil {
		s.t.Fatal(err)
	}
	text := f.Text(result.Result)
	for letter, number := range rangeEnds {
		text = strings.Replace(text, number, letter, 1)
	}
	return text, result.Flags
}

func (s *substitutions) table(corner string, rows, columns []string, cell func(row, column int) string) {
	fmt.Fprintf(s, "\n| %s | %s |\n%s|\n", corner, strings.Join(columns, " | "), strings.Repeat("|---", len(columns)+1))
	for i, row := range rows {
		fmt.Fprintf(s, "| **%s** |", row)
		for j := range columns {
			fmt.Fprintf(s, " %s |", cell(i, j))
		}
		s.WriteString("\n")
	}
}

func (s *substitutions) write() {
	signs := map[format.Op]string{format.Add: "+", format.Sub: "-", format.Mul: "×", format.Div: "/"}
	operands := []string{"0", "UN", "m", "1", "L", "OV", "inf"}
	for _, op := range s.spec.Ops() {
		s.table("row "+signs[op]+" column", operands, operands, func(i, j int) string {
			text, _ := s.eval(op, format.NearestEven, operands[i], operands[j])
			return text
		})
	}
	numbers, ops := []string{"1", "1", "L", "m"}, []format.Op{format.Add, format.Sub, format.Add, format.Sub}
	var sums, modes []string
	for i, number := range numbers {
		sums = append(sums, number+" "+signs[ops[i]]+" UN")
	}
	for _, mode := range format.Roundings() {
		modes = append(modes, mode.String())
	}
	s.table("in mode", sums, modes, func(i, j int) string {
		text, flags := s.eval(ops[i], format.Roundings()[j], numbers[i], "UN")
		if flags != 0 {
			text += fmt.Sprintf(", %v", flags)
		}
		return text
	})
}

func TestTheManualsSubstitutionTablesAreTheUnits(t *testing.T) {
	t.Parallel()
	const path, begin, end = "../docs/popova.md", "<!-- Written by `go test ./control -run SubstitutionTables -update`. -->\n", "\n<!-- end -->"
	unit := build(t, "binary32:symbols=enhanced,ops=add+sub+mul+div")
	tables := &substitutions{t: t, spec: unit.Spec, lane: sim.NewLane(unit, engine.Auto)}
	tables.write()

	page, err := os.ReadFile(path)
	before, rest, _ := strings.Cut(string(page), begin)
	stored, after, found := strings.Cut(rest, end)
	switch {
	case err != nil || !found:
		t.Fatalf("%s has no place for the tables: %v", path, err)
	case *update:
		if err := os.WriteFile(path, []byte(before+begin+tables.String()+end+after), 0o666); err != nil {
			t.Fatal(err)
		}
	case stored != tables.String():
		t.Errorf("%s differs from what the unit gives:\n%s\nIf the change is meant, run this test with -update.", path, tables.String())
	}
}

package vectors

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

// Layout says what each cell of a row holds.
type Layout []column

type column uint8

const (
	operandA column = iota
	operandB
	operandC
	resultColumn
	flagsColumn
	skipColumn
	opColumn
	modeColumn
	randomColumn
	// The flags, one to a column, run in the order of their bits.
	inexactColumn
	underflowColumn
	overflowColumn
	divideByZeroColumn
	invalidColumn
	unknownColumn
)

var columnNames = []string{"a", "b", "c", "result", "flags", "skip", "op", "round", "random", "inexact", "underflow", "overflow", "divide-by-zero", "invalid"}

// flags returns those that the column gives.
func (c column) flags() format.Flags {
	switch {
	case c == flagsColumn:
		return allFlags
	case inexactColumn <= c && c <= invalidColumn:
		return format.Inexact << (c - inexactColumn)
	}
	return 0
}

// ParseLayout reads a list such as a,b,skip,result,flags.
func ParseLayout(list string) (layout Layout, err error) {
	for _, name := range strings.FieldsFunc(list, func(r rune) bool { return strings.ContainsRune(",;+| \t", r) }) {
		i := slices.Index(columnNames, strings.ToLower(name))
		switch {
		case i < 0:
			return nil, fmt.Errorf("--columns has the unknown name %.30q; choose from %s", name, strings.Join(columnNames, ", "))
		case column(i) != skipColumn && layout.has(column(i)):
			return nil, fmt.Errorf("--columns has %s twice; only skip may come again", columnNames[i])
		}
		layout = append(layout, column(i))
	}
	for _, needed := range []column{operandA, resultColumn} {
		if !layout.has(needed) {
			return nil, fmt.Errorf("--columns lacks %s; give a list such as a,b,result,flags", columnNames[needed])
		}
	}
	return layout, nil
}

// String returns the list that [ParseLayout] reads.
func (l Layout) String() string {
	names := make([]string, len(l))
	for i, c := range l {
		names[i] = columnNames[c]
	}
	return strings.Join(names, ",")
}

func (l Layout) has(c column) bool { return slices.Contains(l, c) }

func (l Layout) flags() (given format.Flags) {
	for _, c := range l {
		given |= c.flags()
	}
	return given
}

// plainLayout is TestFloat's, less the flags.
func plainLayout(arity int) Layout {
	return append(Layout{operandA, operandB, operandC}[:arity], resultColumn)
}

// suits returns an error unless the layout has the operands of an operation. Where rows name theirs, it may have more.
func (l Layout) suits(op format.Op) error {
	if op == format.Dot {
		return errDotAlone
	}
	for c := operandA; c <= operandC; c++ {
		if needed := int(c) < op.Arity(); l.has(c) != needed && (needed || !l.has(opColumn)) {
			return fmt.Errorf("%v takes the operands %v, but the columns are %v", op, plainLayout(op.Arity())[:op.Arity()], l)
		}
	}
	return nil
}

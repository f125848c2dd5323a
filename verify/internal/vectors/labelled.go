package vectors

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

// A labelled line says all there is to know of it, so one file can mix formats and operations:
//
//	binary32 mul rne 00800000 3f7fffff -> 00800000 03  # comment
var labelled = dialect{claims: isLabelled, open: openLabelled}

const labels = 3

func isLabelled(text string) bool {
	fields := withoutComment(text)
	if len(fields) <= labels {
		return false
	}
	_, noFormat := format.Named(fields[0])
	if slices.Contains(fields, "->") {
		return noFormat == nil || isModeName(fields[2])
	}
	return noFormat == nil && isModeName(fields[2]) && mostlyHex(strings.Join(fields[labels:], " "))
}

func openLabelled(file File) (parser, error) {
	return func(text string) (v Vector, err error) {
		fields := withoutComment(text)
		arrow := slices.Index(fields, "->")
		if arrow < labels || arrow != len(fields)-3 {
			return v, errors.New("expected FORMAT OP MODE OPERAND... -> RESULT FLAGS")
		}
		if v.Format, err = format.Named(fields[0]); err != nil {
			return v, err
		}
		if v.Case.Op, err = format.ParseOp(fields[1]); err != nil {
			return v, err
		}
		if err := v.setMode(fields[2]); err != nil {
			return v, err
		}
		if v.Case.Op == format.Dot {
			return v, errDotAlone
		}
		if op := v.Case.Op; arrow-labels != op.Arity() {
			return v, fmt.Errorf("%v takes %d operands, but this line has %d", op, op.Arity(), arrow-labels)
		}
		if v.Want.Flags, err = flagsField(fields[arrow+2]); err != nil {
			return v, err
		}
		err = v.fromHex(fields[labels:arrow], fields[arrow+1], file.Strict)
		return v, err
	}, nil
}

package vectors

import (
	"errors"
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
	_, noMode := format.ParseRounding(fields[2])
	if slices.Contains(fields, "->") {
		return noFormat == nil || noMode == nil
	}
	return noFormat == nil && noMode == nil && mostlyHex(strings.Join(fields[labels:], " "))
}

func openLabelled(file File) (parser, error) {
	return func(text string) (v Vector, err error) {
		fields := withoutComment(text)
		arrow := len(fields) - 3
		if arrow < labels || fields[arrow] != "->" {
			return v, errors.New("expected FORMAT OP MODE OPERAND... -> RESULT FLAGS")
		}
		if v.Format, err = format.Named(fields[0]); err != nil {
			return v, err
		}
		if v.Case.Op, err = format.ParseOp(fields[1]); err != nil {
			return v, err
		}
		if v.Case.Mode, err = format.ParseRounding(fields[2]); err != nil {
			return v, err
		}
		err = v.fromHex(slices.Delete(fields, arrow, arrow+1)[labels:], file.Strict)
		return v, err
	}, nil
}

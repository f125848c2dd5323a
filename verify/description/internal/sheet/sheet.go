// Package sheet reads and writes the TOML text that describes a design. It knows nothing of the design's gates.
package sheet

import (
	"fmt"
	"math/big"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/source"
)

// Version is the latest version of the format.
const Version = 1

// Sheet is a description. Its paths are as they are written.
type Sheet struct {
	// Name is the file's, for errors.
	Name string

	Sources, Include    []string
	Top                 string
	Defines, Parameters map[string]string
	Latches             bool

	Format   format.Format
	Formats  Formats
	Tininess format.Tininess
	Edges    format.Edges
	// Dot has no Terms unless the design is a dot product.
	Dot format.DotRule
	Timing
	// Ports has the parts of each role's port, as they are listed.
	Ports map[Role][]string
	Ops   []Op
	Modes []Mode
	Ties  []Setting
	Allow device.Departures

	// lines has the line of each key, by its dotted name.
	lines map[string]int
}

// Timing is what the ports leave open of the protocol. A nil was not given.
type Timing struct {
	Latency, ResetCycles, CycleLimit *int
	Pipelined                        *bool
	DoneDelay                        int
	HoldStart, ResetEach             bool
}

// Formats has the formats that some operands or the result have of their own.
type Formats map[Role]format.Format

// Op is an operation, and the inputs that choose it.
type Op struct {
	format.Op
	Formats  Formats
	Settings []Setting
	Line     int
}

// Mode is a rounding mode, and the inputs that choose it.
type Mode struct {
	format.Rounding
	Settings []Setting
	Line     int
}

// Setting is a value on an input, or on a slice of one.
type Setting struct {
	Input string
	Value *big.Int
	Line  int
}

// Role is a key of [ports].
type Role string

// The roles, besides those of [FlagRoles].
const (
	Clock    Role = "clock"
	Reset    Role = "reset"
	A        Role = "a"
	B        Role = "b"
	C        Role = "c"
	ScaleA   Role = "scale_a"
	ScaleB   Role = "scale_b"
	Random   Role = "random"
	Result   Role = "result"
	Flags    Role = "flags"
	InValid  Role = "in_valid"
	InReady  Role = "in_ready"
	OutValid Role = "out_valid"
	OutReady Role = "out_ready"
	Busy     Role = "busy"
)

var (
	// Operands are in a signature's order.
	Operands = []Role{A, B, C}
	// FlagRoles are in the order of the bits of [format.Flags].
	FlagRoles = []Role{"inexact", "underflow", "overflow", "divide_by_zero", "invalid"}
	// Roles has them all, in the order in which they are written.
	Roles = []Role{
		Clock, Reset, A, B, C, ScaleA, ScaleB, Random, Result, Flags, FlagRoles[4], FlagRoles[3], FlagRoles[2], FlagRoles[1], FlagRoles[0],
		InValid, InReady, OutValid, OutReady, Busy,
	}
)

// Line returns the line of the first of some dotted keys that the file has, or 0.
func (s *Sheet) Line(keys ...string) int {
	for _, key := range keys {
		if line := s.lines[key]; line > 0 {
			return line
		}
	}
	return 0
}

// Errorf returns an error at a line of the file.
func (s *Sheet) Errorf(line int, text string, args ...any) error {
	return &source.Error{Name: s.Name, Line: line, Err: fmt.Errorf(text, args...)}
}

// Signature returns an operation with the formats that the sheet gives it.
func (s *Sheet) Signature(op Op) format.Signature {
	if op.Op == format.Dot {
		return s.Dot.Signature()
	}
	signature := op.Signature(s.Format)
	_, isMask := signature.Result.(format.ClassMask)
	givesNumber := !isMask && signature.Result != format.Truth
	for _, formats := range []Formats{s.Formats, op.Formats} {
		for i, role := range Operands[:min(len(Operands), len(signature.Operands))] {
			if f := formats[role]; f != nil {
				signature.Operands[i] = f
			}
		}
		if f := formats[Result]; f != nil && givesNumber {
			signature.Result = f
		}
	}
	return signature
}

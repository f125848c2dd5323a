package design

import "github.com/fpusim/fpusim/datapath"

// Context is what travels with an operation besides its operands.
type Context struct {
	Decoded
	Rounding datapath.Mode
	// Trapping has the exceptions whose traps are enabled.
	Trapping datapath.Flags
}

// ContextOf decodes the settings of an operation.
func (o Options) ContextOf(s Settings) Context {
	return Context{Decoded: Decode(s.Op, o.Ops), Rounding: datapath.ModeAmong(o.Modes, s.Mode, s.Random), Trapping: datapath.FlagsOf(s.Traps)}
}

// Deliver withholds the result of an invalid operation that traps.
func (c Context) Deliver(result datapath.Rounded) Outcome {
	return Outcome{Result: result.Bits, Flags: result.Flags.Bus(), NoResult: result.Flags.Invalid.And(c.Trapping.Invalid)}
}

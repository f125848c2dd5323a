package soak

import (
	"fmt"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/verify/internal/spec"
)

const (
	modeBits   = 3
	flagBits   = 5
	invalidBit = 4
)

// describeChecker builds what takes a round's request and response, and says which lanes are wrong.
// Wrong is just what judge.Rules.IsRight refuses, so it knows nothing of allowed departures.
func describeChecker(m *rtl.Module, d *device.Device, s format.Signature, modes []device.Mode, lenient bool) {
	input := func(name string, width int) rtl.Bus {
		if width == 0 {
			return rtl.Zeros(0)
		}
		return m.Input(name, width)
	}
	code := input("mode", len(d.Ports.Mode.Nets))
	c := spec.Case{Mode: rtl.Const(modeBits, int(modes[0].Rounding))}
	for _, mode := range modes[1:] {
		c.Mode = rtl.Choose(code.Equal(codeOf(mode, code.Width())), rtl.Const(modeBits, int(mode.Rounding)), c.Mode)
	}
	c.Random = input("random", len(d.Ports.Random.Nets))
	for i, f := range s.Operands {
		c.Operands = append(c.Operands, input(fmt.Sprint("operand", i), f.Width()))
	}
	width := s.Result.Width()
	result := input("result", len(d.Ports.Result.Nets))
	result = result.ZeroExtend(max(width, result.Width()))
	flags := input("flags", len(d.Ports.Flags.Nets)).ZeroExtend(flagBits)
	noResult := input("no_result", len(d.Ports.NoResult.Nets)).Any()

	claimed, stray := result.Low(width), result.DropLow(width).Any().And(rtl.ConstBit(d.Origin == nil))
	verdict := spec.Check(m, s, spec.Rules{Tininess: d.Tininess, Edges: d.Edges}, c, claimed)
	right := verdict.Right.AndNot(stray)
	if lenient {
		switch f := s.Result.(type) {
		case format.IEEE:
			right = right.Or(verdict.IsNaN.And(spec.IsNaN(f, claimed)))
		case format.Integer:
			right = right.Or(verdict.Flags.Bit(invalidBit).And(rtl.ConstBit(f != format.Truth)))
		}
	}
	compared := rtl.Const(flagBits, int(^d.MissingFlags)&(1<<flagBits-1))
	m.Output("wrong", rtl.Any(right.Not(), flags.Xor(verdict.Flags).And(compared).Any(), noResult))
}

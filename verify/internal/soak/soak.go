// Package soak checks cases that never leave the engine's lanes. Gates draw them as bit
// planes, the device answers, and the specification circuit says which lanes are wrong.
//
// Cases are numbered so that no engine's width shows. A column is 64 lanes for 64 rounds, and
// case 4096c + 64r + i is in lane i of column c, in round r. An engine runs a few columns side by side.
package soak

import (
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/verify/internal/spec"
)

// The shape of a column.
const (
	Rounds      = 64
	RoundCases  = 64
	ColumnCases = Rounds * RoundCases
)

// Circuits are the generator and the checker of each operation that can have them. Threads share them.
type Circuits struct {
	device *device.Device
	words  int
	ops    map[format.Op]*operation
}

type operation struct {
	format.Signature
	index              int
	requestPlanes      int
	generator, checker func() (*compiled, error)
}

// New prepares for cases in those of the device's modes, and compiles nothing yet. Lenient is as in judge.Rules.
func New(d *device.Device, roundings []format.Rounding, lenient bool, backend engine.Backend) *Circuits {
	c := &Circuits{device: d, words: backend.Choose().Lanes / RoundCases, ops: map[format.Op]*operation{}}
	modes := slices.DeleteFunc(slices.Clone(d.Modes), func(mode device.Mode) bool { return !slices.Contains(roundings, mode.Rounding) })
	if d.Traps() || len(modes) == 0 {
		return c
	}
	for _, o := range d.Operations {
		if !spec.Has(o.Signature) {
			continue
		}
		op := &operation{
			Signature: o.Signature, index: len(c.ops), requestPlanes: len(d.Ports.Mode.Nets) + len(d.Ports.Random.Nets),
			generator: compileOnce(backend, func(m *rtl.Module) { describeGenerator(m, d, o.Signature, modes) }),
			checker:   compileOnce(backend, func(m *rtl.Module) { describeChecker(m, d, o.Signature, modes, lenient) }),
		}
		for _, f := range o.Operands {
			op.requestPlanes += f.Width()
		}
		c.ops[o.Op] = op
	}
	return c
}

// Has reports whether an operation's cases can stay in the lanes.
func (c *Circuits) Has(op format.Op) bool { return c.ops[op] != nil }

func (c *Circuits) responsePlanes() int {
	p := &c.device.Ports
	return len(p.Result.Nets) + len(p.Flags.Nets) + len(p.NoResult.Nets)
}

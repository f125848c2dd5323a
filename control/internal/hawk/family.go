// Package hawk builds the floating-point coprocessor of Douglas W. Jones's Hawk
// architecture: its registers and its decoder, around a binary32 and a binary64 unit.
package hawk

import (
	"errors"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/ieee"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Family is the [design.Family] of the coprocessor.
type Family struct{}

// Builds implements [design.Family].
func (Family) Builds(f format.Format) bool { return f == format.Hawk{} }

// Ops implements [design.Family]. They are those of the units inside, which COSET starts.
func (Family) Ops(format.Format) (ops []format.Op) {
	for _, operation := range operations {
		ops = append(ops, operation.op)
	}
	return ops
}

// Check implements [design.Family].
func (Family) Check(o design.Options) error {
	switch {
	case o.Combinational():
		return errors.New("hawk has registers, so it needs a clock; give stages=1 or more")
	case o.Traps:
		return errors.New("hawk takes only traps=off, since COSTAT has no trap enables; test C after a COGET, or use binary32:traps=on")
	}
	return ieee.Family{}.Check(inFormat(o, format.Binary64))
}

// CycleLimit implements [design.Family].
func (Family) CycleLimit(o design.Options) int {
	return ieee.Family{}.CycleLimit(inFormat(o, format.Binary64))
}

// Build implements [design.Family]. It adds the ports [ConditionPort] and [TrapPort].
func (Family) Build(m *rtl.Module, o design.Options, request design.Request) design.Response {
	return build(m, o, request)
}

func inFormat(o design.Options, f format.IEEE) design.Options {
	o.Format = f
	return o
}

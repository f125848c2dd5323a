// Package hawk builds the floating-point coprocessor of Douglas W. Jones's Hawk
// architecture: its registers and its decoder, around a binary64 unit and two converters.
package hawk

import (
	"errors"
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/ieee"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Family is the [design.Family] of the coprocessor.
type Family struct{}

// Builds implements [design.Family].
func (Family) Builds(f format.Format) bool { return f == format.Hawk{} }

// Ops implements [design.Family]. They are those that COSET starts; from_i32 stands for FPINT in both formats.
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
	return ieee.Family{}.Check(unitOptions(o))
}

// CycleLimit implements [design.Family]. An instruction may wait for one operation, and take a few cycles of its own.
func (Family) CycleLimit(o design.Options) int {
	o.Tiny = false // whose limit has no cycles to spare
	return ieee.Family{}.CycleLimit(unitOptions(o))
}

// Build implements [design.Family]. It adds the ports [ConditionPort] and [TrapPort].
func (Family) Build(m *rtl.Module, o design.Options, request design.Request) design.Response {
	return build(m, o, request)
}

// unitOptions are those of the binary64 unit inside. A long FPINT takes a 64-bit integer.
func unitOptions(o design.Options) design.Options {
	if o.Has(format.FromI32) {
		o.Ops = append(slices.Clone(o.Ops), format.FromI64)
		slices.Sort(o.Ops)
	}
	o.Format = long
	return o
}

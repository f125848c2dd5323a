// Package ieee builds IEEE 754 binary units of any exponent and fraction width.
package ieee

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Family is the [design.Family] of the IEEE binary formats.
type Family struct{}

// Ops implements [design.Family]. No format converts to itself, and only those
// that no other unit converts to have from_f32 and from_f64.
func (Family) Ops(f format.Format) []format.Op {
	isTarget := slices.ContainsFunc(toBinary, func(op format.Op) bool { return op.Result(nil) == f })
	return slices.DeleteFunc(format.Ops(), func(op format.Op) bool {
		return op > format.ToF128 || op.Result(nil) == f || isTarget && slices.Contains(fromBinary, op)
	})
}

// Check implements [design.Family].
func (Family) Check(o design.Options) error {
	switch {
	case o.Pipelined && o.Shift != design.Barrel:
		return errors.New("fast takes only shift=barrel; small and balanced take shift=serial too")
	case o.Pipelined && o.Mul != design.Tree:
		return fmt.Errorf("fast takes only mul=tree; small and balanced take mul=%s too", o.Mul)
	case o.Combinational() && o.Has(iterative...):
		var others []string
		for _, op := range o.Ops {
			if !slices.Contains(iterative, op) {
				others = append(others, op.String())
			}
		}
		if len(others) == 0 {
			return errors.New("div, sqrt and rem need a clock; give stages=1 or more")
		}
		return fmt.Errorf("div, sqrt and rem need a clock; give stages=1 or more, or leave them out with ops=%s", strings.Join(others, "+"))
	}
	return nil
}

// CycleLimit implements [design.Family]. Only rem depends on the exponent range:
// it takes a step or two for each place between its operands.
func (Family) CycleLimit(o design.Options) int {
	f := o.Format.(format.IEEE)
	limit := 16*f.Precision() + 256 + o.Stages
	if o.Has(format.Rem) {
		limit += 2 << f.ExponentBits
	}
	return limit
}

// Build implements [design.Family].
func (Family) Build(m *rtl.Module, o design.Options, request design.Request) design.Response {
	u := newUnit(m, o)
	if o.Pipelined {
		return u.pipeline(request)
	}
	return u.stateMachine(request)
}

package verify

import (
	"fmt"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/generate"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

// model is what a number system brings to verification. Its functions run on many goroutines at once.
type model struct {
	expect func(format.Case) format.Outcome
	// operands returns what draws the operands of an operation.
	operands func(format.Op) func(*generate.Dice) [3]format.Word
	// modes lists the rounding modes that the unit tells apart.
	modes []format.Rounding
	// fast, if set, returns a quicker equal of expect for the operations that have one.
	fast func(format.Op) (reference.Fast, bool)
}

func modelOf(spec control.Spec) (model, error) { return modelIn(spec.Format(), spec) }

// modelIn has a case for each number system.
func modelIn(own format.Format, spec control.Spec) (model, error) {
	switch f := own.(type) {
	case format.Enhanced:
		plain, err := modelIn(f.Plain, spec)
		return model{
			expect: reference.Enhanced{Format: f, Plain: plain.expect}.Expect,
			operands: func(op format.Op) func(*generate.Dice) [3]format.Word {
				return generate.Enhanced(f, op, plain.operands(op))
			},
			modes: plain.modes,
		}, err
	case format.IEEE:
		exact := reference.IEEE{Format: f, Tininess: spec.Tininess()}
		return model{
			expect:   exact.Expect,
			operands: func(op format.Op) func(*generate.Dice) [3]format.Word { return generate.IEEE(f, op) },
			modes:    format.Roundings(),
			fast:     exact.Fast,
		}, nil
	case format.Wehner:
		return model{
			expect:   reference.Wehner{Wehner: f}.Expect,
			operands: func(op format.Op) func(*generate.Dice) [3]format.Word { return generate.Wehner(f, op) },
			modes:    format.Roundings(),
		}, nil
	case format.Jones:
		return model{expect: reference.Jones{}.Expect, operands: generate.Jones, modes: format.Roundings()}, nil
	case format.Decimal:
		return model{
			expect:   reference.Decimal{Format: f}.Expect,
			operands: func(op format.Op) func(*generate.Dice) [3]format.Word { return generate.Decimal(f, op) },
			modes:    format.Roundings(),
		}, nil
	case format.Hawk:
		return model{}, spec.Require(format.CoSet) // which says what to verify instead
	default:
		return model{}, fmt.Errorf("there is no reference for %s", f.Name())
	}
}

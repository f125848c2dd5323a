// Package verify checks a unit's gates against an exact reference, on generated
// cases, on every case, or on files of test vectors.
package verify

import (
	"fmt"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/generate"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

// model is what a number system brings to verification.
type model struct {
	expect   func(format.Case) format.Outcome
	operands func(format.Op, *generate.Dice) [3]format.Word
	// modes lists the rounding modes that the unit tells apart.
	modes []format.Rounding
}

// modelOf has a case for each number system.
func modelOf(spec control.Spec) (model, error) {
	switch f := spec.Format().(type) {
	case format.IEEE:
		return model{
			expect:   reference.IEEE{Format: f, Tininess: spec.Tininess()}.Expect,
			operands: func(op format.Op, d *generate.Dice) [3]format.Word { return generate.IEEE(f, op, d) },
			modes:    format.Roundings(),
		}, nil
	default:
		return model{}, fmt.Errorf("there is no reference for %s", f.Name())
	}
}

// Expect returns what a unit must give for a case, by exact arithmetic.
// A unit without traps=on ignores the case's enables.
func Expect(spec control.Spec, c format.Case) (format.Outcome, error) {
	m, err := modelOf(spec)
	if err != nil {
		return format.Outcome{}, err
	}
	if err := spec.Require(c.Op); err != nil {
		return format.Outcome{}, err
	}
	if !spec.Traps() {
		c.Traps = 0
	}
	return m.expect(c), nil
}

// Generate returns a case that is biased toward corners, with its rounding mode
// and, for a unit with traps=on, its enables. It depends on its arguments alone.
func Generate(spec control.Spec, op format.Op, seed, index uint64) (format.Case, error) {
	m, err := modelOf(spec)
	if err != nil {
		return format.Case{}, err
	}
	if err := spec.Require(op); err != nil {
		return format.Case{}, err
	}
	return m.generate(op, spec.Traps(), seed, index), nil
}

const allFlags = format.Invalid<<1 - 1

func (m model) generate(op format.Op, traps bool, seed, index uint64) format.Case {
	dice := generate.NewDice(seed, index, op)
	c := format.Case{Op: op, Operands: m.operands(op, dice), Mode: m.modes[dice.Below(len(m.modes))]}
	if traps {
		c.Traps = format.Flags(dice.Below(int(allFlags) + 1))
	}
	return c
}

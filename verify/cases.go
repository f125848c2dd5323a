// Package verify checks a unit's gates against an exact reference, on generated
// cases, on every case, or on files of test vectors.
package verify

import (
	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/generate"
)

// Expect returns what a unit must give for a case, by exact arithmetic.
// A unit without traps=on ignores the case's enables.
func Expect(spec control.Spec, c format.Case) (format.Outcome, error) {
	m, err := modelFor(spec, c.Op)
	if err != nil {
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
	m, err := modelFor(spec, op)
	if err != nil {
		return format.Case{}, err
	}
	return m.generator(op, spec.Traps(), seed)(index), nil
}

func modelFor(spec control.Spec, op format.Op) (model, error) {
	if err := spec.Require(op); err != nil {
		return model{}, err
	}
	return modelOf(spec)
}

const allFlags = format.Invalid<<1 - 1

func (m model) generator(op format.Op, traps bool, seed uint64) func(index uint64) format.Case {
	operands := m.operands(op)
	return func(index uint64) format.Case {
		dice := generate.NewDice(seed, index, op)
		c := format.Case{Op: op, Operands: operands(dice), Mode: m.modes[dice.Below(len(m.modes))]}
		if traps {
			c.Traps = format.Flags(dice.Below(int(allFlags) + 1))
		}
		return c
	}
}

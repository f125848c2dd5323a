package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/verify/internal/miter"
)

// Proof is the verdict on two units.
type Proof struct {
	Equal bool `json:"equal"`
	// Ops lists the operations that were proved equal.
	Ops            []string        `json:"ops"`
	Counterexample *Counterexample `json:"counterexample,omitempty"`
}

// Counterexample is a case on which two units differ. Its pairs run first unit, second unit.
type Counterexample struct {
	Op       string    `json:"op"`
	Round    string    `json:"round"`
	Operands []string  `json:"operands"`
	Answers  [2]Answer `json:"answers"`
	Replays  [2]string `json:"replays"`
}

// Prove has Berkeley's ABC show that two combinational units give the same
// outcome for all operands and modes of the operations that both have, or find
// a case where they do not. The context's deadline is the time limit.
func Prove(ctx context.Context, a, b *control.Unit) (Proof, error) {
	for _, spec := range []control.Spec{a.Spec, b.Spec} {
		if !spec.Combinational() {
			return Proof{}, fmt.Errorf("%s has a clock, and only combinational units can be proved equal, such as binary32:fast,stages=0,ops=add+sub", spec)
		}
	}
	if a.Spec.Format() != b.Spec.Format() {
		return Proof{}, fmt.Errorf("%s and %s are different formats", a.Spec.Format().Name(), b.Spec.Format().Name())
	}
	shared := slices.DeleteFunc(a.Spec.Ops(), func(op format.Op) bool { return !b.Spec.Has(op) })
	if len(shared) == 0 {
		return Proof{}, fmt.Errorf("%s and %s have no operation in common", a.Spec, b.Spec)
	}
	proof := Proof{Ops: []string{}}
	for _, op := range shared {
		c, differ, err := miter.Search(ctx, a, b, op)
		if err != nil {
			return proof, fmt.Errorf("proving %v: %w", op, err)
		}
		if differ {
			proof.Counterexample, err = confirm(ctx, c, a, b)
			return proof, err
		}
		proof.Ops = append(proof.Ops, op.String())
	}
	proof.Equal = true
	return proof, nil
}

// confirm runs ABC's case on both units, so that what is printed comes from the gates.
func confirm(ctx context.Context, c format.Case, a, b *control.Unit) (*Counterexample, error) {
	example := Counterexample{Op: c.Op.String(), Round: c.Mode.String(), Operands: operandsOf(a.Spec, c)}
	for i, unit := range []*control.Unit{a, b} {
		result, err := sim.Eval(ctx, unit, c)
		if err != nil {
			return nil, err
		}
		example.Answers[i], example.Replays[i] = answerOf(c.Op.Result(unit.Spec.Format()), result.Outcome), replayOf(unit.Spec, c)
	}
	if example.Answers[0].String() == example.Answers[1].String() {
		return nil, fmt.Errorf("ABC gave a counterexample on which the units agree: %s", example.Replays[0])
	}
	return &example, nil
}

package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/verify/internal/miter"
)

// Proof is the verdict on two units.
type Proof struct {
	Equal bool `json:"equal"`
	// Ops lists the operations that were proved equal.
	Ops []string `json:"ops"`
	// Modes lists the rounding modes that were compared.
	Modes          []string        `json:"modes"`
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

// ProveDevices has Berkeley's ABC show that two combinational devices give the same
// outcome for all operands, in the operations and modes that both have, or find
// a case where they do not. The context's deadline is the time limit.
func ProveDevices(ctx context.Context, a, b *device.Device) (Proof, error) {
	both := [2]*device.Device{a, b}
	for _, d := range both {
		if d.Protocol.Kind != device.Combinational {
			return Proof{}, fmt.Errorf("%s has a clock, and only combinational units can be proved equal, such as binary32:fast,stages=0,ops=add+sub", d)
		}
	}
	if a.Format != b.Format {
		return Proof{}, fmt.Errorf("%s and %s are different formats", a.Format.Name(), b.Format.Name())
	}
	shared := slices.DeleteFunc(slices.Clone(a.Operations), func(ours device.Operation) bool {
		theirs, err := b.Operation(ours.Op)
		return err != nil || theirs.Result != ours.Result || !slices.Equal(theirs.Operands, ours.Operands)
	})
	modes := slices.DeleteFunc(a.Roundings(), func(mode format.Rounding) bool {
		// Random ports of different widths make different modes.
		return !slices.Contains(b.Roundings(), mode) || mode == format.Stochastic && len(a.Ports.Random.Nets) != len(b.Ports.Random.Nets)
	})
	switch {
	case len(shared) == 0:
		return Proof{}, fmt.Errorf("%s and %s have no operation in common", a, b)
	case len(modes) == 0:
		return Proof{}, fmt.Errorf("%s and %s have no rounding mode in common", a, b)
	}
	proof := Proof{Ops: []string{}}
	for _, mode := range modes {
		proof.Modes = append(proof.Modes, mode.String())
	}
	for _, operation := range shared {
		c, differ, err := miter.Search(ctx, miter.Question{Devices: both, Signature: operation.Signature, Modes: modes})
		if err != nil {
			return proof, fmt.Errorf("proving %v: %w", operation.Op, err)
		}
		if differ {
			proof.Counterexample, err = confirm(ctx, operation.Signature, c, both)
			return proof, err
		}
		proof.Ops = append(proof.Ops, operation.Op.String())
	}
	proof.Equal = true
	return proof, nil
}

// confirm runs ABC's case on both units, so that what is printed comes from the gates.
func confirm(ctx context.Context, signature format.Signature, c format.Case, both [2]*device.Device) (*Counterexample, error) {
	example := Counterexample{Op: c.Op.String(), Round: c.Mode.String(), Operands: signature.Hex(c)}
	for i, d := range both {
		result, err := sim.EvalDevice(ctx, d, c)
		if err != nil {
			return nil, err
		}
		example.Answers[i], example.Replays[i] = answerOf(d, signature.Result, result.Outcome), replayOf(d, c)
	}
	if example.Answers[0].String() == example.Answers[1].String() {
		return nil, fmt.Errorf("ABC gave a counterexample on which the units agree: %s", example.Replays[0])
	}
	return &example, nil
}

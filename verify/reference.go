package verify

import (
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/judge"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

// Reference says what a device must give, by exact arithmetic, and draws cases for it. Many goroutines may share one.
type Reference struct {
	// device need have no gates.
	device *device.Device
	// ops has the reference and the generator of each operation.
	ops map[format.Op]*reference.Model
	// modes and traps are those that generated cases choose from.
	modes []format.Rounding
	traps format.Flags
	rules reference.Rules
}

// NewReference fails if there is none for one of the device's signatures.
func NewReference(d *device.Device) (*Reference, error) {
	return newReference(d, judge.Declared(d), d.Traps())
}

func newReference(d *device.Device, rules reference.Rules, traps bool) (r *Reference, err error) {
	if d.NeedsProgram != nil {
		return nil, d.NeedsProgram
	}
	r = &Reference{device: d, ops: map[format.Op]*reference.Model{}, modes: d.Roundings(), rules: rules}
	if traps {
		r.traps = allFlags
	}
	for _, operation := range d.Operations {
		if r.ops[operation.Op], err = reference.New(operation.Signature, rules); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// withOtherTininess returns the reference under the rule that the device does not follow, and that rule's name.
func (r *Reference) withOtherTininess() (*Reference, string) {
	rules, name := r.rules, "before"
	if rules.Tininess = format.BeforeRounding; r.rules.Tininess == format.BeforeRounding {
		rules.Tininess, name = format.AfterRounding, "after"
	}
	other, _ := newReference(r.device, rules, r.traps != 0) // the signatures are the same
	return other, name
}

// narrowed returns the reference with only a plan's modes, and the plan's operations.
func (r *Reference) narrowed(plan Plan) (*Reference, []format.Op) {
	narrowed, ops := *r, plan.Ops
	if len(plan.Modes) > 0 {
		narrowed.modes = plan.Modes
	}
	if len(ops) == 0 {
		ops = r.device.Ops()
	}
	return &narrowed, ops
}

// Expect returns what the device must give for a case. One without trap enables ignores the case's.
func (r *Reference) Expect(c format.Case) (format.Outcome, error) {
	if _, err := r.device.Operation(c.Op); err != nil {
		return format.Outcome{}, err
	}
	if err := r.ops[c.Op].CheckMode(c.Mode); err != nil {
		return format.Outcome{}, err
	}
	c.Traps &= r.traps
	return r.expect(c), nil
}

// Generate returns a case that is biased toward corners, with one of the device's rounding
// modes and, if it has them, trap enables and random bits. It depends on the device and its arguments alone.
func (r *Reference) Generate(op format.Op, seed, index uint64) (format.Case, error) {
	if _, err := r.device.Operation(op); err != nil {
		return format.Case{}, err
	}
	return r.generator(op, seed)(index), nil
}

const allFlags = format.Invalid<<1 - 1

// expect takes a case of one of the device's operations.
func (r *Reference) expect(c format.Case) format.Outcome { return r.ops[c.Op].Expect(c) }

// generator returns what draws an operation's numbered cases, for one goroutine.
func (r *Reference) generator(op format.Op, seed uint64) func(index uint64) format.Case {
	return r.ops[op].Generator(seed, r.modes, r.traps).Case
}

// outcome is expect, by the fast reference where there is one.
func (r *Reference) outcome(c format.Case) format.Outcome {
	if fast, ok := r.ops[c.Op].Fast(); ok {
		return fast.Expect(&c)
	}
	return r.expect(c)
}

func (r *Reference) has(op format.Op) bool { return r.ops[op] != nil }

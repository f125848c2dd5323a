package verify

import (
	"context"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

// Check is [CheckDevice] for a unit of the catalogue.
func Check(ctx context.Context, unit *control.Unit, plan Plan, options Options) (Report, error) {
	return CheckDevice(ctx, unit.Device(), plan, options)
}

// Random checks a unit on generated cases, which its operations share equally.
func Random(ctx context.Context, unit *control.Unit, cases, seed uint64) (Report, error) {
	return Check(ctx, unit, Plan{Random: cases, Seed: seed}, Options{})
}

// Expect is [Reference.Expect] for a unit of the catalogue, which need not be built.
func Expect(spec control.Spec, c format.Case) (format.Outcome, error) {
	r, err := referenceFor(spec, c.Op)
	if err != nil {
		return format.Outcome{}, err
	}
	return r.Expect(c)
}

// Generate is [Reference.Generate] for a unit of the catalogue, which need not be built.
func Generate(spec control.Spec, op format.Op, seed, index uint64) (format.Case, error) {
	r, err := referenceFor(spec, op)
	if err != nil {
		return format.Case{}, err
	}
	return r.Generate(op, seed, index)
}

func referenceFor(spec control.Spec, op format.Op) (*Reference, error) {
	if err := spec.Require(op); err != nil {
		return nil, err
	}
	own, signature := spec.Rules(), op.Signature(spec.Format())
	if op == format.Dot {
		signature = own.Dot.Signature()
	}
	d := &device.Device{Operations: []device.Operation{{Signature: signature}}}
	for _, mode := range own.Modes {
		d.Modes = append(d.Modes, device.Mode{Rounding: mode})
	}
	return newReference(d, reference.Rules{Tininess: spec.Tininess(), Edges: own.Edges, RandomBits: own.RandomBits, Dot: own.Dot}, spec.Traps())
}

// Prove is [ProveDevices] for units of the catalogue.
func Prove(ctx context.Context, a, b *control.Unit) (Proof, error) {
	return ProveDevices(ctx, a.Device(), b.Device())
}

// Plant is [PlantFault] for a unit of the catalogue.
func Plant(unit *control.Unit, fault string) (*control.Unit, error) {
	planted, err := PlantFault(unit.Device(), fault)
	if err != nil {
		return nil, err
	}
	return &control.Unit{Spec: unit.Spec, Netlist: planted.Netlist}, nil
}

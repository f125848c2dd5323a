package runner

import (
	"math"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
)

// Unit is the device that a scenario is bound to. Only the sequencer looks at its gates.
type Unit struct {
	*device.Device
	// Spec is set for a unit of the catalogue, whose errors can say how to get what it lacks.
	Spec *control.Spec

	signatures [math.MaxUint8 + 1]format.Signature
	has        [math.MaxUint8 + 1]bool
}

// NewUnit indexes a device's operations.
func NewUnit(d *device.Device, spec *control.Spec) *Unit {
	u := &Unit{Device: d, Spec: spec}
	for _, op := range format.Ops() {
		u.signatures[op] = op.Signature(d.Format)
	}
	for _, operation := range d.Operations {
		u.signatures[operation.Op], u.has[operation.Op] = operation.Signature, d.NeedsProgram == nil
	}
	return u
}

// Has reports whether the unit can be handed an operation.
func (u *Unit) Has(op format.Op) bool { return u.has[op] }

// Signature returns an operation as the unit has it or, if it lacks it, as the catalogue's would.
func (u *Unit) Signature(op format.Op) *format.Signature { return &u.signatures[op] }

// Require returns an error, with the choices, if the unit lacks an operation.
func (u *Unit) Require(op format.Op) error {
	if u.Has(op) {
		return nil
	}
	if u.Spec != nil {
		if err := u.Spec.Require(op); err != nil {
			return err
		}
	}
	_, err := u.Operation(op)
	return err
}

// howToWrite ends a message with the way to give a variable a dot product's other formats.
func (u *Unit) howToWrite(f format.Format) string {
	switch {
	case f == format.Scale{}:
		return "; set a variable as in s = scale(4)"
	case u.Dot.Terms > 0 && f != u.Format:
		return "; set a variable as in c = accumulator(0)"
	}
	return ""
}

// firstMode is the mode in which a run starts.
func (u *Unit) firstMode() format.Rounding {
	if _, err := u.Mode(format.NearestEven); err != nil && len(u.Modes) > 0 {
		return u.Modes[0].Rounding
	}
	return format.NearestEven
}

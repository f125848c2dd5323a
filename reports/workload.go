package reports

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/measure"
	"github.com/fpusim/fpusim/sim/scenario"
)

// DefaultSamples and MaxSamples are numbers of cases of each operation.
const (
	DefaultSamples = 1024
	MaxSamples     = measure.MaxSamples
)

// Workload says what units are measured on. The zero value is ready to use.
type Workload struct {
	// Ops are the operations to measure; each report has its own default.
	Ops      []format.Op
	Operands Operands
	// Rounding is rne by default, for which a device that lacks it takes its first mode.
	Rounding format.Rounding
	Samples  int // of each operation; 0 stands for DefaultSamples
	Seed     uint64
	// Scenarios take the place of Operands, Rounding and Samples. Each is measured as a
	// whole or, if Ops are named, those are measured on all the operands that the scenarios give them.
	Scenarios []*scenario.Scenario
}

func (w Workload) measured() measure.Workload {
	return measure.Workload{
		Ops: w.Ops, Operands: measure.Operands(w.Operands), Rounding: w.Rounding,
		Samples: cmp.Or(w.Samples, DefaultSamples), Seed: w.Seed, Scenarios: w.Scenarios,
	}
}

// on returns the workload as a device runs it: one that lacks the default mode rounds in its first, and an aligned sum in its only way.
func (w Workload) on(d *device.Device) Workload {
	hasNoSay := w.Rounding == format.NearestEven || d.Dot.Sum == format.SumAligned
	if _, err := d.Mode(w.Rounding); err != nil && hasNoSay && len(d.Modes) > 0 {
		w.Rounding = d.Modes[0].Rounding
	}
	return w
}

// IsProduct reports whether the workload is to multiply two matrices: its operands
// are normal or arrays, and it has no scenario and no operation but dot.
func (w Workload) IsProduct() bool { return w.measured().IsProduct() }

// exception says how a device departs from what [Workload.String] states, if it does.
func (w Workload) exception(d *device.Device) (text string) {
	if own := w.on(d); own.Rounding != w.Rounding && w.roundsAsTold() {
		text = fmt.Sprintf(", but %v on %s", own.Rounding, d)
	}
	if w.IsProduct() && !w.measured().Multiplies(d) && d.NeedsProgram == nil {
		text += fmt.Sprintf("; %s cannot multiply and add, so it gets %d cases of its operations on such values", d, w.measured().Samples)
	}
	return text
}

// roundsAsTold reports whether the cases are in the workload's own mode.
func (w Workload) roundsAsTold() bool {
	return len(w.Scenarios) == 0 && !measure.Operands(w.Operands).ChooseRounding()
}

// String states the operands.
func (w Workload) String() string {
	if len(w.Scenarios) > 0 {
		var names []string
		for _, s := range w.Scenarios {
			names = append(names, s.Name())
		}
		return "those of " + strings.Join(measure.Distinct(names), ", ")
	}
	text := fmt.Sprintf("%d cases of each operation; %v", w.measured().Samples, w.Operands)
	if w.IsProduct() {
		text = w.measured().Product()
	}
	if w.roundsAsTold() {
		text += fmt.Sprintf("; rounding %v", w.Rounding)
	}
	return text
}

// Operands is a distribution to draw operands from. The zero value is typical.
type Operands measure.Operands

// ParseOperands reads typical, bits, corners, a range such as 1..2, or two matrices: drawn, as in
// normal:64x256x64,mean=0,deviation=1, or from .npy or CSV files, as in a.npy,b.npy, which it reads at once.
func ParseOperands(text string) (Operands, error) {
	o, err := measure.ParseOperands(text)
	return Operands(o), err
}

// Files lists those that the operands were read from.
func (o Operands) Files() []string { return measure.Operands(o).Files() }

// String describes the distribution.
func (o Operands) String() string { return measure.Operands(o).String() }

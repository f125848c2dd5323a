package sim

import (
	"context"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/engine"
)

// Result is what an operation gave, and how long it took.
type Result struct {
	format.Outcome
	// Cycles counts the rising edges from the one that accepts the operation to
	// the one after which out_valid is high. A combinational unit takes none.
	Cycles int
}

// Eval runs one operation on a unit that has just powered up. Observers see
// Cycles+1 cycles: from the one that offers it to the one that holds its result.
func Eval(ctx context.Context, unit *control.Unit, c format.Case, observers ...Observer) (Result, error) {
	for _, observer := range observers {
		if err := observer.Start(unit.Netlist); err != nil {
			return Result{}, err
		}
	}
	return operate(ctx, unit, unit.Pins(), engine.NewCircuit(unit.Netlist), c, observers)
}

type captioned struct{ *engine.Circuit }

func (captioned) Caption() string { return "" }

func operate(ctx context.Context, unit *control.Unit, pins control.Pins, circuit *engine.Circuit, c format.Case, observers []Observer) (Result, error) {
	if err := unit.Spec.Require(c.Op); err != nil {
		return Result{}, err
	}
	circuit.Set(pins.Op, format.Word{uint64(c.Op)})
	circuit.Set(pins.Mode, format.Word{uint64(c.Mode)})
	circuit.Set(pins.Traps, format.Word{uint64(c.Traps)})
	for i, operand := range pins.Operands {
		circuit.Set(operand, c.Operands[i])
	}
	circuit.Set(pins.InValid, format.Word{1})
	circuit.Set(pins.OutReady, format.Word{1})
	for cycles := range unit.Spec.CycleLimit() {
		circuit.Settle()
		for _, observer := range observers {
			if err := observer.Cycle(captioned{circuit}); err != nil {
				return Result{}, err
			}
		}
		if unit.Spec.Combinational() || circuit.Bit(pins.OutValid[0]) {
			result := Result{Cycles: cycles, Outcome: format.Outcome{
				Result: circuit.Get(pins.Result), Flags: format.Flags(circuit.Get(pins.Flags)[0]), NoResult: circuit.Get(pins.NoResult)[0] != 0,
			}}
			circuit.Clock()
			return result, ctx.Err()
		}
		circuit.Clock()
		circuit.Set(pins.InValid, format.Word{})
	}
	return Result{}, stuck(unit, c, circuit.Bit)
}

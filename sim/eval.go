package sim

import (
	"context"
	"slices"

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
	lane := NewLane(unit, engine.Auto)
	lane.observers = observers
	return lane.Run(ctx, &c)
}

// Lane is one copy of a unit, for operations that must wait for one another.
type Lane struct {
	unit          *control.Unit
	pins          control.Pins
	limit         int
	combinational bool
	circuit       *engine.Circuit
	observers     []Observer

	operands        [3][]*engine.Port
	inValid, result []*engine.Port
	status          *engine.Port
	// driven is what the pins have had since the last operation, if there was one.
	driven setting
	used   bool
}

// NewLane powers a unit up.
func NewLane(unit *control.Unit, backend engine.Backend) *Lane {
	l := &Lane{
		unit: unit, pins: unit.Pins(), limit: unit.Spec.CycleLimit(), combinational: unit.Spec.Combinational(),
		circuit: engine.NewCircuitOn(unit.Netlist, backend),
	}
	l.circuit.Set(l.pins.OutReady, format.Word{1})
	ports := l.circuit.PortsOf
	for i, operand := range l.pins.Operands {
		l.operands[i] = ports(operand)
	}
	l.inValid, l.result, l.status = ports(l.pins.InValid), ports(l.pins.Result), ports(slices.Concat(l.pins.Flags, l.pins.NoResult))[0]
	return l
}

// Run runs an operation and takes its result, which is one cycle more. After an
// error the unit may be in the middle of the operation.
func (l *Lane) Run(ctx context.Context, c *format.Case) (result Result, err error) {
	circuit, pins := l.circuit, &l.pins
	if err := l.drive(c); err != nil {
		return Result{}, err
	}
	for cycles := range l.limit {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		if err := observe(circuit, l.observers); err != nil {
			return Result{}, err
		}
		if l.combinational || circuit.Bit(pins.OutValid[0]) {
			for limb, port := range l.result {
				result.Result[limb] = port.Get()
			}
			status := format.Flags(l.status.Get())
			result.Flags, result.NoResult, result.Cycles = status&^NoResult, status&NoResult != 0, cycles
			circuit.Clock()
			return result, nil
		}
		circuit.Clock()
		if cycles == 0 {
			l.offer(0)
		}
	}
	return Result{}, stuck(l.unit, *c, circuit.Bit)
}

func (l *Lane) drive(c *format.Case) error {
	if s := (setting{c.Op, c.Mode, c.Traps}); s != l.driven || !l.used {
		if err := l.unit.Spec.Require(c.Op); err != nil {
			return err
		}
		l.driven, l.used = s, true
		l.circuit.Set(l.pins.Op, format.Word{uint64(c.Op)})
		l.circuit.Set(l.pins.Mode, format.Word{uint64(c.Mode)})
		l.circuit.Set(l.pins.Traps, format.Word{uint64(c.Traps)})
	}
	for i := range l.operands {
		for limb, port := range l.operands[i] {
			port.Set(c.Operands[i][limb])
		}
	}
	l.offer(1)
	return nil
}

func (l *Lane) offer(valid uint64) {
	for _, port := range l.inValid {
		port.Set(valid)
	}
}

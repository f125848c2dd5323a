package scenario

import (
	"cmp"
	"context"
	"math"
	"math/big"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/driver"
	"github.com/fpusim/fpusim/sim/internal/system"
	"github.com/fpusim/fpusim/sim/scenario/internal/compiler"
	"github.com/fpusim/fpusim/sim/scenario/internal/runner"
	"github.com/fpusim/fpusim/sim/scenario/internal/wide"
)

// DefaultMaxCycles stops a run that sets no limit of its own.
const DefaultMaxCycles = system.DefaultMaxCycles

// Options are the choices for one run.
type Options struct {
	// Observers see every cycle of [Simulation.Device]. The caption is the current line.
	Observers []sim.Observer
	// Print, if set, gets each line as it is printed, and the result keeps no Output and no Values.
	Print func(line string) error
	// OnCase, if set, gets each operation as the unit accepts it.
	OnCase func(format.Case)
	// OnIssue, if set, gets the next instruction in each cycle in which there is one.
	OnIssue func(sim.Issue)
	// Seed chooses the random bits that each operation gets, on a unit with stochastic rounding.
	Seed uint64
	// Exact asks for [Printed.Exact].
	Exact bool
	// Trace names a new file for a database of tasks that Akita's Daisen shows.
	Trace string
	// MaxCycles bounds the run; 0 means [DefaultMaxCycles].
	MaxCycles int64
}

// Result is what a run did. An expectation that fails is no error, and does not stop the run.
type Result struct {
	// UnitName is the device's. Unit is zero unless that is one of the catalogue.
	UnitName string
	Unit     control.Spec
	// Cycles counts the unit's clock edges, from the one that could take the first instruction to the one that ends the last.
	Cycles, Operations int64
	// Stalls counts, by reason, the cycles in which the next instruction waited.
	Stalls map[string]int64
	Output []string
	Values []Printed
	// Of the Expectations that were checked, this many Failed. Failures describes the first hundred.
	Expectations, Failed int
	Failures             []error
	// Notes warns of the first hundred literals that were beyond the format's range, or looked like its raw bits,
	// and tells of comparisons and flags that the device lacks.
	Notes []string
}

// Printed is a floating-point value that a print statement showed.
type Printed struct {
	Line       int
	Expression string
	Format     format.Format
	Word       format.Word
	// Exact is what the same print shows when the host runs the scenario in
	// very high precision. It is nil where that is no number or is never
	// reached, and where it depends on an operation on bits.
	Exact *big.Float
}

// RelativeError returns |value - exact| / |exact|, which is infinite if the
// value is no number or misses an exact zero. Without an exact answer it reports false.
func (p Printed) RelativeError() (float64, bool) {
	got := wide.Of(p.Format.Value(p.Word))
	switch {
	case p.Exact == nil:
		return 0, false
	case wide.Ordered(format.Eq, got, p.Exact):
		return 0, true
	case got == nil || p.Exact.IsInf():
		return math.Inf(1), true
	}
	relative, _ := wide.New().Quo(wide.Difference(got, p.Exact), p.Exact).Float64()
	return math.Abs(relative), true
}

// Simulation is a scenario bound to a unit. It serves one goroutine at a time.
type Simulation struct {
	scenario *Scenario
	program  compiler.Program
	core     *control.Core
}

// Build is [Scenario.BuildOn] for a unit of the catalogue, which need not be the
// one that [Scenario.Unit] returns. It is built with the [Scenario.OptionalOps].
func (s *Scenario) Build(unit control.Spec) (*Simulation, error) {
	built, err := unit.Including(s.OptionalOps(unit)...).Build()
	if err != nil {
		return nil, err
	}
	return s.bind(runner.NewUnit(built.Device(), &built.Spec))
}

// BuildOn checks the scenario against a device, and gives that a register file just large enough.
func (s *Scenario) BuildOn(d *device.Device) (*Simulation, error) {
	if spec, err := control.Parse(d.Name); err == nil && d.Origin == nil {
		return s.bind(runner.NewUnit(d, &spec))
	}
	return s.bind(runner.NewUnit(d, nil))
}

func (s *Scenario) bind(unit *runner.Unit) (*Simulation, error) {
	p, err := compiler.Compile(s.file, unit, false)
	if err != nil {
		return nil, err
	}
	core, err := control.NewCore(driver.AfterReset(unit.Device), p.Registers)
	if err != nil {
		return nil, err
	}
	return &Simulation{scenario: s, program: p, core: core}, nil
}

// Device returns what observers see: the device inside its [control.Core], as its reset leaves it.
func (s *Simulation) Device() *device.Device { return s.core.Device() }

// Run simulates the scenario from power-up. After an error the result holds what was done until then.
func (s *Simulation) Run(ctx context.Context, options Options) (Result, error) {
	p, unit := s.program, s.program.Unit
	if options.MaxCycles <= 0 {
		options.MaxCycles = system.DefaultMaxCycles
	}

	out := &transcript{print: options.Print, result: Result{UnitName: unit.Name}}
	if unit.Spec != nil {
		out.result.Unit = *unit.Spec
	}
	config := system.Config{Observers: options.Observers, Trace: options.Trace, MaxCycles: options.MaxCycles, Patience: unit.Protocol.Limit}
	var steps int64
	report, err := system.Run(ctx, config, runner.NewSequencer(s.scenario.Name(), s.core, options.Seed, runner.Watchers{OnCase: options.OnCase, OnIssue: options.OnIssue}),
		func(host *system.Host[runner.Instruction, runner.Answer]) error {
			r := runner.OnGates(ctx, runner.Setup{Unit: unit, Registers: p.Registers.Count, MaxSteps: options.MaxCycles, Transcript: out}, host)
			p.Main(r)
			steps = r.Steps
			return r.Err
		})
	out.result.Cycles, out.result.Operations, out.result.Stalls = report.Cycles, report.Operations, report.Stalls
	if err = cmp.Or(err, out.flush()); err == nil && options.Exact {
		err = s.scenario.findExact(ctx, unit, out, steps)
	}
	return out.result, err
}

// findExact runs the scenario again on the host, and pairs what it prints with
// what the gates printed. That run may take other branches and longer loops,
// or fail; the values that it never reaches are left without an answer.
func (s *Scenario) findExact(ctx context.Context, unit *runner.Unit, printed *transcript, steps int64) error {
	p, err := compiler.Compile(s.file, unit, true)
	if err != nil || len(printed.result.Values) == 0 {
		return err
	}
	const slack, stretch = 100_000, 100
	out := &transcript{exactFor: printed, print: func(string) error { return nil }}
	p.Main(runner.OnHost(ctx, runner.Setup{Unit: unit, Registers: p.Registers.Count, MaxSteps: slack + stretch*steps, Transcript: out}))
	return ctx.Err()
}

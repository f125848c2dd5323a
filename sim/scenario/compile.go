package scenario

import (
	"fmt"
	"unicode/utf8"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
)

// maxRegisters bounds the register file, every gate of which is simulated in every cycle.
const maxRegisters = 1024

// flow says where a program goes after a statement.
type flow uint8

const (
	proceed flow = iota
	leaveLoop
	leaveFunction
	deliver // leave the function, whose result has been stored
	abort   // the runner holds an error
)

// action runs a statement.
type action func(r *runner) flow

// program is a scenario bound to a unit.
type program struct {
	spec      control.Spec
	main      action
	registers control.Registers
}

// compiler binds a scenario to a unit. No function is recursive, so the
// deepest stack of frames is known, and the register file is made just that large.
type compiler struct {
	firstError
	program
	own format.Format
	// exact is set when compiling for the host's high precision, and not for the gates.
	exact bool
	// foreign is set when the scenario was written for another format.
	foreign bool
	// converts is set if the unit is to print or read numerals.
	converts bool
	// The format has this many digits of this radix; found when first needed.
	radix, digits int

	*frame
	compiled map[*function]*frame
	imported map[*file]map[string]*function
	calls    int // functions now being compiled
}

// frame is a function in the compiler. Its registers are counted from the
// runner's base: first the variables, then scratch, then the frames that it calls.
type frame struct {
	*function
	file     *file
	assigned []bool // by register: an assignment stands earlier in the text
	size     int
	run      action // nil until the function is compiled
}

func compile(s *Scenario, spec control.Spec, exact bool) (program, error) {
	written, err := s.Unit()
	c := &compiler{
		program: program{spec: spec}, own: spec.Format(), exact: exact,
		foreign:  err != nil || written.Format() != spec.Format(),
		compiled: map[*function]*frame{}, imported: map[*file]map[string]*function{},
	}
	main := c.compileFunction(s.file.main, s.file)
	c.main, c.registers.Count = main.run, main.size
	if c.converts {
		c.registers.Count++
	}
	c.registers.Names = make([]string, len(main.variables))
	for name, slot := range main.variables {
		if isASCII := len(name) == utf8.RuneCountInString(name); isASCII {
			c.registers.Names[slot] = name
		}
	}
	return c.program, c.err
}

func (c *compiler) compileFunction(fn *function, in *file) *frame {
	if done := c.compiled[fn]; done != nil {
		return done
	}
	caller := c.frame
	f := &frame{function: fn, file: in, assigned: make([]bool, len(fn.variables))}
	for i := range fn.parameters {
		f.assigned[i] = true
	}
	c.frame, c.compiled[fn] = f, f
	c.calls++
	c.imports(in)
	c.reserve(fn.parameters, fn.name.at)
	f.run = c.block(fn.body)
	f.size = max(f.size, len(fn.variables))
	c.frame = caller
	c.calls--
	return f
}

// scratch returns the first register that holds no variable.
func (c *compiler) scratch() int { return len(c.variables) }

// reserve makes the frame at least that many registers long.
func (c *compiler) reserve(size int, at position) {
	if c.size = max(c.size, size); size > maxRegisters {
		c.fail(at, "the scenario needs more than %d registers for its variables and partial results", maxRegisters)
	}
}

// hold makes the registers wide enough for a format.
func (c *compiler) hold(f format.Format) { c.registers.Width = max(c.registers.Width, f.Width()) }

// need prepares the register file for an operation, and refuses one that the unit lacks.
func (c *compiler) need(op format.Op, at position) {
	if err := c.spec.Require(op); err != nil && !c.exact {
		if library, _ := findLibrary(op.String()); library != nil {
			err = fmt.Errorf("%w; `use %v` gives it as a routine", err, op)
		}
		c.check(at, err)
	}
	c.hold(op.Operand(c.own))
	c.hold(op.Result(c.own))
	c.registers.ReadPorts = max(c.registers.ReadPorts, op.Arity())
}

func (c *compiler) block(lines block) action {
	actions := make([]action, len(lines))
	for i := 0; i < len(lines) && c.err == nil; i++ {
		actions[i] = lines[i].statement(c)
	}
	return func(r *runner) flow {
		for i, act := range actions {
			r.enter(&lines[i])
			next := act(r)
			if r.err != nil {
				return abort
			}
			if next != proceed {
				return next
			}
		}
		return proceed
	}
}

// do makes an action of something that never jumps.
func do(run func(r *runner)) action {
	return func(r *runner) flow {
		run(r)
		return proceed
	}
}

package ieee

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// operation is all that a unit knows of an operation, or of a few close kin. Each
// stands in a file op_*.go, which registers it. A part may be described for a unit
// that lacks the operation: its conditions are then low, and elaboration removes it.
type operation struct {
	codes []format.Op
	// negating has, for each operand, the codes that first invert its sign.
	negating [3][]format.Op
	// symbols gives each code its rule for Popova's OV and UN.
	symbols rules

	// immediate is the whole of an operation that only looks at its operands and
	// never rounds. It serves both architectures. Any other has the four parts below.
	immediate func(u unit, x operands) []datapath.Rounded

	special       specialCases
	needs         func(u unit, code format.Op) needs
	combinational combinational
	sequential    sequential
}

type rules = map[symbols.Rule][]format.Op

// specialCases say what NaNs, infinities and zeros give. One field is set.
type specialCases struct {
	// verdicts are each low but for its own codes.
	verdicts func(u unit, x operands) []verdict
	// asOperand says that the result is a NaN or infinite just if a is.
	asOperand bool
}

// needs is what an operation asks of the parts that all share. A zero asks for no more than a sum does.
type needs struct {
	exponent int // the greatest magnitude that a biased exponent reaches

	// The rest concern the state machine.
	operand      int  // bits of Y's significand
	digits       int  // that X must be able to round to
	steps        int  // of a loop that may be longer than a division
	denormalizes bool // a result may have to shift right to become subnormal
}

// combinational is an operation's form in the fast preset.
type combinational struct {
	// terms are exact results, which the unit then normalizes and rounds.
	terms func(u unit, x operands) []term
	// rounded are results that are rounded in a way of their own. They are zero for other codes.
	rounded func(u unit, x operands, verdict verdict) []datapath.Rounded
	// loops says that there is none, so the state machine beside the pipeline does it.
	loops bool
}

// sequential is an operation's form in the state machine. It must leave idle, by
// joining a common state or by a start that it gives while defining its own.
type sequential struct {
	// states declares its own states, and returns what defines them once all are declared.
	states func(s *machine) (define func())
	// load runs in idle, after a has gone to X and b to Y.
	load func(s *machine, x operands)
	// joins says when it goes from idle straight to a common state.
	joins func(s *machine, x operands) joins
}

type joins = map[*rtl.State]rtl.Bit

// operations has every operation under each of its codes. Being a map, it keeps no trace of the order of registration.
var operations = map[format.Op]*operation{}

// register adds an operation. One that lacks a part stops every test and command at once.
func register(op operation) {
	if err := op.check(); err != nil {
		panic(fmt.Sprintf("operation %v: %v", op.codes, err))
	}
	for _, code := range op.codes {
		operations[code] = &op
	}
}

func (op operation) check() error {
	switch {
	case len(op.codes) == 0 || slices.ContainsFunc(op.codes, func(code format.Op) bool { return operations[code] != nil }):
		return errors.New("it needs codes of its own")
	case op.immediate != nil:
	case op.special.verdicts == nil && !op.special.asOperand:
		return errors.New("it has no special cases")
	case op.needs == nil:
		return errors.New("it does not say what it needs")
	case op.combinational.terms == nil && op.combinational.rounded == nil && !op.combinational.loops:
		return errors.New("it has no combinational form, and does not say that it loops")
	case op.sequential.states == nil && op.sequential.joins == nil:
		return errors.New("it has no sequential form")
	}
	return symbols.Rules{Followers: op.symbols}.Check(op.codes)
}

// inOrder lists the operations that an order names, and then the unit's others.
func inOrder(order []format.Op, o design.Options) (ops []*operation) {
	for _, code := range slices.Concat(order, o.Ops) {
		if !slices.Contains(ops, operations[code]) {
			ops = append(ops, operations[code])
		}
	}
	return ops
}

// rulesOf gathers what the operations say of signs and symbols.
func rulesOf(o design.Options) symbols.Rules {
	all := symbols.Rules{Followers: rules{}}
	for _, op := range inOrder(standard, o) {
		for rule, codes := range op.symbols {
			all.Followers[rule] = append(all.Followers[rule], codes...)
		}
		for i, codes := range op.negating {
			all.Negating[i] = append(all.Negating[i], codes...)
		}
	}
	return all
}

package design

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Halves are the two ways in which a family computes. The small and balanced
// presets use only the state machine; fast uses it only for what must loop.
type Halves struct {
	// Loops reports whether an operation has no combinational form.
	Loops func(format.Op) bool
	// Compute is the other operations as one combinational circuit.
	Compute func(*rtl.Module, Options, Request) Outcome
	// Machine does any operation, one at a time.
	Machine func(*rtl.Module, Options, Request) Response
}

func (h Halves) split(o Options) (straight, looping Options) {
	straight, looping = o, o
	straight.Ops = slices.DeleteFunc(slices.Clone(o.Ops), h.Loops)
	looping.Ops = slices.DeleteFunc(slices.Clone(o.Ops), straight.has)
	return straight, looping
}

// Check refuses a pipeline that cannot be built.
func (h Halves) Check(o Options) error {
	straight, looping := h.split(o)
	switch {
	case o.Pipelined && o.Shift != Barrel:
		return errors.New("fast takes only shift=barrel; small and balanced take shift=serial too")
	case o.Pipelined && o.Mul != Tree && o.Mul != BoothTree:
		return fmt.Errorf("fast takes only mul=tree, or for a binary format mul=booth-tree; small and balanced take mul=%s too", o.Mul)
	case !o.Combinational() || len(looping.Ops) == 0:
		return nil
	}
	err := fmt.Errorf("some operations need a clock (%s); give stages=1 or more", JoinNames(looping.Ops, ", "))
	if len(straight.Ops) > 0 {
		err = fmt.Errorf("%w, or leave them out with ops=%s", err, JoinNames(straight.Ops, "+"))
	}
	return err
}

// Build describes the unit that the options ask for.
//
// A pipeline accepts an operation every cycle and answers after Stages of them;
// a result that is not taken stalls it all. Operations that loop go to a state
// machine beside it. While that works nothing is accepted, and its result waits
// for the pipeline to drain, so results come in order.
func (h Halves) Build(m *rtl.Module, o Options, request Request) Response {
	straight, looping := h.split(o)
	if !o.Pipelined || len(straight.Ops) == 0 {
		return h.Machine(m, o, request)
	}
	widened := func(outcome Outcome) Outcome {
		outcome.Result = outcome.Result.ZeroExtend(o.ResultWidth())
		return outcome
	}
	compute := func() Outcome { return widened(h.Compute(m, straight, request)) }
	if o.Combinational() {
		return Response{Outcome: compute()}
	}

	occupied := m.Reg("occupied", o.Stages).ResetTo(rtl.Zeros(o.Stages))
	advance := request.Taken.Or(occupied.Q.Top().Not())
	response := Response{Ready: advance, Valid: occupied.Q.Top()}
	entering := rtl.WireLike(m, "entering", rtl.Low)
	m.While(entering.Value, func() { response.Outcome = rtl.Pipeline(m, o.Stages, advance, compute) })
	loops := Decode(request.Op, o.Ops).Is(looping.Ops...)
	if len(looping.Ops) > 0 {
		drained := occupied.Q.IsZero()
		side := request
		side.Valid, side.Taken = rtl.All(request.Valid, loops, advance), request.Taken.And(drained)
		leave := m.Enter("iterative")
		machine := h.Machine(m, looping, side)
		leave()
		response = Response{
			Ready:   advance.And(machine.Ready),
			Valid:   response.Valid.Or(machine.Valid.And(drained)),
			Outcome: rtl.Choose(response.Valid, response.Outcome, widened(machine.Outcome)),
		}
	}
	enters := rtl.All(request.Valid, response.Ready, loops.Not())
	entering.Set(enters)
	m.If(advance, func() { occupied.Set(rtl.Cat(occupied.Q.DropHigh(1), enters)) })
	return response
}

// JoinNames lists things by name, for a message.
func JoinNames[T fmt.Stringer](items []T, separator string) string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = item.String()
	}
	return strings.Join(names, separator)
}

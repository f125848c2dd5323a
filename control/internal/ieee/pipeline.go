package ieee

import (
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// pipeline is the unit of the fast preset. It accepts an operation every cycle
// and answers after Stages of them; a result that is not taken stalls it all.
//
// Div, sqrt and rem go to a state machine beside the pipeline. While that
// works nothing is accepted, and its result waits for the pipeline to drain,
// so results come in order.
func (u unit) pipeline(request design.Request) design.Response {
	isIterative := func(op format.Op) bool { return slices.Contains(iterative, op) }
	straight, looping := u.only(func(op format.Op) bool { return !isIterative(op) }), u.only(isIterative)
	switch {
	case len(straight.Ops) == 0:
		return looping.stateMachine(request)
	case u.Combinational():
		return design.Response{Outcome: straight.compute(request)}
	}

	occupied := u.Reg("occupied", u.Stages).ResetTo(rtl.Zeros(u.Stages))
	advance := request.Taken.Or(occupied.Q.Top().Not())
	response := design.Response{
		Ready:   advance,
		Valid:   occupied.Q.Top(),
		Outcome: rtl.Pipeline(u.Module, u.Stages, advance, func() design.Outcome { return straight.compute(request) }),
	}
	toDivider := design.Decode(request.Op, u.Ops).Is(iterative...)
	if len(looping.Ops) > 0 {
		drained := occupied.Q.IsZero()
		side := request
		side.Valid, side.Taken = rtl.All(request.Valid, toDivider, advance), request.Taken.And(drained)
		leave := u.Enter("iterative")
		divider := looping.stateMachine(side)
		leave()
		divider.Result = u.asResult(divider.Result)
		response = design.Response{
			Ready:   advance.And(divider.Ready),
			Valid:   response.Valid.Or(divider.Valid.And(drained)),
			Outcome: rtl.Choose(response.Valid, response.Outcome, divider.Outcome),
		}
	}
	enters := rtl.All(request.Valid, response.Ready, toDivider.Not())
	u.If(advance, func() { occupied.Set(rtl.Cat(occupied.Q.DropHigh(1), enters)) })
	return response
}

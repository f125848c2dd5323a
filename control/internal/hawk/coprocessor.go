package hawk

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/ieee"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// The ports that the coprocessor has beside those of every unit. They hold with the result.
const (
	ConditionPort = "nzvc" // after a COGET
	TrapPort      = "trap" // bit 0: the coprocessor is disabled; bit 1: it has no such instruction
)

// build describes the coprocessor. Every instruction gets one answer, in order.
//
//	a transfer     idle, answer            1 cycle; the next may be accepted as it is answered
//	an operation   idle, operate ...       the IEEE unit's cycles; its answer writes the accumulator
//
// Nothing is accepted during an operation, so no instruction sees a stale accumulator.
func build(m *rtl.Module, o design.Options, request design.Request) design.Response {
	leave := m.Enter("control")
	fsm := m.FSM("state")
	idle, answer, operate := fsm.State("idle"), fsm.State("answer"), fsm.State("operate")
	destination := m.Reg("destination", 1)
	ready := idle.Active().Or(answer.Active().And(request.Taken))
	accepted := request.Valid.And(ready)
	leave()

	r := newRegisters(m)
	i := decode(m, o, request, r.enabled)

	leave = m.Enter("operands")
	word := request.Operands[0]
	accumulator := r.accumulators.Read(i.Accumulator)
	operand := rtl.Cat(word, rtl.When(r.long, r.low.Q))
	// An integer is one word in both formats, and the long unit takes it in its low half.
	unary := rtl.Cat(word, rtl.Choose(i.Op.Is(int(format.FromI32)), word, r.low.Q))
	work := design.Request{
		Valid: accepted.And(i.Operate), Taken: request.Taken,
		Settings: design.Settings{Op: i.Op, Mode: request.Mode, Traps: request.Traps},
		Operands: [3]rtl.Bus{rtl.Choose(i.Unary, unary, accumulator), operand},
	}
	leave()
	unit := rtl.Choose(r.long,
		arithmetic(m, "long", inFormat(o, format.Binary64), i.Operate.And(r.long), work),
		arithmetic(m, "short", inFormat(o, format.Binary32), i.Operate.AndNot(r.long), work))
	read := r.read(m, i, accumulator)

	leave = m.Enter("answer")
	got, trapped := rtl.RegLike(m, "got", read), rtl.RegLike(m, "trap", i.Trap)
	leave()

	accept := func() {
		got.Set(read)
		trapped.Set(i.Trap)
		destination.Set(i.Accumulator)
		m.If(i.SetStatus, func() { r.setStatus(word) }).
			ElseIf(i.SetLow, func() { r.low.Set(word) }).
			ElseIf(i.Load, func() { r.setAccumulator(i.Accumulator, operand) }).
			ElseIf(i.Read.And(r.long), func() { r.low.Set(accumulator.Low(wordBits)) })
	}
	begin := func() { m.If(i.Operate, fsm.To(operate)).Else(fsm.To(answer)) }

	m.If(accepted, accept)
	fsm.In(idle, func() { m.If(accepted, begin) })
	fsm.In(answer, func() { m.If(accepted, begin).ElseIf(request.Taken, fsm.To(idle)) })
	fsm.In(operate, func() {
		m.If(unit.Valid.And(request.Taken), func() {
			r.setAccumulator(destination.Q, unit.Result)
			fsm.Goto(idle)
		})
	})

	m.Output(ConditionPort, rtl.Cat(got.Q.N, got.Q.Z, rtl.Low, got.Q.C))
	m.Output(TrapPort, rtl.Cat(trapped.Q.Undefined, trapped.Q.Disabled))
	return design.Response{
		Ready: ready, Valid: answer.Active().Or(unit.Valid),
		Outcome: design.Outcome{Result: got.Q.Word, Flags: rtl.When(unit.Valid, unit.Flags)},
	}
}

// arithmetic adds the IEEE unit of one format. Its operands and its result are
// left-justified, as in an accumulator. Unless it is selected it sees only zeros, and so keeps still.
func arithmetic(m *rtl.Module, name string, o design.Options, selected rtl.Bit, work design.Request) design.Response {
	defer m.Enter(name)()
	request := rtl.When(selected, work)
	request.Taken = work.Taken
	for n := range 2 {
		request.Operands[n] = request.Operands[n].High(o.Format.Width())
	}
	response := ieee.Family{}.Build(m, o, request)
	response.Result = response.Result.PadLow(2 * wordBits)
	return response
}

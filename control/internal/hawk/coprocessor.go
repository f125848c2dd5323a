package hawk

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/ieee"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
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
//	a transfer          idle, answer                1 cycle; the next may be accepted as it is answered
//	an operation        idle, operate ...           the IEEE unit's cycles; its answer writes the accumulator
//	on a short number   idle, start, operate ...    one more, so that lengthening does not slow the clock
//
// Nothing is accepted during an operation, so no instruction sees a stale accumulator.
func build(m *rtl.Module, o design.Options, request design.Request) design.Response {
	leave := m.Enter("control")
	fsm := m.FSM("state")
	idle, answer, operate, start := fsm.State("idle"), fsm.State("answer"), fsm.State("operate"), fsm.State("start")
	destination := m.Reg("destination", 1)
	ready := idle.Active().Or(answer.Active().And(request.Taken))
	accepted := request.Valid.And(ready)
	leave()

	r := newRegisters(m)
	i := decode(m, o, request, r)
	word := request.Operands[0]
	lengthened := lengthen(m, o, word)

	leave = m.Enter("operands")
	accumulator := r.accumulators.Read(rtl.Choose(start.Active(), destination.Q, i.Accumulator))
	whole := rtl.Cat(word, r.low.Q)
	offered := operation{Op: i.Op, Mode: request.Mode, Unary: i.Unary, Operand: whole}
	deferred := rtl.RegLike(m, "deferred", offered)
	m.If(accepted.And(i.Lengthens), func() {
		deferred.Set(operation{Op: i.Op, Mode: request.Mode, Unary: i.Unary, Operand: lengthened})
	})
	work := rtl.Choose(start.Active(), deferred.Q, offered).request(accumulator, request)
	work.Valid = start.Active().Or(accepted.And(i.Operate.AndNot(i.Lengthens)))
	loaded := rtl.Choose(r.long, whole, lengthened)
	leave()

	t := teller{m, o, r}
	t.tellRegisters()
	m.While(accepted, func() { t.tellSetting(i, word, loaded) })
	m.While(start.Active(), func() { m.Say("The binary64 unit starts on the lengthened operand.") })
	unit := arithmetic(m, o, work)
	read, number := r.read(m, i, accumulator)
	var shortened reading
	var shorteningFlags datapath.Flags
	words.Only(m, func() rtl.Bit { return answer.Active().And(request.Taken) }, func() {
		shortened, shorteningFlags = shorten(t, accepted, i.Read.AndNot(r.long), request.Mode, number)
	})

	leave = m.Enter("answer")
	got, trapped := rtl.RegLike(m, "got", read), rtl.RegLike(m, "trap", i.Trap)
	given, flags := rtl.Merge(got.Q, shortened), rtl.Choose(unit.Valid, unit.Flags, shorteningFlags.Bus())
	leave()

	accept := func() {
		got.Set(read)
		trapped.Set(i.Trap)
		destination.Set(i.Accumulator)
		m.If(i.SetStatus, func() { r.setStatus(word) }).
			ElseIf(i.SetLow, func() { r.low.Set(word) }).
			ElseIf(i.Load, func() { r.setAccumulator(i.Accumulator, loaded) }).
			ElseIf(i.Read.And(r.long), func() { r.low.Set(accumulator.Low(wordBits)) })
	}
	begin := func() { m.If(i.Lengthens, fsm.To(start)).ElseIf(i.Operate, fsm.To(operate)).Else(fsm.To(answer)) }

	m.If(accepted, accept)
	fsm.In(idle, func() {
		m.If(accepted, begin)
		m.While(accepted, func() { t.tellGetting(i, read, number) })
	})
	fsm.In(answer, func() {
		m.If(accepted, begin).ElseIf(request.Taken, fsm.To(idle))
		m.Say("The coprocessor's answer {}.", words.Or(request.Taken, "is taken, which ends the instruction", "waits to be taken"))
		m.While(accepted, func() { t.tellGetting(i, read, number) })
	})
	fsm.In(start, fsm.To(operate))
	fsm.In(operate, func() {
		m.If(unit.Valid.And(request.Taken), func() {
			r.setAccumulator(destination.Q, unit.Result)
			t.tellWriteBack(destination.Q, unit.Result)
			fsm.Goto(idle)
		})
	})

	m.Output(ConditionPort, rtl.Cat(given.N, given.Z, rtl.Low, given.C))
	m.Output(TrapPort, rtl.Cat(trapped.Q.Undefined, trapped.Q.Disabled))
	return design.Response{Ready: ready, Valid: answer.Active().Or(unit.Valid), Outcome: design.Outcome{Result: given.Word, Flags: flags}}
}

// operation is what a COSET asks of the IEEE unit.
type operation struct {
	Op, Mode rtl.Bus
	Unary    rtl.Bit
	Operand  rtl.Bus // long, or a short integer in the high half
}

func (p operation) request(accumulator rtl.Bus, outer design.Request) design.Request {
	// The unit takes a short integer in its low half.
	high := p.Operand.High(wordBits)
	unary := rtl.Cat(high, rtl.Choose(p.Op.Is(int(format.FromI32)), high, p.Operand.Low(wordBits)))
	return design.Request{
		Taken:    outer.Taken,
		Settings: design.Settings{Op: p.Op, Mode: p.Mode, Traps: outer.Traps},
		Operands: [3]rtl.Bus{rtl.Choose(p.Unary, unary, accumulator), p.Operand},
	}
}

// arithmetic adds the binary64 unit, which works for both formats. Until an operation starts it sees only zeros, and so keeps still.
func arithmetic(m *rtl.Module, o design.Options, work design.Request) design.Response {
	defer m.Enter("arithmetic")()
	work.Settings, work.Operands = rtl.When(work.Valid, work.Settings), rtl.When(work.Valid, work.Operands)
	return ieee.Family{}.Build(m, unitOptions(o), work)
}

package design

import (
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/rtl"
)

// Sequencer is the handshake of a state machine that does one operation at a time:
//
//	idle   in_ready is high; with in_valid, the family goes to a state of its own
//	...    the family's states, of which the last calls Finish
//	done   out_valid is high, and the outcome holds until out_ready
type Sequencer struct {
	m              *rtl.Module
	fsm            *rtl.FSM
	offered, taken rtl.Bit
	outcome        rtl.Reg[Outcome]
	idle, done     *rtl.State
	// keep is set if there is no output register. The ports then show unregistered.
	keep         Keeper
	unregistered Outcome
}

// Keeper stands in for the output register. It stores the outcome of the one call of Finish in the
// family's own registers, and returns what the ports show: that, or the one that SetOutcome was given.
type Keeper func(finished, set Outcome) Outcome

// DropRegister does without the output register. It comes after the one call of SetOutcome,
// whose outcome must be a function of registers that stand still in done, and before Finish.
func (q *Sequencer) DropRegister(keep Keeper) { q.keep = keep }

// NewSequencer adds the outcome's register to the scope, for an FSM that has no states yet.
func NewSequencer(m *rtl.Module, fsm *rtl.FSM, o Options, request Request) *Sequencer {
	outcome := rtl.RegLike(m, "out", Outcome{Result: rtl.Zeros(o.ResultWidth()), Flags: rtl.Zeros(FlagBits)})
	return &Sequencer{m: m, fsm: fsm, offered: request.Valid, taken: request.Taken, outcome: outcome}
}

// DeclareStates declares idle, then the family's states, then done.
func (q *Sequencer) DeclareStates(family func()) {
	q.idle = q.fsm.State("idle")
	family()
	q.done = q.fsm.State("done")
}

// Accept defines idle and done. The body of idle should load its registers in
// every cycle, so that in_valid has only the FSM to drive.
func (q *Sequencer) Accept(idle func()) Response {
	q.fsm.In(q.idle, idle)
	outcome, where := q.outcome.Q, "stands in the output register"
	if q.keep != nil {
		outcome, where = q.unregistered, "is read straight from the working registers"
	}
	q.fsm.In(q.done, func() {
		q.m.If(q.taken, q.fsm.To(q.idle))
		q.m.Say("The result "+where+", and {}.", words.Or(q.taken, "is taken", "waits to be taken"))
	})
	return Response{Ready: q.idle.Active(), Valid: q.done.Active(), Outcome: outcome}
}

// WhileAccepting tells the sentences in body only in the cycle in which an operation is accepted.
func (q *Sequencer) WhileAccepting(body func()) {
	q.m.While(q.idle.Active(), func() { q.m.While(q.offered, body) })
}

// Delivering makes the assignments in body while the result waits, and tells its sentences once, as the result is taken.
func (q *Sequencer) Delivering(body func()) {
	q.m.If(q.done.Active(), func() { q.m.While(q.taken, body) })
}

// Finish ends the operation with an outcome.
func (q *Sequencer) Finish(outcome Outcome) {
	if q.keep != nil {
		outcome = q.keep(outcome, q.unregistered)
	}
	q.SetOutcome(outcome)
	q.GotoDone()
}

// SetOutcome is the first half of Finish, for a state that may yet go elsewhere.
func (q *Sequencer) SetOutcome(outcome Outcome) {
	q.outcome.Set(outcome)
	q.unregistered = outcome
}

// GotoDone is the second half of Finish.
func (q *Sequencer) GotoDone() { q.fsm.Goto(q.done) }

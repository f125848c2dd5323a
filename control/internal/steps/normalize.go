package steps

import (
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/rtl"
)

// Normalization justifies both operands. Only X can shift, so Y changes places
// with it, and changes back.
type Normalization struct {
	machine *Machine
	// First is the state in which it begins.
	First    *rtl.State
	exchange *rtl.State
}

// Normalization declares the states, which Define must then define.
func (s *Machine) Normalization() Normalization {
	return Normalization{s, s.State("normalize_operand"), s.State("exchange")}
}

// Define runs done in the last cycle. While onlyX is high, Y is left alone and doneWithX runs instead.
func (n Normalization) Define(done func(), onlyX rtl.Bit, doneWithX func()) {
	s := n.machine
	var exchanged rtl.Reg[rtl.Bit]
	s.Scope("normalizer", func() { exchanged = s.Flag("exchanged").ResetTo(rtl.Low) })
	s.In(n.First, func() {
		s.Justify(rtl.Low, func() {
			s.If(onlyX, doneWithX).ElseIf(s.Y.Significand.Q.Top().AndNot(exchanged.Q), done).Else(s.To(n.exchange))
		})
	})
	s.In(n.exchange, func() {
		s.Say("{}", words.Or(exchanged.Q, "Both are normalized, and go back to their own registers.", "Y must be normalized too, and only X has a shifter."))
		s.Exchange()
		exchanged.Set(exchanged.Q.Not())
		s.If(exchanged.Q, done).Else(s.To(n.First))
	})
}

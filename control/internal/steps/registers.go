package steps

import (
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// meaning is how to read a register in some states.
type meaning struct {
	while  rtl.Bit
	phrase rtl.Phrase
}

// meanings are those that the steps give a register. The last that applies wins.
type meanings []meaning

func (m *meanings) add(while rtl.Bit, text string, values ...rtl.Phrase) {
	*m = append(*m, meaning{while, rtl.Words(text, values...)})
}

func (m *meanings) or(usual rtl.Phrase) rtl.Phrase {
	for _, each := range *m {
		usual = rtl.Either(each.while, each.phrase, usual)
	}
	return usual
}

var unused = rtl.Words("not in use")

// ReadX says how to read X in a state of the family's own, where it holds no plain number.
func (s *Machine) ReadX(while rtl.Bit, text string, values ...rtl.Phrase) {
	s.inX.add(while, text, values...)
}

// ReadMQ says what MQ holds in such a state.
func (s *Machine) ReadMQ(while rtl.Bit, text string, values ...rtl.Phrase) {
	s.inMQ.add(while, text, values...)
}

// TellRegisters says what X, Y and MQ hold in each cycle. A family calls it once all the steps are added.
func (s *Machine) TellRegisters() {
	s.Tell(netlist.Register, "X (accumulator)", s.inX.or(s.OldX()))
	s.Tell(netlist.Register, "Y (operand)", s.OldY())
	if len(s.inMQ) > 0 {
		s.Tell(netlist.Register, "MQ (multiplier or quotient)", s.inMQ.or(unused))
	}
}

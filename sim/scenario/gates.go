package scenario

import (
	"github.com/sarchlab/akita/v5/sim/messaging"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/internal/system"
)

type instructionKind uint8

const (
	operateInstruction instructionKind = iota
	moveInstruction
	readInstruction
	statusInstruction
)

// instruction is a message from the host to the FPU.
type instruction struct {
	Kind       instructionKind
	Op         format.Op
	Mode       format.Rounding
	Traps      format.Flags
	Answer     bool // reply with an operation's outcome
	ClearFlags bool
	To         register
	Sources    [3]origin
	Line       string
}

// origin is where an operand comes from.
type origin struct {
	InRegister bool
	Register   register
	Literal    format.Word
}

// Caption implements [system.Request].
func (i instruction) Caption() string { return i.Line }

// answer is a message from the FPU to the host.
type answer struct {
	Outcome format.Outcome
	Status  status
}

var _ = messaging.DefineProtocol(
	messaging.RoleDef{Name: "host", Sends: []any{instruction{}}},
	messaging.RoleDef{Name: "fpu", Sends: []any{answer{}}},
)

// gates is the machine that sends a program's work to the simulated FPU.
type gates struct {
	host *system.Host[instruction, answer]
}

func originOf(v value) origin { return origin{v.inRegister, v.register, v.word} }

func (g gates) send(i instruction, wait bool) (answer, error) {
	i.Line = g.host.Caption
	if err := g.host.Send(i); err != nil || !wait {
		return answer{}, err
	}
	return g.host.Receive()
}

func (g gates) operate(op format.Op, s settings, to register, operands [3]value, wait bool) (format.Outcome, error) {
	i := instruction{Kind: operateInstruction, Op: op, Mode: s.mode, Traps: s.traps, Answer: wait, To: to}
	for port, v := range operands {
		i.Sources[port] = originOf(v)
	}
	a, err := g.send(i, wait)
	return a.Outcome, err
}

func (g gates) move(to register, from value) error {
	_, err := g.send(instruction{Kind: moveInstruction, To: to, Sources: [3]origin{originOf(from)}}, false)
	return err
}

func (g gates) read(v value) (reading, error) {
	if v.inRegister {
		a, err := g.send(instruction{Kind: readInstruction, Sources: [3]origin{originOf(v)}}, true)
		if err != nil {
			return reading{}, err
		}
		v.word = a.Outcome.Result
	}
	return reading{v.format, v.word, numberOf(v.format.Value(v.word))}, nil
}

func (g gates) status(clearFlags bool) (status, error) {
	a, err := g.send(instruction{Kind: statusInstruction, ClearFlags: clearFlags}, true)
	return a.Status, err
}

func (g gates) label(caption string) { g.host.Caption = caption }

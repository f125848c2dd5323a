package runner

import (
	"github.com/sarchlab/akita/v5/sim/messaging"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/internal/system"
	"github.com/fpusim/fpusim/sim/scenario/internal/syntax"
	"github.com/fpusim/fpusim/sim/scenario/internal/wide"
)

type instructionKind uint8

const (
	operateInstruction instructionKind = iota
	moveInstruction
	readInstruction
	statusInstruction
)

func (i *Instruction) name() string {
	return [...]string{i.Op.String(), moveInstruction: "move", readInstruction: "read", statusInstruction: "status"}[i.Kind]
}

// Instruction is a request from the host to the FPU.
type Instruction struct {
	Kind       instructionKind
	Op         format.Op
	Mode       format.Rounding
	Traps      format.Flags
	Answer     bool // reply with an operation's outcome
	ClearFlags bool
	Opens      bool // a turn of its statement
	To         Register
	Sources    []origin
	From       place
	Printed    int64 // lines, before it
}

// origin is where an operand comes from: a register, or if that is noRegister, the literal.
type origin struct {
	Register Register
	Literal  format.Word
}

const noRegister Register = -1

// place is the statement that an instruction comes from.
type place struct {
	Caption string
	// Line and Column are in the user's file: for a library's statement, they are the call's.
	Line, Column int32
}

// Answer is a reply from the FPU to the host.
type Answer struct {
	Outcome format.Outcome
	Status  Status
}

var _ = messaging.DefineProtocol(
	messaging.RoleDef{Name: "host", Sends: []any{system.Requests[Instruction]{}}},
	messaging.RoleDef{Name: "fpu", Sends: []any{Answer{}}},
)

// gates is the machine that sends a program's work to the simulated FPU.
type gates struct {
	host       *system.Host[Instruction, Answer]
	transcript Transcript
	at         place
	opens      bool // nothing has been sent since the last label
	// latest has the sources of the last instruction to write each register. A loop
	// gives the same ones again, and its instructions then share the list.
	latest [][]origin
}

func originOf(v *Value) origin {
	if v.inRegister {
		return origin{Register: v.register}
	}
	return origin{noRegister, *v.word}
}

func (o *origin) isOf(v *Value) bool {
	if v.inRegister {
		return o.Register == v.register
	}
	return o.Register == noRegister && o.Literal == *v.word
}

func (g *gates) origins(to Register, values ...Value) []origin {
	list := g.latest[to]
	same := len(list) == len(values)
	for i := 0; same && i < len(list); i++ {
		same = list[i].isOf(&values[i])
	}
	if !same {
		list = make([]origin, len(values))
		for i := range values {
			list[i] = originOf(&values[i])
		}
		g.latest[to] = list
	}
	return list
}

func (g *gates) send(i *Instruction) error {
	i.From, i.Opens, i.Printed, g.opens = g.at, g.opens, g.transcript.Lines(), false
	return g.host.Send(i)
}

func (g *gates) ask(i *Instruction) (Answer, error) {
	if err := g.send(i); err != nil {
		return Answer{}, err
	}
	return g.host.Receive()
}

func (g *gates) operate(op *format.Signature, s settings, to Register, operands []Value, outcome *format.Outcome) error {
	i := Instruction{
		Kind: operateInstruction, Op: op.Op, Mode: s.Mode, Traps: s.Traps, Answer: outcome != nil,
		To: to, Sources: g.origins(to, operands...),
	}
	if outcome == nil {
		return g.send(&i)
	}
	a, err := g.ask(&i)
	*outcome = a.Outcome
	outcome.Result = outcome.Result.Low(op.Result.Width())
	return err
}

func (g *gates) move(to Register, from Value) error {
	return g.send(&Instruction{Kind: moveInstruction, To: to, Sources: g.origins(to, from)})
}

func (g *gates) read(v Value) (Reading, error) {
	word := v.word
	if v.inRegister {
		a, err := g.ask(&Instruction{Kind: readInstruction, Sources: []origin{originOf(&v)}})
		if err != nil {
			return Reading{}, err
		}
		word = new(a.Outcome.Result.Low(v.Format.Width()))
	}
	return Reading{v.Format, *word, wide.Of(v.Format.Value(*word))}, nil
}

func (g *gates) status(clearFlags bool) (Status, error) {
	a, err := g.ask(&Instruction{Kind: statusInstruction, ClearFlags: clearFlags})
	return a.Status, err
}

func (g *gates) catchUp() error { return g.host.CatchUp() }

func (g *gates) label(l *syntax.Line) {
	if g.at.Caption, g.opens = l.Caption, true; !l.At.File.IsLibrary {
		g.at.Line, g.at.Column = int32(l.At.Line), int32(l.At.Column)
	}
}

package runner

import (
	"errors"
	"math/rand/v2"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/driver"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/sim/internal/system"
	"github.com/fpusim/fpusim/sim/source"
)

// Why an instruction waits.
const (
	stallDependency = "dependency" // for a result that is still in the unit
	stallBusy       = "busy"       // for the unit, or a port of the register file, to be free
)

// sequencer is the [system.Device] that feeds instructions to a core in order,
// at most one a cycle. Its scoreboard holds an instruction back until the
// results that it needs have been written; there is no bypass.
type sequencer struct {
	Watchers
	file    string
	core    *control.Core
	device  *device.Device
	circuit *engine.Circuit
	driver  *driver.One
	pins    registerPins
	random  *rand.PCG
}

// Watchers are told of the sequencer's work. Either may be nil.
type Watchers struct {
	OnCase  func(format.Case)
	OnIssue func(sim.Issue)
}

// Scoreboard is what the sequencer remembers.
type Scoreboard struct {
	InFlight []flight // oldest first, as results come
	Loaded   bool     // the offered instruction is on the pins
	Stall    string   // why it cannot start, whatever the unit says
	Latest   place    // of the last instruction to be loaded
	Status   Status
}

// flight is an operation inside the unit.
type flight struct {
	To       Register
	Answer   bool
	Accepted int64
	From     place
}

// NewSequencer returns the FPU's side of a run of the named file. The core must need no reset.
func NewSequencer(file string, core *control.Core, seed uint64, watchers Watchers) system.Device[Instruction, Answer, Scoreboard] {
	d, circuit := core.Device(), engine.NewCircuit(core.Netlist)
	return &sequencer{
		file: file, core: core, device: d, Watchers: watchers, random: rand.NewPCG(seed, 0),
		circuit: circuit, driver: driver.NewOne(d, circuit), pins: newRegisterPins(core, circuit),
	}
}

func (s *sequencer) Gates() (*netlist.Netlist, *engine.Circuit) { return s.core.Netlist, s.circuit }

func (s *sequencer) Caption(b *Scoreboard, _ bool) string { return b.oldest().Caption }

func (s *sequencer) Blame(b *Scoreboard, err error) error {
	at := b.oldest()
	return &source.Error{Name: s.file, Line: int(at.Line), Column: int(at.Column), Err: err}
}

// oldest follows the oldest work that is not done.
func (b *Scoreboard) oldest() place {
	if len(b.InFlight) > 0 {
		return b.InFlight[0].From
	}
	return b.Latest
}

func (s *sequencer) Drive(b *Scoreboard, offered *Instruction) error {
	working := len(b.InFlight) > 0
	// A device that takes one operation at a time keeps the read ports until it answers.
	holding := working && !s.device.Protocol.Overlaps
	if offered != nil && !b.Loaded && !holding {
		if err := s.load(b, offered); err != nil {
			return err
		}
	}
	b.Stall = ""
	if offered != nil && working && b.mustWait(offered) {
		b.Stall = stallDependency
	} else if holding {
		b.Stall = stallBusy
	}
	starts := offered != nil && b.Stall == ""
	s.driver.Offer(starts && offered.Kind == operateInstruction, true)
	s.pins.move.set(bitOf(starts && offered.Kind == moveInstruction))
	s.pins.awaited.set(bitOf(s.driver.Awaits()))
	if working {
		s.pins.resultTo.set(uint64(b.InFlight[0].To))
	} else if offered != nil {
		s.pins.resultTo.set(uint64(offered.To)) // a combinational unit answers at once
	}
	return nil
}

func (s *sequencer) load(b *Scoreboard, i *Instruction) error {
	b.Loaded, b.Latest = true, i.From
	s.pins.fetch(i.Sources)
	switch i.Kind {
	case operateInstruction:
		if bits := len(s.device.Ports.Random.Nets); bits > 0 {
			s.driver.SetRandom(uint32(s.random.Uint64() >> (64 - bits)))
		}
		return s.driver.Choose(i.Op, i.Mode, i.Traps)
	case moveInstruction:
		s.pins.moveTo.set(uint64(i.To))
	}
	return nil
}

// mustWait reports whether an instruction depends on an operation in flight.
func (b *Scoreboard) mustWait(i *Instruction) bool {
	for n := range b.InFlight {
		to := b.InFlight[n].To
		for port := range i.Sources {
			if i.Sources[port].Register == to {
				return true
			}
		}
		// Results come in order, so only a move could be overwritten by an older one.
		if i.Kind == moveInstruction && i.To == to || i.Kind == statusInstruction {
			return true
		}
	}
	return false
}

func (s *sequencer) Sample(b *Scoreboard, offered *Instruction, edge *system.Edge[Answer]) error {
	events := s.driver.Follow()
	if offered != nil {
		if s.offer(b, offered, events, edge); s.OnIssue != nil {
			s.OnIssue(sim.Issue{
				Line: int(offered.From.Line), Caption: offered.From.Caption, Opens: offered.Opens,
				Name: offered.name(), Stall: edge.Stall, Printed: offered.Printed,
			})
		}
	}
	if edge.Finished = events.Delivered; edge.Finished {
		if len(b.InFlight) == 0 {
			return errors.New("the unit shows a result, but it has no operation to answer")
		}
		s.retire(b, edge)
	}
	b.Status.Cycles++
	return nil
}

func (s *sequencer) offer(b *Scoreboard, i *Instruction, events driver.Events, edge *system.Edge[Answer]) {
	switch {
	case b.Stall != "":
		edge.Stall = b.Stall
		return
	case i.Kind == operateInstruction && !events.Accepted, i.Kind == moveInstruction && events.Delivered:
		edge.Stall = stallBusy
		return
	case i.Kind == operateInstruction:
		b.InFlight = append(b.InFlight, flight{To: i.To, Answer: i.Answer, Accepted: b.Status.Cycles, From: i.From})
		if edge.Started = i.Op.String(); s.OnCase != nil {
			s.OnCase(s.caseOf(i))
		}
	case i.Kind == readInstruction:
		edge.Replies = append(edge.Replies, Answer{Outcome: format.Outcome{Result: s.circuit.Get(s.core.Fetched)}})
	case i.Kind == statusInstruction:
		edge.Replies = append(edge.Replies, Answer{Status: b.Status})
		if i.ClearFlags {
			b.Status.Flags = 0
		}
	}
	edge.Taken, b.Loaded = true, false
}

// caseOf reads the operands that the device is being given.
func (s *sequencer) caseOf(i *Instruction) format.Case {
	operation, _ := s.device.Operation(i.Op) // the driver has taken it
	operands := make([]format.Word, 0, len(format.Case{}.Operands))
	for n, f := range operation.Operands {
		port := &s.device.Ports.Operands[n]
		word := s.circuit.Get(port.Nets)
		for limb := range word {
			word[limb] ^= port.Inverted[limb]
		}
		operands = append(operands, word.Low(f.Width()))
	}
	c := format.Case{Op: i.Op, Mode: i.Mode, Traps: i.Traps, Random: uint32(s.device.Ports.Random.Read(s.circuit.Bit)[0])}
	c.SetOperands(operands...)
	return c
}

func (s *sequencer) retire(b *Scoreboard, edge *system.Edge[Answer]) {
	oldest := &b.InFlight[0]
	b.Status.Flags |= s.driver.Flags() &^ s.device.MissingFlags
	b.Status.Latency = b.Status.Cycles - oldest.Accepted
	if oldest.Answer {
		var answer Answer
		s.driver.Read(&answer.Outcome)
		edge.Replies = append(edge.Replies, answer)
	}
	b.InFlight = b.InFlight[:copy(b.InFlight, b.InFlight[1:])]
}

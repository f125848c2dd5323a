// Package explain presents operations as worked examples. The words of each cycle and of the rounding are the
// netlist's own. It adds what no gate knows: what the operands' fields mean, and how far the result is from the exact answer.
package explain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/driver"
	"github.com/fpusim/fpusim/waveforms"
)

// mostInFlight is passed only by a device that is clocked too fast, and no longer answers.
const mostInFlight = 1024

const (
	resultWaits   = "The host is not ready for the result, so it waits."
	pipelineWaits = "The pipeline stands still until the result ahead is taken."
)

// HasWords reports whether a device says anything of itself.
func HasWords(d *device.Device) bool { return len(d.Netlist.Story.Sentences) > 0 }

// Operation is all that was told of one operation.
type Operation struct {
	format.Signature
	Case format.Case
	// Outcome is good once Done is set.
	Outcome format.Outcome
	Done    bool
	// Steps run from the cycle that accepts the operation to the one that delivers its result.
	Steps []waveforms.Step

	device   *device.Device
	rounding []string
	facts    map[string]string
	stage    int  // that it would be in, in a pipeline
	looped   bool // a state machine has worked on it
}

// Narrator is an observer that gives each sentence of a device to the operation that it speaks of.
type Narrator struct {
	device   *device.Device
	accepted func(*Operation)
	teller   *netlist.Teller
	monitor  *driver.Monitor
	isStaged bool
	inFlight []*Operation // oldest first
	cycle    int
}

// NewNarrator returns a narrator that passes on each operation as the device accepts it, and then goes on filling it in.
func NewNarrator(d *device.Device, accepted func(*Operation)) *Narrator {
	return &Narrator{device: d, accepted: accepted, monitor: driver.NewMonitor(d)}
}

// Start implements [sim.Observer].
func (n *Narrator) Start(gates *netlist.Netlist) error {
	n.teller = netlist.NewTeller(withOffersMarked(gates, n.device.Ports.InValid.Nets))
	// A coprocessor's pipeline starts some cycles after its instruction does.
	n.isStaged = n.device.NeedsProgram == nil && slices.ContainsFunc(gates.Story.Sentences, func(s netlist.Sentence) bool { return s.Stage > 0 })
	return nil
}

// onOffer takes the place of the stage, in a sentence that speaks of the operation that is being accepted.
const onOffer = -1

// withOffersMarked marks the sentences outside a pipeline that wait on in_valid. That tells
// two operations apart where a machine accepts one in the cycle in which it ends another.
func withOffersMarked(n *netlist.Netlist, inValid []netlist.Net) *netlist.Netlist {
	gates := slices.Concat(n.Gates, n.Story.Gates)
	follows := make([]bool, len(gates))
	for _, net := range inValid {
		follows[net] = net > netlist.One
	}
	for net, gate := range gates {
		if gate.Kind.IsLogic() {
			follows[net] = slices.ContainsFunc(gate.Fanin(), func(in netlist.Net) bool { return follows[in] })
		}
	}
	marked := *n
	marked.Story.Sentences = slices.Clone(n.Story.Sentences)
	for i, sentence := range marked.Story.Sentences {
		if sentence.Stage == 0 && follows[sentence.When] {
			marked.Story.Sentences[i].Stage = onOffer
		}
	}
	return &marked
}

// Cycle implements [sim.Observer].
func (n *Narrator) Cycle(probe sim.Probe) error {
	events := n.monitor.Clock(probe.Bit)
	var working *Operation // in a state machine, which takes nothing new while it works
	busy := n.busyState(probe)
	if busy != "" && len(n.inFlight) > 0 {
		working = n.inFlight[len(n.inFlight)-1]
	}
	if events.Accepted && len(n.inFlight) < mostInFlight {
		n.accept(probe)
	}
	for i, o := range n.inFlight {
		o.Steps = append(o.Steps, waveforms.Step{Cycle: n.cycle, Phase: cmp.Or(busy, n.restingState())})
		switch step := o.lastStep(); {
		case o == working:
			if o.looped = true; n.isStaged {
				o.Steps[0].Phase = n.restingState() // it went to the machine, and not into the first stage
			}
		case i == 0 && events.Answered && n.isStaged:
			step.Phase = "done"
		case n.isStaged:
			step.Phase = stageName(o.stage)
		}
	}
	for _, told := range n.teller.Cycle(probe.Bit) {
		if o := n.subjectOf(told, working, events); o != nil {
			if o.hear(told); told.Stage > 0 && told.Topic == netlist.Step && !n.isStaged {
				o.lastStep().Phase = stageName(told.Stage)
			}
		}
	}
	n.advance(probe, events)
	n.cycle++
	return nil
}

func stageName(stage int) string { return fmt.Sprint("stage ", stage) }

// busyState names the state of a machine that has left its first. Where one machine waits on another, that is the inner one.
func (n *Narrator) busyState(probe sim.Probe) (name string) {
	for _, fsm := range n.device.Netlist.FSMs {
		if !probe.Bit(fsm.States[0].Active) {
			name = "(none)" // unless one is found: a clock that is too fast can leave it in no state
		}
		for _, state := range fsm.States[1:] {
			if probe.Bit(state.Active) {
				name = state.Name
			}
		}
	}
	return name
}

func (n *Narrator) restingState() string {
	if fsms := n.device.Netlist.FSMs; len(fsms) > 0 {
		return fsms[0].States[0].Name
	}
	return ""
}

// accept reads an operation off the ports.
func (n *Narrator) accept(probe sim.Probe) {
	d, ports := n.device, &n.device.Ports
	o := &Operation{device: d, stage: 1, facts: map[string]string{}}
	for _, operation := range d.Operations {
		if operation.Code == ports.Op.Read(probe.Bit)[0] || len(d.Operations) == 1 {
			o.Signature = operation.Signature
		}
	}
	for _, mode := range d.Modes {
		if mode.Code == ports.Mode.Read(probe.Bit)[0] || len(d.Modes) == 1 {
			o.Case.Mode = mode.Rounding
		}
	}
	operands := make([]format.Word, len(o.Operands))
	for i, f := range o.Operands {
		operands[i] = ports.Operands[i].Read(probe.Bit).Low(f.Width())
	}
	o.Case.Op, o.Case.Traps = o.Op, format.Flags(ports.Traps.Read(probe.Bit)[0])
	o.Case.SetOperands(operands...)
	n.inFlight = append(n.inFlight, o)
	n.accepted(o)
}

// subjectOf returns the operation that a sentence speaks of, or nil if none is under way.
func (n *Narrator) subjectOf(told netlist.Told, working *Operation, events driver.Events) *Operation {
	switch {
	case len(n.inFlight) == 0:
		return nil
	case told.Stage > 0 && n.isStaged:
		if i := slices.IndexFunc(n.inFlight, func(o *Operation) bool { return o.stage == told.Stage && !o.looped }); i >= 0 {
			return n.inFlight[i]
		}
		return nil
	case events.Accepted && (told.Stage == onOffer || working == nil):
		return n.inFlight[len(n.inFlight)-1]
	}
	return cmp.Or(working, n.inFlight[0])
}

// advance follows the edge. A result that is not taken holds up the whole pipeline.
func (n *Narrator) advance(probe sim.Probe, events driver.Events) {
	isHeld := events.Answered && !events.Delivered
	for i, o := range n.inFlight {
		switch {
		case !isHeld:
			o.stage++
		case o.lastStep().Says != "":
		case i == 0:
			o.say(resultWaits)
		case !o.looped:
			o.say(pipelineWaits)
		}
	}
	if events.Delivered && len(n.inFlight) > 0 {
		o, ports := n.inFlight[0], &n.device.Ports
		o.Outcome = format.Outcome{
			Result: ports.Result.Read(probe.Bit), Flags: format.Flags(ports.Flags.Read(probe.Bit)[0]), NoResult: ports.NoResult.Read(probe.Bit)[0] != 0,
		}
		o.Done, n.inFlight = true, slices.Delete(n.inFlight, 0, 1)
	}
}

// IsOf reports whether the operation has a case's code, mode and operands.
func (o *Operation) IsOf(c format.Case) bool {
	return o.Op == c.Op && o.Case.Mode == c.Mode && slices.Equal(o.Hex(o.Case), o.Hex(c))
}

func (o *Operation) lastStep() *waveforms.Step { return &o.Steps[len(o.Steps)-1] }

func (o *Operation) hear(told netlist.Told) {
	switch told.Topic {
	case netlist.Step:
		o.say(told.Text)
	case netlist.Rounding:
		if !slices.Contains(o.rounding, told.Text) { // a result that waits may repeat itself
			o.rounding = append(o.rounding, told.Text)
		}
	case netlist.Fact:
		o.facts[told.Label] = told.Text
	case netlist.Register:
	}
}

func (o *Operation) say(sentence string) {
	step := o.lastStep()
	if step.Says != "" {
		step.Says += "\n"
	}
	step.Says += sentence
}

package hawkasm

import (
	"fmt"

	"github.com/sarchlab/akita/v5/sim/messaging"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/driver"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/sim/internal/system"
)

// transfer is an instruction as the coprocessor sees it. Each takes a cycle of
// the bus, but only a COSET or a COGET reaches the pins.
type transfer struct {
	Index    int // of the instruction
	Reaches  bool
	Op       format.Op
	Register uint32
	Word     uint32
}

// operates reports whether the transfer starts an operation.
func (t transfer) operates() bool { return t.Op == format.CoSet && t.Register > format.FPA1 }

// operationNames are indexed by the offset from FPA0 or FPA1.
var operationNames = map[uint32]string{
	format.FPINT: "FPINT", format.FPSQRT: "FPSQRT", format.FPADD: "FPADD", format.FPSUB: "FPSUB", format.FPMUL: "FPMUL", format.FPDIV: "FPDIV",
}

func (t transfer) name() string {
	switch {
	case !t.Reaches:
		return "processor"
	case t.operates():
		return operationNames[t.Register&^1-format.FPA0]
	}
	return t.Op.String()
}

// reply answers a COGET, or tells that an operation has ended. Other transfers need none.
type reply struct {
	Cycle      int64 // in which the coprocessor gave it
	Word       uint32
	Conditions Conditions
	State      coprocessorState
}

var _ = messaging.DefineProtocol(
	messaging.RoleDef{Name: "hawk", Sends: []any{system.Requests[transfer]{}}},
	messaging.RoleDef{Name: "coprocessor", Sends: []any{reply{}}},
)

// coprocessorState is all that can affect a later transfer.
type coprocessorState struct {
	Status, Low  uint32
	Accumulators [2]uint64
}

// device puts transfers on the coprocessor's pins.
type device struct {
	program *Program
	pins    control.CoprocessorPins
	netlist *netlist.Netlist
	circuit *engine.Circuit
	driver  *driver.One
	onIssue func(sim.Issue)
}

// activity is what the device remembers, and its count of the coprocessor's work.
type activity struct {
	Cycle    int64
	Current  int      // the instruction that the processor is on
	InFlight transfer // the last to be accepted
	Working  bool     // on an operation

	BusyCycles, Operations int64
	Flags                  format.Flags
}

func newDevice(p *Program, unit *control.Unit) (*device, error) {
	pins, err := unit.CoprocessorPins()
	if err != nil {
		return nil, err
	}
	circuit := engine.NewCircuit(unit.Netlist)
	return &device{program: p, pins: pins, netlist: unit.Netlist, circuit: circuit, driver: driver.NewOne(unit.Device(), circuit)}, nil
}

// Gates implements [system.Device].
func (d *device) Gates() (*netlist.Netlist, *engine.Circuit) { return d.netlist, d.circuit }

// Caption implements [system.Device].
func (d *device) Caption(a *activity, ended bool) string {
	if ended {
		return "END"
	}
	i := &d.program.code[a.Current]
	return fmt.Sprintf("%d: %s", i.line, i.text)
}

// Blame implements [system.Device]. A trap has its line already, and no other error is a line's fault.
func (*device) Blame(_ *activity, err error) error { return err }

// Drive implements [system.Device]. The Hawk rounds to nearest.
func (d *device) Drive(a *activity, offered *transfer) error {
	d.driver.Offer(offered != nil && offered.Reaches, true)
	if offered == nil {
		return nil
	}
	if a.Current = offered.Index; !offered.Reaches {
		return nil
	}
	return d.driver.Load(&format.Case{
		Op: offered.Op, Mode: format.NearestEven, Operands: [3]format.Word{{uint64(offered.Word)}, {uint64(offered.Register)}},
	})
}

// Sample implements [system.Device].
func (d *device) Sample(a *activity, offered *transfer, edge *system.Edge[reply]) error {
	if err := d.trap(a.InFlight); err != nil {
		return err
	}
	if a.Working {
		a.BusyCycles++
	}
	events := d.driver.Follow()
	if edge.Finished = events.Delivered; edge.Finished {
		d.answer(a, edge)
	}
	switch {
	case offered == nil:
	case !offered.Reaches:
		edge.Taken = true
	case events.Accepted:
		edge.Taken, edge.Started = true, offered.name()
		a.accept(*offered)
	default:
		edge.Stall = StallBusy
	}
	if offered != nil && d.onIssue != nil {
		d.onIssue(sim.Issue{Line: d.program.code[offered.Index].line, Caption: d.Caption(a, false), Opens: true, Name: offered.name(), Stall: edge.Stall})
	}
	a.Cycle++
	return nil
}

func (a *activity) accept(t transfer) {
	a.InFlight, a.Working = t, t.operates()
	if a.Working {
		a.Operations++
		a.BusyCycles++
	}
}

func (d *device) answer(a *activity, edge *system.Edge[reply]) {
	var outcome format.Outcome
	d.driver.Read(&outcome)
	a.Flags |= outcome.Flags
	switch {
	case a.Working:
		a.Working = false
		edge.Replies = append(edge.Replies, reply{Cycle: a.Cycle})
	case a.InFlight.Op == format.CoGet:
		cc := func(bit int) bool { return d.circuit.Bit(d.pins.Condition[bit]) }
		edge.Replies = append(edge.Replies, reply{
			Cycle: a.Cycle, Word: uint32(outcome.Result[0]), State: d.state(),
			Conditions: Conditions{N: cc(3), Z: cc(2), V: cc(1), C: cc(0)},
		})
	}
}

// trap returns an error if the coprocessor refuses the last transfer.
func (d *device) trap(last transfer) error {
	switch i := &d.program.code[last.Index]; {
	case d.circuit.Bit(d.pins.Disabled):
		return d.program.errorAt(i, "`%s` traps: the coprocessor is disabled or not selected (COSTAT is #%04X); "+
			"first do `LIL R1,FPENAB+FPSEL` and `COSET R1,COSTAT`", i.text, d.read(d.pins.Status))
	case !d.circuit.Bit(d.pins.Undefined):
		return nil
	case last.Op == format.CoGet:
		return d.program.errorAt(i, "`%s` traps: COGET reads only registers 0 to 7; start %s with COSET, then read FPA0 or FPA1",
			i.text, operationNames[last.Register&^1-format.FPA0])
	default:
		return d.program.errorAt(i, "`%s` traps: the unit was built without %s; add it to the unit's ops, or leave ops out", i.text, last.name())
	}
}

func (d *device) state() coprocessorState {
	return coprocessorState{
		Status: uint32(d.read(d.pins.Status)), Low: uint32(d.read(d.pins.Low)),
		Accumulators: [2]uint64{d.read(d.pins.Accumulators[0]), d.read(d.pins.Accumulators[1])},
	}
}

func (d *device) read(nets []netlist.Net) uint64 { return d.circuit.Get(nets)[0] }

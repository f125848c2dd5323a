package system

import (
	"slices"

	akita "github.com/sarchlab/akita/v5/sim"
	"github.com/sarchlab/akita/v5/sim/tasks"

	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
)

// The kinds of task in a trace.
const (
	operationTask = "operation"
	phaseTask     = "phase"
	stallTask     = "stall"
)

func withTrace(builder akita.Builder, path string) akita.Builder {
	ours := func(_ tasks.Owner, info tasks.StartInfo) bool {
		return info.Kind == operationTask || info.Kind == phaseTask || info.Kind == stallTask
	}
	return builder.WithOutputPath(path).WithVisTracingOnStart().WithoutSourceRecording().
		WithTaskSelection(tasks.Selection{Start: ours})
}

// tracer records what the FPU does as Akita tasks, each a whole number of cycles.
type tracer struct {
	owner      *component
	netlist    *netlist.Netlist
	operations []uint64 // oldest first
	finished   bool     // the oldest ended at the last edge
	stall      span
	phases     []span // one for each FSM
}

// span is a task that lasts as long as its name stays the same.
type span struct {
	what string
	id   uint64
}

func newTracer(owner *component, n *netlist.Netlist) *tracer {
	return &tracer{owner: owner, netlist: n, phases: make([]span, len(n.FSMs))}
}

// cycle is called at the time when a cycle starts, with what its closing edge will do.
func (t *tracer) cycle(probe sim.Probe, started, stall string, finished bool) {
	if t.finished {
		t.owner.TaskTracker().EndTask(t.operations[0])
		t.operations = slices.Delete(t.operations, 0, 1)
	}
	t.finished = finished

	// A state machine works on the last operation to have entered the unit.
	var working uint64
	if len(t.operations) > 0 {
		working = t.operations[len(t.operations)-1]
	}
	for i, fsm := range t.netlist.FSMs {
		state := activeState(fsm, probe)
		if state == fsm.States[0].Name {
			state = ""
		}
		t.follow(&t.phases[i], tasks.StartInfo{
			Kind: phaseTask, What: state, ParentID: working, Location: t.netlist.Scoped(fsm.Module, fsm.Name),
		})
	}
	t.follow(&t.stall, tasks.StartInfo{Kind: stallTask, What: stall, Location: stallTask})
	if started != "" {
		t.operations = append(t.operations, t.start(tasks.StartInfo{Kind: operationTask, What: started, Location: operationTask}))
	}
}

func (t *tracer) follow(s *span, now tasks.StartInfo) {
	if s.what == now.What {
		return
	}
	t.owner.TaskTracker().EndTask(s.id)
	*s = span{what: now.What}
	if now.What != "" {
		s.id = t.start(now)
	}
}

func (t *tracer) start(info tasks.StartInfo) uint64 {
	info.Location = t.owner.Name() + "." + info.Location
	return t.owner.TaskTracker().StartTask(t.owner, info)
}

func (t *tracer) close() {
	for _, s := range append(t.phases, t.stall) {
		t.owner.TaskTracker().EndTask(s.id)
	}
	for _, id := range t.operations {
		t.owner.TaskTracker().EndTask(id)
	}
}

func activeState(fsm netlist.FSM, probe sim.Probe) string {
	for _, state := range fsm.States {
		if probe.Bit(state.Active) {
			return state.Name
		}
	}
	return "no state"
}

package rtl

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/internal/word"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// FSM is a state machine with a flip-flop for each state.
// With no active Goto it stays where it is.
type FSM struct {
	m       *Module
	name    string
	module  netlist.ModuleID
	choice  *choice
	states  []*State
	current *State // whose body is being described
}

// State is a state of an [FSM].
type State struct {
	fsm      *FSM
	name     string
	declared position
	arm      arm
	active   Bit
	defined  bool

	conditions  []condition
	jumps       []*State          // one for each condition
	assignments []word.Assignment // and in a recording, one of these
}

// FSM adds a state machine. Reset puts it in the first state that is declared.
func (m *Module) FSM(name string) *FSM {
	m.reset()
	fsm := &FSM{m: m, name: m.claim(name), module: m.graph.Module, choice: new(choice)}
	m.fsms = append(m.fsms, fsm)
	return fsm
}

// State declares a state, which must then be defined by [FSM.In].
func (f *FSM) State(name string) *State {
	if slices.ContainsFunc(f.states, func(s *State) bool { return s.name == name }) {
		f.m.fail("%s has two states named %s", f.name, name)
	}
	state := &State{
		fsm: f, name: f.m.identifier(name), declared: here(), active: f.m.sources(netlist.Flop, 1).Top(),
	}
	state.arm = f.choice.next(state.active, nil)
	f.m.graph.Gates[state.active.net].Module = f.module
	f.states = append(f.states, state)
	return state
}

// Active is high while the machine is in the state.
func (s *State) Active() Bit { return s.active }

// In defines a state: the assignments and jumps in body are active only in it.
func (f *FSM) In(state *State, body func()) {
	if !f.owns(state) {
		return
	}
	if state.defined {
		f.m.fail("state %s is defined twice; keep its transfers and jumps in one block", state.name)
	}
	outer := f.current
	f.current, state.defined = state, true
	f.m.within(state.arm, state.active, body)
	f.current = outer
}

// Goto makes the machine jump at the next edge, if the enclosing conditions hold.
func (f *FSM) Goto(next *State) {
	switch {
	case f.current == nil:
		f.m.fail("Goto stands outside every state of %s; put it inside In", f.name)
	case f.owns(next):
		f.current.conditions = append(f.current.conditions, f.m.active)
		f.current.jumps = append(f.current.jumps, next)
		if f.m.recorder != nil {
			f.current.assignments = append(f.current.assignments, f.m.assignment())
		}
	}
}

// To returns a body that is just a Goto.
func (f *FSM) To(next *State) func() { return func() { f.Goto(next) } }

func (f *FSM) owns(state *State) bool {
	if state == nil || state.fsm != f {
		f.m.fail("this is no state of %s; declare it with State", f.name)
		return false
	}
	return true
}

// finish builds the next-state logic: a state is entered by a jump, or kept for want of one.
func (f *FSM) finish() {
	f.check()
	m := f.m
	m.graph.Module = f.module
	record := netlist.FSM{Name: f.name, Module: f.module}
	entries := make([][]Bit, len(f.states))
	for from, state := range f.states {
		record.States = append(record.States, netlist.State{Name: state.name, Active: state.active.net})
		selects, _ := winners(state.conditions)
		var exits []Bit
		for to, next := range f.states {
			if to == from || !slices.Contains(state.jumps, next) {
				continue
			}
			taken := BusOf(len(selects), func(i int) Bit { return selects[i].And(ConstBit(state.jumps[i] == next)) }).Any()
			record.Transitions = append(record.Transitions, netlist.Transition{From: from, To: to, Taken: taken.net})
			entries[to], exits = append(entries[to], taken), append(exits, taken)
		}
		entries[from] = append(entries[from], state.active.AndNot(Any(exits...)))
	}
	for i, state := range f.states {
		first := ConstBit(i == 0)
		next := mux(m.reset(), first, Any(entries[i]...))
		m.graph.Gates[state.active.net].In = [3]netlist.Net{next.net, first.net}
	}
	if len(f.states) > 0 {
		m.design.FSMs = append(m.design.FSMs, record)
	}
}

// check reports states that are undefined, or that no chain of Gotos reaches.
// A state that is ruled out only by constant conditions is no fault: options
// switch states off that way, and elaboration removes them.
func (f *FSM) check() {
	reached := slices.Clone(f.states[:min(1, len(f.states))])
	for i := 0; i < len(reached); i++ {
		for _, next := range reached[i].jumps {
			if !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	for _, state := range f.states {
		if !state.defined {
			f.m.failAt(state.declared, "state %s is never defined; give it a body with In", state.name)
		}
		if !slices.Contains(reached, state) {
			f.m.failAt(state.declared, "state %s is unreachable; add a Goto to it, or remove it", state.name)
		}
	}
}

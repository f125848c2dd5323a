package logic

import (
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// Names hands out names that are unique in one module.
type Names map[string]bool

// Claim returns name, with a number after it if it is taken.
func (names Names) Claim(name string) string {
	unique := name
	for i := 2; names[unique]; i++ {
		unique = fmt.Sprintf("%s_%d", name, i)
	}
	names[unique] = true
	return unique
}

// dropDeadSignals cuts each signal to its surviving bits. Where dead bits lie
// between live ones, the upper runs become signals of their own.
func dropDeadSignals(n *netlist.Netlist) {
	taken := Names{}
	for _, signal := range n.Signals {
		taken[signal.Name] = true
	}
	var kept []netlist.Signal
	for _, signal := range n.Signals {
		if !slices.ContainsFunc(signal.Nets, func(bit net) bool { return bit > one }) {
			continue
		}
		for i, run := range liveRuns(signal) {
			if i > 0 {
				run.Name = taken.Claim(fmt.Sprintf("%s_from_%d", run.Name, run.Low))
			}
			kept = append(kept, run)
		}
	}
	n.Signals = kept
}

func liveRuns(signal netlist.Signal) []netlist.Signal {
	var runs []netlist.Signal
	for low := 0; low < len(signal.Nets); low++ {
		run := signal
		run.Low, run.Nets = low, signal.Nets[low:]
		if end := slices.Index(run.Nets, gone); end >= 0 {
			run.Nets = run.Nets[:end]
		}
		if len(run.Nets) > 0 {
			runs = append(runs, run)
		}
		low += len(run.Nets)
	}
	return runs
}

// dropDeadStates removes the states and jumps that constant conditions rule out.
func dropDeadStates(n *netlist.Netlist) {
	for i := range n.FSMs {
		fsm := &n.FSMs[i]
		renumbered := make([]int, len(fsm.States))
		var states []netlist.State
		for j, state := range fsm.States {
			renumbered[j] = len(states)
			if state.Active != zero {
				states = append(states, state)
			}
		}
		fsm.States = states
		fsm.Transitions = slices.DeleteFunc(fsm.Transitions, func(t netlist.Transition) bool { return t.Taken == zero })
		for j, t := range fsm.Transitions {
			fsm.Transitions[j].From, fsm.Transitions[j].To = renumbered[t.From], renumbered[t.To]
		}
	}
}

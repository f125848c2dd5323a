package logic

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// gone marks a net that a rewrite did not keep.
const gone net = -1

// Simplify returns the netlist with each aliased net replaced by its driver,
// constants folded, flip-flops that never change removed, and dead gates swept.
// The aliases must form no loop.
func Simplify(n *netlist.Netlist, aliases map[net]net) *netlist.Netlist {
	n = rewrite(n, aliases)
	// Folding strands gates, and may leave more flip-flops stuck.
	for {
		before := len(n.Gates)
		if n = rewrite(n, stuckFlops(n)); len(n.Gates) == before {
			break
		}
	}
	dropDeadSignals(n)
	dropDeadStates(n)
	return n
}

// rewriter copies what the outputs and the FSMs depend on into a new graph.
type rewriter struct {
	old     []netlist.Gate
	drivers []net // by net; gone where it is no alias
	graph   *Graph
	copied  []net
	flops   []net // old flip-flops whose D input is still to be copied
}

func rewrite(n *netlist.Netlist, aliases map[net]net) *netlist.Netlist {
	old := WithTaps(n)
	r := rewriter{old: old, drivers: slices.Repeat([]net{gone}, len(old)), graph: newGraphFor(len(old)), copied: slices.Repeat([]net{gone}, len(old))}
	for alias, driver := range aliases {
		r.drivers[alias] = driver
	}
	r.copied[zero], r.copied[one] = zero, one
	out := &netlist.Netlist{Modules: n.Modules, Inputs: r.ports(n.Inputs), Outputs: r.ports(n.Outputs)}
	for _, fsm := range n.FSMs {
		out.FSMs = append(out.FSMs, r.fsm(fsm))
	}
	r.connectFlops()
	for _, signal := range n.Signals {
		signal.Nets = mapNets(signal.Nets, r.survivor)
		out.Signals = append(out.Signals, signal)
	}
	design := len(r.graph.Gates)
	out.Story = r.story(n.Story.Sentences)
	out.Gates = r.graph.Gates[:design:design]
	return out
}

func (r *rewriter) connectFlops() {
	for len(r.flops) > 0 { // copying finds more of them
		flop := r.flops[0]
		r.flops = r.flops[1:]
		d := r.copy(r.old[flop].In[0])
		r.graph.Gates[r.copied[flop]].In[0] = d
	}
}

func (r *rewriter) copy(old net) net {
	if r.copied[old] != gone {
		return r.copied[old]
	}
	gate := r.old[old]
	switch driver := r.drivers[old]; {
	case driver != gone:
		r.copied[old] = r.copy(driver)
	case gate.Kind.IsLogic():
		for i, in := range gate.Fanin() {
			gate.In[i] = r.copy(in)
		}
		r.graph.Module = gate.Module
		r.copied[old] = r.graph.Make(gate.Kind, gate.In)
	default:
		r.graph.Module = gate.Module
		r.copied[old] = r.graph.Add(gate.Kind, gate.In)
		if gate.Kind == netlist.Flop {
			r.flops = append(r.flops, old)
		}
	}
	return r.copied[old]
}

// survivor returns the copy of a net without causing one to be made.
func (r *rewriter) survivor(old net) net {
	if old == gone {
		return gone
	}
	if driver := r.drivers[old]; driver != gone {
		return r.survivor(driver)
	}
	return r.copied[old]
}

func (r *rewriter) ports(old []netlist.Port) []netlist.Port {
	ports := slices.Clone(old)
	for i := range ports {
		ports[i].Nets = mapNets(ports[i].Nets, r.copy)
	}
	return ports
}

func (r *rewriter) fsm(fsm netlist.FSM) netlist.FSM {
	fsm.States, fsm.Transitions = slices.Clone(fsm.States), slices.Clone(fsm.Transitions)
	for i := range fsm.States {
		fsm.States[i].Active = r.copy(fsm.States[i].Active)
	}
	for i := range fsm.Transitions {
		fsm.Transitions[i].Taken = r.copy(fsm.Transitions[i].Taken)
	}
	return fsm
}

func mapNets(nets []net, f func(net) net) []net {
	mapped := make([]net, len(nets))
	for i, n := range nets {
		mapped[i] = f(n)
	}
	return mapped
}

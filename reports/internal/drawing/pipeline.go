package drawing

import (
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// findStages finds the registers that rtl.Pipeline made, and the stage of every gate.
func (p *partition) findStages() {
	for _, signal := range p.Signals {
		if signal.Register && p.Modules[signal.Module].Name == "pipeline" && signal.Name == fmt.Sprint("stage", len(p.bars)+1) {
			bar := p.register(signal)
			bar.stage, p.bars = len(p.bars), append(p.bars, bar)
			for _, net := range signal.Nets {
				if p.Gates[net].Kind == netlist.Flop {
					p.isBar[net], p.stage[net] = true, len(p.bars)
				}
			}
		}
	}
	for net, gate := range p.Gates {
		if gate.Kind.IsLogic() {
			for _, in := range gate.Fanin() {
				p.stage[net] = max(p.stage[net], p.stage[in])
			}
		}
	}
}

// origin looks back from a net through inverters and pipeline registers.
func (p *partition) origin(net netlist.Net) netlist.Net {
	for {
		gate := &p.Gates[net]
		switch {
		case gate.Kind == netlist.Not:
			net = gate.In[0]
		case p.isBar[net]:
			next := gate.In[0]
			if stall := &p.Gates[next]; stall.Kind == netlist.Mux && slices.Contains(stall.In[1:], net) {
				next = stall.In[1] + stall.In[2] - net
			}
			if p.stage[next] >= p.stage[net] {
				return net
			}
			net = next
		default:
			return net
		}
	}
}

// placeInStages puts each group of gates in the stage that has the middle one of them, as far as buses then run forward.
// A pipeline is cut wherever delays fall equal, so a group may spread over several, which its caption then names.
func (d *diagram) placeInStages() {
	if len(d.bars) == 0 {
		return
	}
	spans := map[*block][2]int{}
	for _, b := range d.blocks {
		if b.kind != Port && b.kind != Register && len(b.nets) > 0 {
			stages := make([]int, len(b.nets))
			for i, net := range b.nets {
				stages[i] = d.stage[net]
			}
			slices.Sort(stages)
			b.stage, spans[b] = stages[len(stages)/2], [2]int{stages[0], stages[len(stages)-1]}
		}
	}
	latest := map[*block]int{}
	for _, b := range d.blocks {
		latest[b] = max(b.stage, spans[b][1])
	}
	for range d.blocks {
		for _, bus := range d.buses {
			latest[bus.from] = min(latest[bus.from], latest[bus.to])
		}
	}
	for range d.blocks {
		for _, bus := range d.buses {
			bus.from.stage = min(bus.from.stage, latest[bus.from])
			bus.to.stage = max(bus.to.stage, bus.from.stage)
		}
	}
	for b, span := range spans {
		switch first, last := span[0], span[1]; {
		case first != last:
			b.notes = append(b.notes, fmt.Sprintf("stages %d to %d", first+1, last+1))
		case first != b.stage:
			b.notes = append(b.notes, fmt.Sprint("stage ", first+1))
		}
	}
}

// bypasses reports whether a bus joins the pipeline's output without having passed through it.
func (d *diagram) bypasses(b bus) bool {
	return !b.delayed && b.from.stage == 0 && b.to.stage == len(d.bars)
}

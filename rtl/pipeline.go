package rtl

import (
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/rtl/internal/logic"
	"github.com/fpusim/fpusim/rtl/internal/retime"
	"github.com/fpusim/fpusim/rtl/internal/word"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Pipeline cuts the logic that compute builds into stages of equal delay, each
// ending in a register, and returns the last register. The registers move only
// while advance is high. With no stages it returns what compute does.
//
// Inputs, registers and wires that compute reads all belong to the first stage.
// A sentence is told, under the conditions that enclose this call, as an operation leaves the first stage that has all its values.
func Pipeline[T any](m *Module, stages int, advance Bit, compute func() T) T {
	firstSignal, firstSentence := len(m.design.Signals), len(m.design.Story.Sentences)
	result := compute()
	if stages <= 0 {
		return result
	}
	if m.recorder != nil {
		return delayed(m, stages, advance, result)
	}
	defer m.Enter("pipeline")()
	p := pipeline{
		m: m, advance: advance, registers: make([]Bus, stages), copies: map[staged]Bit{},
		stage: retime.Stages(m.graph.Gates, m.nets(join(flatten(m, result))), stages),
	}
	result = mapBundle(m, result, func(f field) Bus {
		return BusOf(f.bus.Width(), func(i int) Bit { return p.at(f.bus.bits[i].net, stages) })
	})
	for i := range m.design.Signals[firstSignal:] {
		p.follow(&m.design.Signals[firstSignal+i])
	}
	for i, register := range p.registers {
		m.nameFields(fmt.Sprintf("stage%d", i+1), []field{{bus: register}}, true)
	}
	if sentences := m.design.Story.Sentences[firstSentence:]; len(sentences) > 0 {
		m.design.Story.Sentences = slices.Concat(m.design.Story.Sentences[:firstSentence], p.tell(sentences))
	}
	return result
}

// delayed records a pipeline as registers behind its result. They are moved into place once dead operations are gone.
func delayed[T any](m *Module, stages int, advance Bit, result T) T {
	whole := join(flatten(m, labelled(m, "", result)))
	if whole.owner() == nil {
		return result
	}
	rest := m.node(word.Delay, whole.Width(), whole, labelled(m, "advance", advance).Bus())
	m.recorder.last().Stages = stages
	return mapBundle(m, result, func(f field) (bus Bus) {
		bus, rest = rest.Low(f.bus.Width()), rest.DropLow(f.bus.Width())
		return bus
	})
}

type pipeline struct {
	m         *Module
	advance   Bit
	stage     []int // by net
	copies    map[staged]Bit
	registers []Bus // by the stage that they end
}

type staged struct {
	net   netlist.Net
	stage int
}

// at returns the value that a net has for the operation that is in a stage.
func (p *pipeline) at(net netlist.Net, stage int) Bit {
	m := p.m
	if net <= netlist.One || stage == 0 {
		return m.bit(net)
	}
	bit, made := p.copies[staged{net, stage}]
	if made {
		return bit
	}
	if original := m.graph.Gates[net]; p.stage[net] >= stage { // later only for the condition of a sentence
		a, b, c := p.at(original.In[0], stage), p.at(original.In[1], stage), p.at(original.In[2], stage)
		scope := m.graph.Module
		m.graph.Module = original.Module
		bit = gate(original.Kind, a, b, c)
		m.graph.Module = scope
	} else {
		bit = m.sources(netlist.Flop, 1).Top()
		next := mux(p.advance, p.at(net, stage-1), bit)
		m.graph.Gates[bit.net].In[0] = next.net
		p.registers[stage-1].bits = append(p.registers[stage-1].bits, bit)
	}
	p.copies[staged{net, stage}] = bit
	return bit
}

// follow moves a name to the stage in which its last bit is computed. Bits that
// do not travel that far stay behind, unread, and so drop out of the signal.
func (p *pipeline) follow(signal *netlist.Signal) {
	last := 0
	for _, net := range signal.Nets {
		last = max(last, p.stage[net])
	}
	if last == 0 {
		return
	}
	for i, net := range signal.Nets {
		if bit, ok := p.copies[staged{net, last}]; ok {
			signal.Nets[i] = bit.net
		} else if net > netlist.One {
			signal.Nets[i] = p.m.graph.Add(netlist.Flop, [3]netlist.Net{net})
		}
	}
}

// tell moves each sentence to its stage, after one that names the stage. It comes
// last, so that the registers that it adds stay out of the design.
func (p *pipeline) tell(sentences []netlist.Sentence) (told []netlist.Sentence) {
	m, stages := p.m, len(p.registers)
	entering := m.telling()
	// A gate that only words read has no stage yet. It goes where its last input is.
	p.stage = append(p.stage, make([]int, len(m.graph.Gates)-len(p.stage))...)
	for net, gate := range m.graph.Gates {
		if gate.Kind.IsLogic() {
			for _, in := range gate.Fanin() {
				p.stage[net] = max(p.stage[net], p.stage[in])
			}
		}
	}
	tellIn := func(stage int, sentence netlist.Sentence) {
		sentence = logic.MapSentence(sentence, func(net netlist.Net) netlist.Net { return p.at(net, stage).net })
		sentence.Stage, sentence.When = stage+1, m.bit(sentence.When).And(p.advance).net
		told = append(told, sentence)
	}
	for stage := range stages + 1 {
		text := fmt.Sprintf("The operation passes through stage %d of %d.", stage+1, stages)
		if stage == stages {
			text = "The result stands in the pipeline's last register, and is taken."
		}
		tellIn(stage, netlist.Sentence{Module: m.graph.Module, When: entering, Parts: []netlist.Part{{When: netlist.One, Text: text}}})
	}
	for i, stage := range p.stagesOf(sentences) {
		tellIn(stage, sentences[i])
	}
	return told
}

// stagesOf puts a step where its last value is computed, or with the next step if it has
// none. The other topics wait for the last stage, which keeps them in their order.
func (p *pipeline) stagesOf(sentences []netlist.Sentence) []int {
	stages, final := make([]int, len(sentences)), len(p.registers)-1
	following := final
	for i, sentence := range slices.Backward(sentences) {
		if stages[i] = final; sentence.Topic != netlist.Step {
			continue
		}
		last := -1
		for _, part := range sentence.Parts {
			for _, net := range part.Nets {
				last = max(last, p.stage[net])
			}
		}
		if last >= 0 {
			following = last
		}
		stages[i] = following
	}
	return stages
}

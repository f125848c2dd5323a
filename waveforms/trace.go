package waveforms

import (
	"fmt"
	"math/big"
	"slices"
	"sort"
	"strings"

	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
)

// Trace keeps a run in memory, to show it as text. Unless scopes are chosen,
// it shows the ports, the states, and the registers that hold anything but zero.
type Trace struct {
	recorder
	history map[*variable][]change
	cycles  int // that were recorded
	teller  *netlist.Teller
	told    []Step // with only their phases and words
}

// change is a value, and the cycle from which it holds.
type change struct {
	cycle int
	value string
}

// Step is the machine in one cycle. Its keys are dotted names below the top.
type Step struct {
	Cycle int `json:"cycle"`
	// States holds the name of each state machine's state.
	States map[string]string `json:"states"`
	// Registers holds the bits of each register, as 0x and hexadecimal digits.
	Registers map[string]string `json:"registers"`
	// Phase is what the design is doing: the states of its machines, or else a stage of its pipeline.
	Phase string `json:"phase"`
	// Says has the sentences that the design declares for the cycle, one to a line.
	Says string `json:"says"`
}

// NewTrace returns an observer that records a trace.
func NewTrace(options Options) *Trace {
	options.Reals = false
	return &Trace{recorder: recorder{options: options}, history: map[*variable][]change{}}
}

// Start implements [sim.Observer].
func (t *Trace) Start(n *netlist.Netlist) error {
	t.teller = netlist.NewTeller(n)
	return t.start(n)
}

// Cycle implements [sim.Observer].
func (t *Trace) Cycle(probe sim.Probe) error {
	if t.options.inWindow(t.cycle) {
		t.cycles++
		t.told = append(t.told, t.listen(probe))
		for _, v := range t.variables {
			if (v.role != detail || v.chosen || v == t.caption) && v.sample(probe) {
				t.history[v] = append(t.history[v], change{t.cycle, v.value()})
			}
		}
	} else if t.cycle < t.options.FirstCycle {
		t.teller.Cycle(probe.Bit) // it remembers what a pipeline will tell later
	}
	t.endCycle(probe)
	return nil
}

func (t *Trace) listen(probe sim.Probe) Step {
	var phases, sentences []string
	for _, told := range t.teller.Cycle(probe.Bit) {
		if told.Topic != netlist.Step {
			continue
		}
		sentences = append(sentences, told.Text)
		if stage := fmt.Sprint("stage ", told.Stage); told.Stage > 0 && !slices.Contains(phases, stage) {
			phases = append(phases, stage)
		}
	}
	if len(phases) == 0 {
		for _, fsm := range t.netlist.FSMs {
			phases = append(phases, activeStates(fsm, probe))
		}
	}
	return Step{Phase: strings.Join(phases, ", "), Says: strings.Join(sentences, "\n")}
}

// Len returns the number of recorded cycles.
func (t *Trace) Len() int { return t.cycles }

// Steps returns a step for each recorded cycle.
func (t *Trace) Steps() []Step {
	steps := make([]Step, t.cycles)
	for i := range steps {
		step := t.told[i]
		step.Cycle, step.States, step.Registers = t.options.FirstCycle+i, map[string]string{}, map[string]string{}
		for _, v := range t.variables {
			switch v.role {
			case state:
				step.States[t.netlist.Scoped(v.module, v.name)] = t.at(v, step.Cycle).value
			case register:
				step.Registers[t.netlist.Scoped(v.module, v.name)] = "0x" + hex(t.at(v, step.Cycle).value)
			}
		}
		steps[i] = step
	}
	return steps
}

// at returns the change that holds in a recorded cycle.
func (t *Trace) at(v *variable, cycle int) change {
	changes := t.history[v]
	return changes[sort.Search(len(changes), func(i int) bool { return changes[i].cycle > cycle })-1]
}

// lastCycle is the last that was recorded.
func (t *Trace) lastCycle() int { return t.options.FirstCycle + t.cycles - 1 }

// display returns a value as text, or in hexadecimal.
func (v *variable) display(value string) string {
	if v.kind == textKind {
		return value
	}
	return hex(value)
}

func hex(bits string) string {
	number, _ := new(big.Int).SetString(bits, 2)
	return fmt.Sprintf("%0*x", (len(bits)+3)/4, number)
}

package hawkasm

import (
	"fmt"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
)

// monitor stands between the simulation and its observers. It captions each
// cycle with the line that the processor is on, and stops the run at a trap.
type monitor struct {
	program   *Program
	device    *device
	observers []sim.Observer

	// The processor runs ahead of the observers, so its captions wait for their cycles.
	waiting []caption
	probe   captioned
}

type caption struct {
	from int64
	text string
}

type captioned struct {
	sim.Probe
	text string
}

// Caption implements [sim.Probe].
func (c *captioned) Caption() string { return c.text }

// show captions the cycles from one on with an instruction, or with none after the last.
func (m *monitor) show(from int64, i *instruction) {
	if len(m.observers) == 0 {
		return
	}
	text := "END"
	if i != nil {
		text = fmt.Sprintf("%d: %s", i.line, i.text)
	}
	m.waiting = append(m.waiting, caption{from, text})
}

// Start implements [sim.Observer].
func (m *monitor) Start(n *netlist.Netlist) error {
	for _, observer := range m.observers {
		if err := observer.Start(n); err != nil {
			return err
		}
	}
	return nil
}

// Cycle implements [sim.Observer].
func (m *monitor) Cycle(probe sim.Probe) error {
	for len(m.waiting) > 0 && m.waiting[0].from <= m.device.cycle {
		m.probe.text, m.waiting = m.waiting[0].text, m.waiting[1:]
	}
	m.probe.Probe = probe
	for _, observer := range m.observers {
		if err := observer.Cycle(&m.probe); err != nil {
			return err
		}
	}
	return m.trap(probe)
}

func (m *monitor) trap(probe sim.Probe) error {
	d := m.device
	switch i := &m.program.code[d.inFlight.Index]; {
	case probe.Bit(d.pins.Disabled):
		return m.program.errorAt(i, "`%s` traps: the coprocessor is disabled or not selected (COSTAT is #%04X); "+
			"first do `LIL R1,FPENAB+FPSEL` and `COSET R1,COSTAT`", i.text, d.read(d.pins.Status))
	case !probe.Bit(d.pins.Undefined):
		return nil
	case d.inFlight.Op == format.CoGet:
		return m.program.errorAt(i, "`%s` traps: COGET reads only registers 0 to 7; start %s with COSET, then read FPA0 or FPA1",
			i.text, operationNames[d.inFlight.Register&^1-format.FPA0])
	default:
		return m.program.errorAt(i, "`%s` traps: the unit was built without %s; add it to the unit's ops, or leave ops out", i.text, d.inFlight.name())
	}
}

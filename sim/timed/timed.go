// Package timed runs a netlist with the delays of its cells, on Akita's event
// engine. It shows carries rippling, glitches, and what a clock that is too
// fast latches.
//
// A [Simulation] observes a run of the cycle engine. It takes each cycle's
// inputs from that run, keeps flip-flops of its own, and compares the two at
// each edge.
package timed

import (
	"fmt"
	"math"

	"github.com/fpusim/fpusim/rtl/cell"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
)

// Picoseconds is a time, or a length of time.
type Picoseconds int64

// MaxPeriod is the longest clock period: a millisecond.
const MaxPeriod Picoseconds = 1e9

// Instant is a moment in a timed simulation.
type Instant struct {
	Time, Period Picoseconds
	// Changed lists the nets that took a new value at this moment.
	Changed []netlist.Net
	Probe   sim.Probe
}

// Watcher is an observer that also sees what happens between the edges.
type Watcher interface {
	sim.Observer
	// Change is called just after the edge that starts a cycle, and then
	// whenever nets change. The instant is valid only during the call.
	Change(now Instant) error
}

// Report is what a simulation has measured.
type Report struct {
	Cycles int
	Period Picoseconds
	// CriticalPath is the static bound on Settling, rounded up.
	CriticalPath Picoseconds
	// Settling is the latest time after an edge at which an output or the input
	// of a flip-flop changed.
	Settling Picoseconds
	// Toggles counts changes of nets. Glitches are those that were undone within their cycle.
	Toggles, Glitches int
	// Energy is that of all toggles, in the unit of [cell.Cell.Energy].
	Energy, GlitchEnergy float64
	// WrongEdges counts the edges at which a flip-flop or an output differed from the cycle engine's.
	WrongEdges int
	// FirstWrongCycle ends with the first such edge, and WrongBits names the bits that differed there.
	FirstWrongCycle int
	WrongBits       []string
}

// Simulation is a [sim.Observer] that repeats what it observes, with delays.
type Simulation struct {
	observers []sim.Observer
	watchers  []Watcher
	report    Report

	netlist   *netlist.Netlist
	gates     *gates
	endpoints []endpoint
	isEnd     []bool // by net
	energies  []float64
	toggles   []int32 // by net, in this cycle
	probe     probe
}

// New returns a simulation with a clock period; zero stands for the critical
// path. Its observers see the timed values as they stand at each edge, and
// those that are a [Watcher] see every change.
func New(period Picoseconds, observers ...sim.Observer) *Simulation {
	s := &Simulation{observers: observers, report: Report{Period: period}}
	for _, observer := range observers {
		if watcher, ok := observer.(Watcher); ok {
			s.watchers = append(s.watchers, watcher)
		}
	}
	return s
}

// Report returns the measurements of the cycles so far.
func (s *Simulation) Report() Report { return s.report }

// Start implements [sim.Observer].
func (s *Simulation) Start(n *netlist.Netlist) error {
	if s.report.Period < 0 || s.report.Period > MaxPeriod {
		return fmt.Errorf("the clock period is %d ps; choose from 1 to %d", s.report.Period, MaxPeriod)
	}
	s.report.CriticalPath = Picoseconds(math.Ceil(cell.CriticalPath(n).Delay))
	if s.report.Period == 0 {
		s.report.Period = max(s.report.CriticalPath, 1)
	}
	s.netlist, s.endpoints, s.energies = n, endpointsOf(n), cell.Energies(n)
	s.toggles, s.isEnd = make([]int32, len(n.Gates)), make([]bool, len(n.Gates))
	for _, end := range s.endpoints {
		s.isEnd[end.net] = true
	}
	for _, observer := range s.observers {
		if err := observer.Start(n); err != nil {
			return err
		}
	}
	return nil
}

// Cycle implements [sim.Observer]: it simulates one clock period.
func (s *Simulation) Cycle(reference sim.Probe) error {
	if s.gates == nil {
		s.gates = newGates(s.netlist, reference, s.changed)
	}
	s.probe = probe{values: s.gates.values, caption: reference.Caption()}
	if err := s.changed(s.edge(), nil); err != nil {
		return err
	}
	if err := s.gates.run(s.edge(), s.report.Period, reference); err != nil {
		return err
	}
	s.countToggles()
	s.compare(reference)
	s.report.Cycles++
	for _, observer := range s.observers {
		if err := observer.Cycle(&s.probe); err != nil {
			return err
		}
	}
	return nil
}

// edge returns the time at which the present cycle started.
func (s *Simulation) edge() Picoseconds { return Picoseconds(s.report.Cycles) * s.report.Period }

func (s *Simulation) changed(now Picoseconds, nets []netlist.Net) error {
	for _, net := range nets {
		s.toggles[net]++
		if s.isEnd[net] {
			s.report.Settling = max(s.report.Settling, now-s.edge())
		}
	}
	for _, watcher := range s.watchers {
		if err := watcher.Change(Instant{Time: now, Period: s.report.Period, Changed: nets, Probe: &s.probe}); err != nil {
			return err
		}
	}
	return nil
}

func (s *Simulation) countToggles() {
	for net, toggles := range s.toggles {
		undone := toggles - toggles%2
		s.report.Toggles += int(toggles)
		s.report.Glitches += int(undone)
		s.report.Energy += float64(toggles) * s.energies[net]
		s.report.GlitchEnergy += float64(undone) * s.energies[net]
	}
	clear(s.toggles)
}

func (s *Simulation) compare(reference sim.Probe) {
	var wrong []string
	for _, end := range s.endpoints {
		if s.probe.Bit(end.net) != reference.Bit(end.net) {
			wrong = append(wrong, end.name)
		}
	}
	if len(wrong) == 0 {
		return
	}
	if s.report.WrongEdges == 0 {
		s.report.FirstWrongCycle, s.report.WrongBits = s.report.Cycles, wrong
	}
	s.report.WrongEdges++
}

type probe struct {
	values  []bool
	caption string
}

func (p *probe) Bit(net netlist.Net) bool { return p.values[net] }
func (p *probe) Caption() string          { return p.caption }

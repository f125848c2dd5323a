package sim

import (
	"context"
	"iter"
	"math/bits"
	"slices"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/engine"
)

// laneSet has a bit for each lane of a machine.
type laneSet []uint64

func (s laneSet) count() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

func (s laneSet) has(lane int) bool { return s[lane/64]>>(lane%64)&1 != 0 }

// lanesOf yields the lanes whose bits are set in word i of a set.
func lanesOf(i int, word uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for word != 0 && yield(64*i+bits.TrailingZeros64(word)) {
			word &= word - 1
		}
	}
}

func (s laneSet) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for lane := range lanesOf(i, word) {
				if !yield(lane) {
					return
				}
			}
		}
	}
}

// lanes feeds cases to the lanes of a machine. A lane is in turn free, offered
// a case, busy, and holding the result. Results are collected and lanes refilled
// in groups, since a transposition costs as much for one lane as for all.
type lanes struct {
	unit    *control.Unit
	pins    control.Pins
	machine *engine.Machine

	free, offered, busy, holding laneSet
	job                          []int // by lane: the index of its case
	since                        []int // by lane: the cycle in which it was offered, and then accepted
	column                       []uint64
	settings, status             []netlist.Net // the narrow pins, side by side

	cases     []format.Case
	results   []Result
	next, now int
}

func newLanes(unit *control.Unit, pins control.Pins, machine *engine.Machine) *lanes {
	n := machine.Lanes()
	set := func() laneSet { return make(laneSet, n/64) }
	return &lanes{
		unit: unit, pins: pins, machine: machine,
		free: slices.Repeat(laneSet{^uint64(0)}, n/64), offered: set(), busy: set(), holding: set(),
		job: make([]int, n), since: make([]int, n), column: make([]uint64, n),
		settings: slices.Concat(pins.Op, pins.Mode, pins.Traps), status: slices.Concat(pins.Flags, pins.NoResult),
	}
}

func (l *lanes) run(ctx context.Context, cases []format.Case, results []Result) error {
	l.cases, l.results, l.next = cases, results, 0
	defer func() { l.cases, l.results = nil, nil }()
	limit := l.unit.Spec.CycleLimit()
	deadline := l.now + limit - 1
	for collected := 0; collected < len(cases); l.now++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if l.next < len(cases) && l.free.count() > 0 && l.offered.count() == 0 {
			l.offer()
		}
		if l.unit.Spec.Combinational() {
			l.machine.Settle()
			for lane := range l.offered.all() {
				results[l.job[lane]].Cycles = 0
			}
			l.holding, l.offered = l.offered, l.holding
			collected += l.collect()
			continue
		}

		held := l.holding.count()
		taking := collected+held == len(cases) || l.next < len(cases) && 2*held >= len(l.job)
		copy(l.machine.Net(l.pins.InValid[0]), l.offered)
		if outReady := l.machine.Net(l.pins.OutReady[0]); taking {
			copy(outReady, l.holding)
		} else {
			clear(outReady)
		}
		l.machine.Settle()
		if taking {
			collected += l.collect()
		}
		l.advance()
		if l.now >= deadline {
			lane := l.oldest()
			if deadline = l.now + limit - 1; lane >= 0 {
				deadline = l.since[lane] + limit - 1
			}
			if l.now >= deadline {
				return stuck(l.unit, cases[l.job[lane]], func(net netlist.Net) bool { return laneSet(l.machine.Net(net)).has(lane) })
			}
		}
		l.machine.Clock()
	}
	return nil
}

// offer gives the next cases to the free lanes. The inputs of the others fall to zero.
func (l *lanes) offer() {
	used := 0
	for lane := range l.free.all() {
		if l.next == len(l.cases) {
			break
		}
		l.job[lane], l.since[lane], used = l.next, l.now, lane+1
		l.next++
		l.free[lane/64] &^= 1 << (lane % 64)
		l.offered[lane/64] |= 1 << (lane % 64)
	}
	column := l.column[:used]
	clear(column)
	modeAt, trapsAt := len(l.pins.Op), len(l.pins.Op)+len(l.pins.Mode)
	for lane := range l.offered.all() {
		c := &l.cases[l.job[lane]]
		column[lane] = uint64(c.Op) | uint64(c.Mode)<<modeAt | uint64(c.Traps)<<trapsAt
	}
	l.machine.Set(l.settings, column)
	for i, operand := range l.pins.Operands {
		for limb := range limbs(len(operand)) {
			for lane := range l.offered.all() {
				column[lane] = l.cases[l.job[lane]].Operands[i][limb]
			}
			l.machine.Set(limbOf(operand, limb), column)
		}
	}
}

// advance follows the handshakes of a settled cycle.
func (l *lanes) advance() {
	inReady, outValid := l.machine.Net(l.pins.InReady[0]), l.machine.Net(l.pins.OutValid[0])
	for i := range l.busy {
		accepted, finished := l.offered[i]&inReady[i], l.busy[i]&outValid[i]
		for lane := range lanesOf(i, accepted) {
			l.since[lane] = l.now
		}
		for lane := range lanesOf(i, finished) {
			l.results[l.job[lane]].Cycles = l.now - l.since[lane]
		}
		l.offered[i] &^= accepted
		l.busy[i] ^= accepted | finished
		l.holding[i] |= finished
	}
}

// collect reads the results that lanes hold, frees those lanes, and returns their number.
func (l *lanes) collect() (count int) {
	l.machine.Get(l.status, l.column)
	for lane := range l.holding.all() {
		status := format.Flags(l.column[lane])
		l.results[l.job[lane]].Outcome = format.Outcome{Flags: status &^ NoResult, NoResult: status&NoResult != 0}
		count++
	}
	for limb := range limbs(len(l.pins.Result)) {
		l.machine.Get(limbOf(l.pins.Result, limb), l.column)
		for lane := range l.holding.all() {
			l.results[l.job[lane]].Result[limb] = l.column[lane]
		}
	}
	for i, held := range l.holding {
		l.free[i], l.holding[i] = l.free[i]|held, 0
	}
	return count
}

// oldest returns the lane that has waited longest for the unit, or -1 if none waits.
func (l *lanes) oldest() int {
	oldest := -1
	for lane, since := range l.since {
		if (l.busy.has(lane) || l.offered.has(lane)) && (oldest < 0 || since < l.since[oldest]) {
			oldest = lane
		}
	}
	return oldest
}

func limbs(width int) int { return (width + 63) / 64 }

func limbOf(nets []netlist.Net, limb int) []netlist.Net {
	return nets[min(64*limb, len(nets)):min(64*limb+64, len(nets))]
}

package rtl

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/internal/word"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// target is a register or a wire with all that is assigned to it.
type target struct {
	m        *Module
	name     string
	module   netlist.ModuleID
	declared position
	register bool
	fields   []field

	conditions  []condition
	values      []Bus             // one for each condition
	assignments []word.Assignment // and in a recording, one of these
	resetValue  Bus
	nexts       []Bus // what stands for a register's next value, until that is built
}

func (t *target) owner() *Module {
	if t == nil {
		(*Module)(nil).fail("this register or wire was never declared")
	}
	return t.m
}

func (t *target) assign(value []field) {
	if t.m.graph.Private {
		t.m.fail("%s is set in an Aside, which is only for words", t.name)
	}
	t.conditions = append(t.conditions, t.m.active)
	t.values = append(t.values, t.matching(value))
	if t.m.recorder != nil {
		t.assignments = append(t.assignments, t.m.assignment())
	}
}

func (t *target) resetTo(value []field) {
	t.m.reset()
	if t.resetValue = t.matching(value); t.resetValue.owner() != nil {
		t.m.fail("register %s must reset to a constant", t.name)
	}
}

// matching joins the fields of a value, once it has seen that they fit the target.
func (t *target) matching(value []field) Bus {
	for i, f := range t.fields {
		if f.bus.Width() != value[i].bus.Width() {
			t.m.failWidths("assigning to "+t.name+f.path, f.bus.Width(), value[i].bus.Width())
			value[i].bus = Zeros(f.bus.Width())
		}
	}
	return join(value)
}

func join(fields []field) (bus Bus) {
	for _, f := range fields {
		bus.bits = append(bus.bits, f.bus.bits...)
	}
	return bus
}

// finish builds the multiplexer in front of the target. It notes the drivers of what was read before them.
func (t *target) finish(drivers map[netlist.Net]netlist.Net) {
	m := t.m
	m.graph.Module = t.module
	if len(t.values) == 0 {
		m.failAt(t.declared, "%s is never driven; Set it", t.name)
		return
	}
	self := join(t.fields)
	selects, idle := winners(t.conditions)
	values := append(slices.Clone(t.values), When(ConstBit(t.register), self))
	selects = append(selects, idle)
	for i, bit := range self.bits {
		next := selectBit(selects, values, i)
		if !t.register {
			drivers[bit.net] = m.net(next)
			continue
		}
		var powerUp Bit
		if t.resetValue.Width() > 0 {
			powerUp = t.resetValue.bits[i]
			next = mux(m.reset(), powerUp, next)
		}
		m.graph.Gates[bit.net].In = [3]netlist.Net{m.net(next), powerUp.net}
		for _, early := range t.nexts {
			drivers[early.bits[i].net] = m.net(next)
		}
	}
}

// winners turns "the last active assignment wins" into one-hot selects, so
// that data passes one level of AND-OR however many assignments there are.
func winners(conditions []condition) (selects []Bit, idle Bit) {
	var active []Bit
	for i, c := range conditions {
		var overrides []Bit
		for _, later := range conditions[i+1:] {
			if !c.excludes(later) {
				overrides = append(overrides, later.holds)
			}
		}
		selects = append(selects, c.holds.AndNot(Any(overrides...)))
		active = append(active, c.holds)
	}
	return selects, Any(active...).Not()
}

// selectBit picks bit i of the selected value. Values that share that bit share its gate.
func selectBit(selects []Bit, values []Bus, i int) Bit {
	var sources []Bit
	var chosenBy [][]Bit
	for j, value := range values {
		if selects[j].net == netlist.Zero {
			continue
		}
		k := slices.IndexFunc(sources, func(source Bit) bool { return source.net == value.bits[i].net })
		if k < 0 {
			k, sources, chosenBy = len(sources), append(sources, value.bits[i]), append(chosenBy, nil)
		}
		chosenBy[k] = append(chosenBy[k], selects[j])
	}
	switch len(sources) {
	case 1:
		return sources[0]
	case 2:
		return mux(Any(chosenBy[0]...), sources[0], sources[1])
	}
	return BusOf(len(sources), func(k int) Bit { return sources[k].And(Any(chosenBy[k]...)) }).Any()
}

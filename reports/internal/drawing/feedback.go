package drawing

import (
	"slices"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// registerOf returns the register that a bus loads, directly or through a multiplexer, or nil.
func (d *diagram) registerOf(b bus) *block {
	if b.to.isDerived() {
		b = d.buses[slices.IndexFunc(d.buses, func(next bus) bool { return next.from == b.to })]
	}
	if b.to.kind != Register {
		return nil
	}
	return b.to
}

// registersBehind returns the registers from which a block's value comes within one cycle.
func (d *diagram) registersBehind(b *block) (registers []*block) {
	seen := []*block{b}
	for i := 0; i < len(seen); i++ {
		if seen[i].kind == Register {
			registers = append(registers, seen[i])
			continue
		}
		for _, bus := range into(d.buses, seen[i]) {
			if !slices.Contains(seen, bus.from) {
				seen = append(seen, bus.from)
			}
		}
	}
	return registers
}

// feedsBack reports whether a bus returns to the registers that its value came from, or to others of their bank.
func (d *diagram) feedsBack(b bus) bool {
	target := d.registerOf(b)
	if target == nil || b.from.isDerived() {
		return false
	}
	return slices.ContainsFunc(d.registersBehind(b.from), func(r *block) bool {
		return r == target || d.bank(r) != 0 && d.bank(r) == d.bank(target)
	})
}

// bank numbers the working registers of a machine, which stand in one row: those of modules that have one
// parent, and in which a register works on its own value. It returns zero for any other register.
func (d *diagram) bank(register *block) int {
	loops := slices.ContainsFunc(d.buses, func(b bus) bool {
		return b.to.kind == Register && b.to.module == register.module && slices.Contains(d.registersBehind(b.from), b.to)
	})
	if !loops || register.module == netlist.Top {
		return 0
	}
	return 1 + int(d.Modules[register.module].Parent)
}

package rtl

import "github.com/fpusim/fpusim/rtl/netlist"

// Reg is a register that holds a Bit, a Bus, or a struct of them.
// In a cycle with no active assignment it keeps its value.
type Reg[T any] struct {
	_ [0]func()
	// Q is the value that the register took at the last clock edge.
	Q      T
	target *target
}

// Reg adds a register for a bus. It powers up as zero and has no reset.
func (m *Module) Reg(name string, width int) Reg[Bus] { return RegLike(m, name, Zeros(width)) }

// Flag adds a register of one bit. It powers up low and has no reset.
func (m *Module) Flag(name string) Reg[Bit] { return RegLike(m, name, Low) }

// RegLike adds a register with the fields and widths of shape, whose values it ignores.
func RegLike[T any](m *Module, name string, shape T) Reg[T] {
	q, target := declare(m, name, shape, netlist.Flop)
	return Reg[T]{Q: q, target: target}
}

// ResetTo makes the register take a constant on reset and at power-up. It returns r.
func (r Reg[T]) ResetTo(constant T) Reg[T] {
	r.target.resetTo(flatten(r.target.m, constant))
	return r
}

// Set makes the register take a value at the next edge, if the enclosing conditions hold.
func (r Reg[T]) Set(value T) { r.target.assign(flatten(r.target.owner(), value)) }

// Next returns the value that the register takes at the next edge, whichever assignment gives it.
func (r Reg[T]) Next() T {
	m := r.target.owner()
	next := mapBundle(m, r.Q, func(f field) Bus { return m.sources(netlist.Input, f.bus.Width()) })
	r.target.nexts = append(r.target.nexts, join(flatten(m, next)))
	return next
}

// Wire is a value that can be read before its drivers are described.
// In a cycle with no active assignment it is zero.
type Wire[T any] struct {
	_ [0]func()
	// Value is what the active assignment drives, in the same cycle.
	Value  T
	target *target
}

// Wire adds a wire for a bus.
func (m *Module) Wire(name string, width int) Wire[Bus] { return WireLike(m, name, Zeros(width)) }

// WireLike adds a wire with the fields and widths of shape, whose values it ignores.
func WireLike[T any](m *Module, name string, shape T) Wire[T] {
	// Until its driver is known, a wire looks like an input.
	value, target := declare(m, name, shape, netlist.Input)
	return Wire[T]{Value: value, target: target}
}

// Set drives the wire while the enclosing conditions hold.
func (w Wire[T]) Set(value T) { w.target.assign(flatten(w.target.owner(), value)) }

func declare[T any](m *Module, name string, shape T, kind netlist.Kind) (T, *target) {
	value := mapBundle(m, shape, func(f field) Bus { return m.sources(kind, f.bus.Width()) })
	t := &target{
		m: m, name: m.design.Scoped(m.graph.Module, name), module: m.graph.Module, declared: here(),
		fields: flatten(m, value), register: kind == netlist.Flop,
	}
	m.nameFields(name, t.fields, t.register)
	m.targets = append(m.targets, t)
	return value, t
}
